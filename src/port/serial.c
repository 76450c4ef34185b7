#include "port/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

static bool succeeded(enum sp_return result) {
	if (result < 0 && result != SP_ERR_FAIL) {
		errno = result == SP_ERR_SUPP ? ENOTSUP : EINVAL;
	}
	return result >= 0;
}

// One call each, because sp_new_config leaves a field uninitialised in 0.1.1.
static bool set_line(struct sp_port *port, const struct port_settings *settings) {
	enum sp_parity parity = settings->parity == 'E'	  ? SP_PARITY_EVEN
				: settings->parity == 'O' ? SP_PARITY_ODD
							  : SP_PARITY_NONE;
	return succeeded(sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE)) &&
	       succeeded(sp_set_baudrate(port, (int)settings->baud)) &&
	       succeeded(sp_set_bits(port, (int)settings->data_bits)) &&
	       succeeded(sp_set_parity(port, parity)) &&
	       succeeded(sp_set_stopbits(port, (int)settings->stop_bits)) &&
	       succeeded(sp_set_dtr(port, SP_DTR_ON)) && succeeded(sp_set_rts(port, SP_RTS_ON));
}

// The library puts CRTSCTS in the wrong field, so it neither sets nor clears it, and refuses to
// raise RTS while it is set. XON and XOFF must reach the daemon, or it could not tell that the line
// is stopped.
static bool set_kernel_flow(int fd, enum flow flow) {
	struct termios modes;
	if (tcgetattr(fd, &modes) < 0) {
		return false;
	}
	tcflag_t wanted = flow == FLOW_CTS ? CRTSCTS : 0;
	modes.c_cflag = (modes.c_cflag & ~CRTSCTS) | wanted;
	modes.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
	if (tcsetattr(fd, TCSANOW, &modes) < 0 || tcgetattr(fd, &modes) < 0) {
		return false;
	}
	// A driver that cannot do it leaves CTS to the daemon, but one that insists would stall.
	errno = ENOTSUP;
	return wanted || !(modes.c_cflag & CRTSCTS);
}

struct sp_port *serial_open(const char *path, const struct port_settings *settings, int *fd) {
	struct sp_port *port = NULL;
	if (!succeeded(sp_get_port_by_name(path, &port))) {
		return NULL;
	}
	bool opened = succeeded(sp_open(port, SP_MODE_READ_WRITE));
	if (opened && succeeded(sp_get_port_handle(port, fd)) &&
	    flock(*fd, LOCK_EX | LOCK_NB) == 0 && fcntl(*fd, F_SETFD, FD_CLOEXEC) == 0 &&
	    set_kernel_flow(*fd, FLOW_NONE) && set_line(port, settings) &&
	    set_kernel_flow(*fd, settings->flow)) {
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
	int fd;
	if (sp_get_port_handle(port, &fd) == SP_OK) {
		ioctl(fd, TIOCNXCL);
	}
	// Closing would wait up to 30 s for bytes that cannot leave.
	if (serial_queued(port) > 0) {
		sp_flush(port, SP_BUF_OUTPUT);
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

int serial_modem(struct sp_port *port) {
	enum sp_signal signals;
	if (sp_get_signals(port, &signals) != SP_OK) {
		return -1;
	}
	return (signals & SP_SIG_DSR ? MODEM_DSR : 0) | (signals & SP_SIG_CTS ? MODEM_CTS : 0) |
	       (signals & SP_SIG_DCD ? MODEM_DCD : 0) | (signals & SP_SIG_RI ? MODEM_RI : 0);
}
