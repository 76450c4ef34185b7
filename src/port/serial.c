#include "port/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "base/alloc.h"

static bool succeeded(enum sp_return result) {
	if (result < 0 && result != SP_ERR_FAIL) {
		errno = result == SP_ERR_SUPP ? ENOTSUP : EINVAL;
	}
	return result >= 0;
}

// It is one call, because the library reads the modem lines in each. sp_new_config leaves a field
// uninitialised in 0.1.1, which sp_set_config_flowcontrol fills in.
static bool set_line(struct sp_port *port, const struct port_settings *settings) {
	enum sp_parity parity = settings->parity == 'E'	  ? SP_PARITY_EVEN
				: settings->parity == 'O' ? SP_PARITY_ODD
							  : SP_PARITY_NONE;
	struct sp_port_config *config = NULL;
	sp_new_config(&config);
	sp_set_config_flowcontrol(alloc_check(config), SP_FLOWCONTROL_NONE);
	sp_set_config_baudrate(config, (int)settings->baud);
	sp_set_config_bits(config, (int)settings->data_bits);
	sp_set_config_parity(config, parity);
	sp_set_config_stopbits(config, (int)settings->stop_bits);
	sp_set_config_dtr(config, SP_DTR_ON);
	sp_set_config_rts(config, SP_RTS_ON);
	bool is_set = succeeded(sp_set_config(port, config));
	sp_free_config(config);
	return is_set;
}

// The library puts CRTSCTS in the wrong field, so it neither sets nor clears it, and refuses to
// raise RTS while it is set. XON and XOFF must reach the daemon, or it could not tell that the line
// is stopped. libserialport 0.1.2 clears HUPCL, which would leave DTR high after the close.
static bool set_kernel_modes(int fd, enum flow flow) {
	struct termios modes;
	if (tcgetattr(fd, &modes) < 0) {
		return false;
	}
	tcflag_t wanted = flow == FLOW_CTS ? CRTSCTS : 0;
	modes.c_cflag = (modes.c_cflag & ~CRTSCTS) | wanted | HUPCL;
	modes.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
	if (tcsetattr(fd, TCSANOW, &modes) < 0 || tcgetattr(fd, &modes) < 0) {
		return false;
	}
	// A driver that cannot do it leaves CTS to the daemon, but one that insists would stall.
	errno = ENOTSUP;
	return wanted || !(modes.c_cflag & CRTSCTS);
}

bool serial_is_known(const char *path) {
	struct sp_port *port = NULL;
	if (sp_get_port_by_name(path, &port) != SP_OK) {
		return false;
	}
	sp_free_port(port);
	return true;
}

struct sp_port *serial_open(const char *path, const struct port_settings *settings, int *fd) {
	struct sp_port *port = NULL;
	if (!succeeded(sp_get_port_by_name(path, &port))) {
		return NULL;
	}
	bool opened = succeeded(sp_open(port, SP_MODE_READ_WRITE));
	if (opened && succeeded(sp_get_port_handle(port, fd)) &&
	    flock(*fd, LOCK_EX | LOCK_NB) == 0 && fcntl(*fd, F_SETFD, FD_CLOEXEC) == 0 &&
	    set_kernel_modes(*fd, FLOW_NONE) && set_line(port, settings) &&
	    set_kernel_modes(*fd, settings->flow)) {
		ioctl(*fd, TIOCEXCL); // for programs that do not look at the lock
		return port;
	}
	int cause = errno;
	if (opened) {
		sp_close(port);
	}
	sp_free_port(port);
	errno = cause;
	return NULL;
}

void serial_close(struct sp_port *port) {
	// Closing waits up to 30 s for bytes that cannot leave. A flush does not reach those inside
	// a USB adapter's chip, so the chip must also stop waiting for CTS.
	if (serial_queued(port) > 0) {
		sp_flush(port, SP_BUF_OUTPUT);
	}
	int fd;
	if (sp_get_port_handle(port, &fd) == SP_OK) {
		set_kernel_modes(fd, FLOW_NONE);
		ioctl(fd, TIOCNXCL);
	}
	sp_close(port);
	sp_free_port(port);
}

ssize_t serial_write(struct sp_port *port, const uint8_t *bytes, size_t length) {
	enum sp_return written = sp_nonblocking_write(port, bytes, length);
	return succeeded(written) ? written : -1;
}

size_t serial_queued(struct sp_port *port) {
	enum sp_return waiting = sp_output_waiting(port);
	return waiting > 0 ? (size_t)waiting : 0;
}

int serial_modem(int fd) {
	int lines;
	if (ioctl(fd, TIOCMGET, &lines) < 0) {
		return -1;
	}
	return (lines & TIOCM_DSR ? MODEM_DSR : 0) | (lines & TIOCM_CTS ? MODEM_CTS : 0) |
	       (lines & TIOCM_CAR ? MODEM_DCD : 0) | (lines & TIOCM_RNG ? MODEM_RI : 0);
}
