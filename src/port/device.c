// The transport for a path: a real tty, or a pty, which libserialport refuses.
#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "base/alloc.h"
#include "port/link_watch.h"
#include "port/serial.h"

struct device {
	struct transport transport;
	struct transport_host *host;
	struct sp_port *serial; // NULL for a pty
	int fd;
	struct event *readable;
	struct link_watch link;
};

static void explain(struct trouble *trouble, const char *path, int cause) {
	switch (cause) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		trouble_set(trouble,
			    "check the cable and the path; polectl ports lists what is there",
			    "no such device: %s", path);
		break;
	case EACCES:
	case EPERM:
		trouble_set(trouble, "add poled's user to the device's group, usually dialout",
			    "no permission to open %s", path);
		break;
	case EWOULDBLOCK:
	case EBUSY:
		trouble_set(trouble, "stop that program; fuser -v on the device names it",
			    "%s is held by another program", path);
		break;
	case ENOTTY:
		trouble_set(trouble, "check the path", "%s is not a serial port", path);
		break;
	default:
		trouble_set(trouble, "check the cable and the line settings", "cannot open %s: %s",
			    path, strerror(cause));
	}
}

static void on_readable(evutil_socket_t fd, short what MAYBE_UNUSED, void *context) {
	struct device *device = context;
	uint8_t bytes[256];
	ssize_t length = read(fd, bytes, sizeof(bytes));
	if (length > 0) {
		device->host->received(device->host, bytes, (size_t)length);
		return;
	}
	// A read gives nothing both when idle and after a hang-up, but only then do ioctls fail.
	if (!isatty(fd) || (length < 0 && errno != EAGAIN && errno != EINTR)) {
		struct trouble trouble;
		trouble_set(&trouble, "check the cable", "%s was unplugged",
			    device->host->settings->name);
		event_del(device->readable);
		device->host->lost(device->host, &trouble);
	}
}

static void on_link_changed(struct link_watch *watch) {
	struct device *device = CONTAINER_OF(watch, struct device, link);
	struct stat named, open;
	if (stat(watch->path, &named) < 0 || fstat(device->fd, &open) < 0 ||
	    named.st_rdev != open.st_rdev) {
		device->host->lost(device->host, NULL);
	}
}

static void device_close(struct transport *transport) {
	struct device *device = CONTAINER_OF(transport, struct device, transport);
	link_watch_finish(&device->link, device->host->loop);
	event_free(device->readable);
	if (device->serial) {
		serial_close(device->serial);
	} else {
		close(device->fd);
	}
	free(device);
}

static ssize_t device_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct device *device = CONTAINER_OF(transport, struct device, transport);
	ssize_t written = device->serial ? serial_write(device->serial, bytes, length)
					 : write(device->fd, bytes, length);
	return written < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : written;
}

static size_t device_queued(struct transport *transport) {
	struct device *device = CONTAINER_OF(transport, struct device, transport);
	return device->serial ? serial_queued(device->serial) : 0;
}

static int device_modem(struct transport *transport) {
	struct device *device = CONTAINER_OF(transport, struct device, transport);
	return device->serial ? serial_modem(device->serial) : -1;
}

static const struct transport_ops device_ops = {
	.close = device_close,
	.write = device_write,
	.queued = device_queued,
	.modem = device_modem,
};

static bool make_raw(int fd) {
	struct termios modes;
	if (tcgetattr(fd, &modes) < 0) {
		return false;
	}
	cfmakeraw(&modes);
	modes.c_cflag |= CLOCAL | CREAD;
	return tcsetattr(fd, TCSANOW, &modes) == 0;
}

// The lock is tried on a descriptor of our own, because libserialport rewrites the line settings as
// it opens, which would disturb the port's owner. False and errno on failure.
static bool take(struct device *device, const char *path) {
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), lines;
	if (fd < 0) {
		return false;
	}
	bool ready = isatty(fd) && flock(fd, LOCK_EX | LOCK_NB) == 0;
	if (ready && ioctl(fd, TIOCMGET, &lines) == 0) {
		flock(fd, LOCK_UN); // libserialport 0.1.2 takes the lock itself
		device->serial = serial_open(path, device->host->settings, &device->fd);
		ready = device->serial != NULL;
	} else if (ready && make_raw(fd)) {
		device->fd = fd;
		return true;
	} else {
		ready = false;
	}
	int cause = errno;
	close(fd);
	errno = cause;
	return ready;
}

static struct transport *device_open(struct transport_host *host, struct trouble *trouble) {
	const char *name = host->settings->name;
	struct device *device = alloc_zeroed(sizeof(*device));
	*device = (struct device){.transport.ops = &device_ops, .host = host};
	// The watch comes first, so that no change of the link slips by.
	link_watch_init(&device->link, host->loop, name, on_link_changed);

	char path[PATH_MAX]; // libserialport refuses links
	if (!realpath(name, path) || !take(device, path)) {
		explain(trouble, name, errno);
		link_watch_finish(&device->link, host->loop);
		free(device);
		return NULL;
	}
	device->readable = alloc_check(
		event_new(host->loop->base, device->fd, EV_READ | EV_PERSIST, on_readable, device));
	event_add(device->readable, NULL);
	return &device->transport;
}

const struct transport_kind transport_device = {.open = device_open};
