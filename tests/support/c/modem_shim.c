// A preload library that gives a pty what a UART has and it lacks: modem lines, a character size
// and parity. They live in the file that MODEM_SHIM_FILE names, which a test maps too.
//
// It can also misbehave as USB adapters do: hang in a call, fail one, or count as cdc-acm counts.
//
// The pty is the one that MODEM_SHIM_TTY names; without that, every tty is taken for it.
// MODEM_SHIM_TRACE names a file that gets a `struct write_record` for each write to it.
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define OUTPUTS (TIOCM_DTR | TIOCM_RTS)
#define FRAMING ((tcflag_t)(CSIZE | PARENB))

// cdc-acm's figures for a full-speed device. A write takes one USB frame.
enum { ACM_BUFFERS = 16, ACM_BUFFER_SIZE = 1280, ACM_WRITE_NS = 1000000 };

enum call { CALL_READ_LINES = 1, CALL_SET_MODES = 2, CALL_CLOSE = 4 };

// Native 32-bit words. A shorter file is filled up with zeros.
struct uart {
	_Atomic uint32_t inputs;  // TIOCM_DSR and so on: the test sets them
	_Atomic uint32_t outputs; // TIOCM_DTR and TIOCM_RTS: the program sets them
	_Atomic uint32_t framing; // the program's CSIZE and PARENB, or 0
	_Atomic uint32_t written; // bytes
	// If not 0, DSR and CTS read low while `written` is at least this. A test can so drop them
	// at a byte of its choice, however late it is scheduled itself.
	_Atomic uint32_t busy_from;
	_Atomic uint32_t polls;	  // how often the lines were read
	_Atomic uint32_t hanging; // a set of calls that do not return until the test takes them out
	_Atomic uint32_t hung;	  // how many calls have had to wait
	_Atomic uint32_t failing_reads; // so many more readings of the lines fail with EIO
	_Atomic uint32_t is_acm;
	_Atomic uint32_t closing_cflag; // the modes at the last close
};

// Times are in nanoseconds of CLOCK_MONOTONIC.
struct write_record {
	int64_t at;
	int64_t looked_at; // when the lines were last read before it
	int64_t length;
};

static struct {
	struct uart *uart;
	const char *tty;
	int trace;
	_Atomic int64_t looked_at;
	int64_t written_at[ACM_BUFFERS];
	size_t write_count;
} shim;

// The C library's function of that name, or a sanitizer's.
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

__attribute__((constructor)) static void attach(void) {
	const char *path = getenv("MODEM_SHIM_FILE"), *trace = getenv("MODEM_SHIM_TRACE");
	if (!path) {
		return;
	}
	int fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0 || posix_fallocate(fd, 0, sizeof(struct uart)) != 0) {
		abort();
	}
	shim.uart = mmap(NULL, sizeof(struct uart), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (shim.uart == MAP_FAILED) {
		abort();
	}
	close(fd);
	shim.tty = getenv("MODEM_SHIM_TTY");
	shim.trace = trace ? open(trace, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600) : -1;
}

