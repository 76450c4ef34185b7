// The transport for a path: a real tty, or a pty, which libserialport refuses. The path of a
// USB printer is handed on to usb.c.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "loop/task.h"
#include "port/backlog.h"
#include "port/node.h"
#include "port/serial.h"
#include "port/usb.h"

// A write takes up to a frame of 1 ms to reach a USB device, and as long to be reported done.
#define USB_ROUND_TRIP (2 * MILLISECOND)

struct device {
	struct node node;
	struct sp_port *serial; // NULL for a pty
	struct backlog backlog;
	int modem;		    // as last read
	int reading, reading_errno; // the helper thread's result
};

static struct device *device_of(struct transport *transport) {
	return CONTAINER_OF(transport, struct device, node.transport);
}

static void device_read(struct node *node) {
	uint8_t bytes[256];
	ssize_t length = read(node->fd, bytes, sizeof(bytes));
	if (length > 0) {
		node->host->received(node->host, bytes, (size_t)length);
		return;
	}
	// A read gives nothing both when idle and after a hang-up, but only then do ioctls fail.
	if ((length < 0 && errno != EAGAIN && errno != EINTR) || !isatty(node->fd)) {
		node_report_unplugged(node);
	}
}

static ssize_t device_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct device *device = device_of(transport);
	ssize_t written = device->serial ? serial_write(device->serial, bytes, length)
					 : write(device->node.fd, bytes, length);
	if (written > 0) {
		backlog_note_write(&device->backlog, (size_t)written, clock_steady());
	}
	return written < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : written;
}

static size_t count_backlog(struct device *device, usec_t written_by) {
	size_t reported = device->serial ? serial_queued(device->serial) : 0;
	return backlog_bytes(&device->backlog, reported, written_by);
}

static size_t device_queued(struct transport *transport) {
	return count_backlog(device_of(transport), clock_steady() - USB_ROUND_TRIP);
}

static size_t device_unconfirmed(struct transport *transport) {
	return count_backlog(device_of(transport), NEVER);
}

static int device_modem(struct transport *transport) {
	return device_of(transport)->modem;
}

static void read_lines(struct node *node) {
	struct device *device = device_of(&node->transport);
	device->reading = serial_modem(node->fd);
	device->reading_errno = errno;
}

static void on_lines_read(struct node *node) {
	struct device *device = device_of(&node->transport);
	if (device->reading >= 0 || !flow_uses_modem_lines(node->settings.flow)) {
		device->modem = device->reading;
		node->host->signalled(node->host);
	} else if (!isatty(node->fd)) {
		node_report_unplugged(node);
	} else {
		trouble_set(&node->trouble, "unplug the adapter and plug it in again",
			    "cannot read the modem lines of %s: %s", node->settings.name,
			    strerror(device->reading_errno));
		node->host->lost(node->host, &node->trouble);
	}
}

static bool device_look(struct transport *transport, usec_t patience) {
	static const struct node_call call = {"reading its modem lines", read_lines, on_lines_read};
	struct device *device = device_of(transport);
	struct node *node = &device->node;
	if (device->serial && !node->task) {
		transport->looked_at = clock_steady();
		node_call(node, &call);
		if (patience > 0 && !node->is_slow) {
			task_wait(node->task, patience);
		}
	}
	return device->serial != NULL;
}

static bool make_raw(int fd) {
	struct termios modes;
	if (tcgetattr(fd, &modes) < 0) {
		return false;
	}
	cfmakeraw(&modes);
	modes.c_cflag |= CLOCAL | CREAD;
	return tcsetattr(fd, TCSANOW, &modes) == 0;
}

static bool open_serial(struct device *device) {
	struct node *node = &device->node;
	if (!serial_is_known(node->path)) {
		trouble_set(&node->trouble,
			    "give the node the kernel's own name, such as /dev/ttyUSB0, and mount "
			    "/sys; a container needs both",
			    "libserialport cannot open %s, because /sys/class/tty lacks that name",
			    node->path);
		return false;
	}
	device->serial = serial_open(node->path, &node->settings, &node->fd);
	return device->serial || node_explain(&node->trouble, node->settings.name, errno);
}

// The lock is tried on a descriptor of our own, because libserialport rewrites the line settings as
// it opens, which would disturb the port's owner.
static bool device_open_node(struct node *node) {
	struct device *device = device_of(&node->transport);
	int fd = open(node->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	bool is_ours = fd >= 0 && isatty(fd) && flock(fd, LOCK_EX | LOCK_NB) == 0;
	device->modem = is_ours ? serial_modem(fd) : -1;
	if (device->modem >= 0) {
		flock(fd, LOCK_UN); // libserialport 0.1.2 takes the lock itself
		bool is_open = open_serial(device);
		close(fd);
		return is_open;
	}
	// Any other error comes from a real port in trouble, which must not pass for a pty.
	if (is_ours && (errno == ENOTTY || errno == EINVAL) && make_raw(fd)) {
		node->fd = fd;
		return true;
	}
	node_explain(&node->trouble, node->settings.name, errno);
	if (fd >= 0) {
		close(fd);
	}
	return false;
}

static void device_close_node(struct node *node) {
	struct device *device = device_of(&node->transport);
	if (device->serial) {
		serial_close(device->serial);
	} else {
		close(node->fd);
	}
}

static struct transport *device_open(struct transport_host *host, struct trouble *trouble) {
	static const struct node_ops ops = {
		.transport = {.close = node_close,
			      .write = device_write,
			      .queued = device_queued,
			      .unconfirmed = device_unconfirmed,
			      .modem = device_modem,
			      .look = device_look},
		.open = device_open_node,
		.close = device_close_node,
		.read = device_read,
	};
	if (usb_is_printer(host->settings->name)) {
		return transport_usb.open(host, trouble);
	}
	return node_open(host, &ops, sizeof(struct device), trouble);
}

const struct transport_kind transport_device = {.open = device_open};
