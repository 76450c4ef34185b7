// A preload library that gives a pty what a UART has and it lacks: modem lines, a character size
// and parity. They live in the file that MODEM_SHIM_FILE names, which a test maps too.
//
// The pty is the one that MODEM_SHIM_TTY names; without that, every tty is taken for it.
// MODEM_SHIM_TRACE names a file that gets a `struct write_record` for each write to it.
#include <dlfcn.h>
#include <fcntl.h>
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

// Native 32-bit words. A shorter file is filled up with zeros.
struct uart {
	_Atomic uint32_t inputs;  // TIOCM_DSR and so on: the test sets them
	_Atomic uint32_t outputs; // TIOCM_DTR and TIOCM_RTS: the program sets them
	_Atomic uint32_t framing; // the program's CSIZE and PARENB, or 0
	_Atomic uint32_t written; // bytes
	// If not 0, DSR and CTS read low while `written` is at least this. A test can so drop them
	// at a byte of its choice, however late it is scheduled itself.
	_Atomic uint32_t busy_from;
	_Atomic uint32_t polls; // how often the lines were read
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
	int64_t looked_at;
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
	bool is_modem = request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS ||
			request == TIOCMBIC;
	if (!is_modem || !is_uart(fd)) {
		return NEXT(ioctl)(fd, request, lines);
	}
	if (request == TIOCMGET) {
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
		shim.uart->written += (uint32_t)record.length;
	}
	return record.length;
}