static int64_t now(void) {
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

// One that has hung up is no tty any more, so its calls fail as an unplugged adapter's do.
static bool is_uart(int fd) {
	struct stat open, named;
	return shim.uart && fstat(fd, &open) == 0 && S_ISCHR(open.st_mode) && isatty(fd) &&
	       (!shim.tty || (stat(shim.tty, &named) == 0 && named.st_rdev == open.st_rdev));
}

static void hang_if_told(enum call call) {
	if (shim.uart->hanging & call) {
		shim.uart->hung++;
	}
	while (shim.uart->hanging & call) {
		nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
	}
}

static uint32_t count_as_acm(void) {
	uint32_t count = 0;
	for (size_t i = 0; i < ACM_BUFFERS; i++) {
		count += now() - shim.written_at[i] < ACM_WRITE_NS ? ACM_BUFFER_SIZE : 0;
	}
	return count;
}

static uint32_t read_lines(struct uart *uart) {
	uint32_t busy_from = uart->busy_from;
	bool busy = busy_from != 0 && uart->written >= busy_from;
	shim.looked_at = now();
	uart->polls++;
	return (uart->inputs & ~(busy ? TIOCM_DSR | TIOCM_CTS : 0U)) | uart->outputs;
}

int ioctl(int fd, unsigned long request, ...) {
	va_list args;
	va_start(args, request);
	uint32_t *lines = va_arg(args, void *);
	va_end(args);
	if (request == TIOCOUTQ && is_uart(fd) && shim.uart->is_acm) {
		*lines = count_as_acm();
		return 0;
	}
	bool is_modem = request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS ||
			request == TIOCMBIC;
	if (!is_modem || !is_uart(fd)) {
		return NEXT(ioctl)(fd, request, lines);
	}
	if (request == TIOCMGET) {
		hang_if_told(CALL_READ_LINES);
		if (shim.uart->failing_reads > 0) {
			shim.uart->failing_reads--;
			errno = EIO;
			return -1;
		}
		*lines = read_lines(shim.uart);
	} else if (request == TIOCMSET) {
		shim.uart->outputs = *lines & OUTPUTS;
	} else if (request == TIOCMBIS) {
		shim.uart->outputs |= *lines & OUTPUTS;
	} else {
		shim.uart->outputs &= ~*lines;
	}
	return 0;
}

// A pty is always 8 bits without parity, and the C library reports that as a failure.
int tcsetattr(int fd, int optional_actions, const struct termios *termios_p) {
	struct termios modes = *termios_p;
	if (is_uart(fd)) {
		hang_if_told(CALL_SET_MODES);
		shim.uart->framing = modes.c_cflag & FRAMING;
		modes.c_cflag = (modes.c_cflag & ~FRAMING) | CS8;
	}
	return NEXT(tcsetattr)(fd, optional_actions, &modes);
}

int tcgetattr(int fd, struct termios *termios_p) {
	int result = NEXT(tcgetattr)(fd, termios_p);
	if (result == 0 && is_uart(fd) && shim.uart->framing) {
		termios_p->c_cflag = (termios_p->c_cflag & ~FRAMING) | shim.uart->framing;
	}
	return result;
}

ssize_t write(int fd, const void *buf, size_t n) {
	if (!is_uart(fd)) {
		return NEXT(write)(fd, buf, n);
	}
	struct write_record record = {.at = now(), .looked_at = shim.looked_at};
	record.length = NEXT(write)(fd, buf, n);
	if (record.length > 0) {
		if (shim.trace >= 0 && NEXT(write)(shim.trace, &record, sizeof(record)) < 0) {
			abort();
		}
		shim.written_at[shim.write_count++ % ACM_BUFFERS] = record.at;
		shim.uart->written += (uint32_t)record.length;
	}
	return (ssize_t)record.length;
}

// As libserialport 0.1.2 does, whichever version is installed.
enum sp_return sp_open(struct sp_port *port, enum sp_mode flags) {
	enum sp_return result = NEXT(sp_open)(port, flags);
	int fd;
	struct termios modes;
	if (result == SP_OK && NEXT(sp_get_port_handle)(port, &fd) == SP_OK &&
	    tcgetattr(fd, &modes) == 0) {
		modes.c_cflag &= ~(tcflag_t)HUPCL;
		tcsetattr(fd, TCSANOW, &modes);
	}
	return result;
}

// The kernel waits only in a tty's last close, which is this one.
enum sp_return sp_close(struct sp_port *port) {
	int fd;
	struct termios modes;
	if (NEXT(sp_get_port_handle)(port, &fd) == SP_OK && is_uart(fd) &&
	    tcgetattr(fd, &modes) == 0) {
		shim.uart->closing_cflag = modes.c_cflag;
		hang_if_told(CALL_CLOSE);
	}
	return NEXT(sp_close)(port);
}
