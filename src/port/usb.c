#include "port/usb.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/buffer.h"
#include "port/node.h"
#include "port/usb_bulk.h"
#include "port/usb_scan.h"
#include "port/wincor_hid.h"

#define PRINTER_PREFIX "/dev/usb/lp"
// One bulk packet at full speed. So many bytes may wait for a device that is not stuck.
#define PACKET_SIZE 64
// A device that has not taken a packet in this time is busy, as a printer without paper is.
#define PACKET_LIMIT (250 * MILLISECOND)
// Some printers answer every read at once, with nothing.
#define READ_PAUSE (100 * MILLISECOND)

// One packet is on its way at a time, and what comes meanwhile goes into the next.
struct usb {
	struct node node;
	enum usb_kind kind;
	struct usb_bulk *bulk; // for USB_LOGIC_CONTROLS
	struct buffer outbox;  // every byte that the device has not taken yet
	uint8_t packet[PACKET_SIZE];
	size_t sending; // how many bytes of the outbox are in the packet
	usec_t sent_at;
	int report_errno;	// the helper thread's result
	struct event *writable; // the packet has arrived
	struct timer read_pause;
};

static void send_next(struct usb *usb);

static struct usb *usb_of(struct transport *transport) {
	return CONTAINER_OF(transport, struct usb, node.transport);
}

bool usb_is_printer(const char *path) {
	char node[PATH_MAX];
	return realpath(path, node) && strncmp(node, PRINTER_PREFIX, strlen(PRINTER_PREFIX)) == 0;
}

static bool is_unplugged(const struct usb *usb) {
	struct pollfd state = {.fd = usb->node.fd};
	return poll(&state, 1, 0) == 1;
}

static void fail(struct usb *usb, int cause) {
	struct node *node = &usb->node;
	if (cause == ENODEV || is_unplugged(usb)) {
		node_report_unplugged(node);
	} else {
		trouble_set(&node->trouble, "check the cable", "cannot write to %s: %s",
			    node->settings.name, strerror(cause));
		node->host->lost(node->host, &node->trouble);
	}
}

// `cause` is an errno, or 0 if the device has taken the packet.
static void end_packet(struct usb *usb, int cause) {
	if (cause != 0) {
		fail(usb, cause);
		return;
	}
	buffer_drop(&usb->outbox, usb->sending);
	send_next(usb);
}

// hidraw waits for the device in every write, whatever the descriptor's flags.
static void write_report(struct node *node) {
	struct usb *usb = usb_of(&node->transport);
	ssize_t written = write(node->fd, usb->packet, WINCOR_REPORT_SIZE);
	usb->report_errno = written < 0 ? errno : written < WINCOR_REPORT_SIZE ? EIO : 0;
}

static void on_report_written(struct node *node) {
	struct usb *usb = usb_of(&node->transport);
	end_packet(usb, usb->report_errno);
}

// usblp does not say whether a packet arrived, but only a printer that is gone loses one.
static void on_writable(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct usb *usb = context;
	int cause = is_unplugged(usb) ? ENODEV : usb->bulk ? usb_bulk_result(usb->bulk) : 0;
	if (cause == EINPROGRESS) {
		event_add(usb->writable, NULL);
	} else {
		end_packet(usb, cause);
	}
}

// Returns 0 or an errno.
static int start_packet(struct usb *usb) {
	if (usb->bulk) {
		return usb_bulk_start(usb->bulk, usb->packet, usb->sending);
	}
	ssize_t written = write(usb->node.fd, usb->packet, usb->sending);
	if (written < 0 && errno != EAGAIN) {
		return errno;
	}
	usb->sending = (size_t)MAX(written, 0);
	return 0;
}

static void send_next(struct usb *usb) {
	static const struct node_call report = {"sending to it", write_report, on_report_written};
	struct node *node = &usb->node;
	if (usb->outbox.length == 0) {
		return;
	}
	usb->sent_at = clock_steady();
	if (usb->kind == USB_WINCOR) {
		usb->sending =
			wincor_fill_report(usb->packet, usb->outbox.data, usb->outbox.length);
		node_call(node, &report);
		return;
	}
	usb->sending = MIN(usb->outbox.length, PACKET_SIZE);
	memcpy(usb->packet, usb->outbox.data, usb->sending);
	int cause = start_packet(usb);
	if (cause != 0) {
		fail(usb, cause);
		return;
	}
	if (!usb->writable) {
		usb->writable = alloc_check(
			event_new(node->loop->base, node->fd, EV_WRITE, on_writable, usb));
	}
	event_add(usb->writable, NULL);
}

static ssize_t usb_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	struct usb *usb = usb_of(transport);
	bool was_idle = usb->outbox.length == 0;
	buffer_add(&usb->outbox, bytes, length);
	if (was_idle) {
		send_next(usb);
	}
	return (ssize_t)length;
}

static size_t usb_unconfirmed(struct transport *transport) {
	return usb_of(transport)->outbox.length;
}

static size_t usb_queued(struct transport *transport) {
	const struct usb *usb = usb_of(transport);
	size_t length = usb->outbox.length;
	if (length > 0 && clock_steady() - usb->sent_at >= PACKET_LIMIT) {
		return SIZE_MAX; // however few bytes wait, the line is stopped
	}
	return length > PACKET_SIZE ? length - PACKET_SIZE : 0;
}

static void on_pause_over(void *context) {
	struct usb *usb = context;
	event_add(usb->node.readable, NULL);
}

// Only a printer's replies are bytes of the line. A Wincor unit's reports are about the unit
// itself.
static void usb_read(struct node *node) {
	struct usb *usb = usb_of(&node->transport);
	if (usb->bulk || is_unplugged(usb)) {
		node_report_unplugged(node); // nothing else makes a node in /dev/bus/usb readable
		return;
	}
	uint8_t bytes[256];
	ssize_t length = read(node->fd, bytes, sizeof(bytes));
	if (length <= 0) {
		event_del(node->readable);
		timer_set(&usb->read_pause, clock_steady() + READ_PAUSE);
	} else if (usb->kind == USB_PRINTER) {
		node->host->received(node->host, bytes, (size_t)length);
	}
}

static bool find_device(struct node *node, struct usb_device *device) {
	const char *name = node->settings.name;
	if (!node->settings.kind->is_usb) {
		*device = (struct usb_device){.kind = USB_PRINTER};
		memccpy(device->node, node->path, '\0', sizeof(device->node) - 1);
		return true;
	}
	struct usb_devices found = usb_scan("", &node->settings.usb);
	*device = found.count == 1 ? found.items[0] : (struct usb_device){0};
	free(found.items);
	if (found.count == 0) {
		node_explain(&node->trouble, name, ENODEV);
	} else if (found.count > 1) {
		trouble_set(
			&node->trouble,
			"name one as usb:VID:PID:SERIAL; polectl ports lists the serial numbers",
			"%zu devices are %s", found.count, name);
	} else if (device->kind == USB_UNKNOWN) {
		trouble_set(&node->trouble,
			    "if it makes a tty, give that as the port; a Wincor unit needs the "
			    "kernel's usbhid, and a printer its usblp",
			    "%s is not a Wincor or Logic Controls display, or a printer", name);
	}
	return device->kind != USB_UNKNOWN;
}

static bool explain(struct node *node, const char *path, int cause) {
	if (cause == EACCES || cause == EPERM) {
		trouble_set(&node->trouble,
			    "install poled's udev rules, 69-poled-usb.rules, and plug it in again",
			    "no permission to open %s", path);
	} else if (cause == EBUSY) {
		trouble_set(&node->trouble,
			    "stop that program, or unload that module; lsusb -t names the driver",
			    "%s is held by another program or a kernel module",
			    node->settings.name);
	} else {
		node_explain(&node->trouble, node->settings.name, cause);
	}
	return false;
}

// If devices came and went since the scan, the node's number may be another's by now: even that of
// a firmware interface. An open node keeps its number, so a second scan settles it.
static bool is_still_there(struct node *node, const struct usb_device *device) {
	struct usb_device again;
	errno = find_device(node, &again) && strcmp(again.node, device->node) == 0 ? 0 : ENODEV;
	return errno == 0;
}

static bool usb_open_node(struct node *node) {
	struct usb *usb = usb_of(&node->transport);
	struct usb_device device;
	if (!find_device(node, &device)) {
		return false;
	}
	usb->kind = device.kind;
	node->fd = open(device.node, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (node->fd < 0) {
		return explain(node, device.node, errno);
	}
	bool is_ours = is_still_there(node, &device) && flock(node->fd, LOCK_EX | LOCK_NB) == 0;
	if (is_ours && usb->kind == USB_LOGIC_CONTROLS) {
		usb->bulk = usb_bulk_create(node->fd);
		is_ours = usb->bulk != NULL;
	}
	if (!is_ours) {
		explain(node, device.node, errno);
		close(node->fd);
	}
	return is_ours;
}

static void usb_close_node(struct node *node) {
	struct usb *usb = usb_of(&node->transport);
	if (usb->bulk) {
		usb_bulk_destroy(usb->bulk);
	}
	close(node->fd);
}

static void usb_close(struct transport *transport) {
	struct usb *usb = usb_of(transport);
	if (usb->writable) {
		event_free(usb->writable);
	}
	timer_finish(&usb->read_pause);
	buffer_finish(&usb->outbox);
	node_close(transport);
}

static struct transport *usb_open(struct transport_host *host, struct trouble *trouble) {
	static const struct node_ops ops = {
		.transport = {.close = usb_close,
			      .write = usb_write,
			      .queued = usb_queued,
			      .unconfirmed = usb_unconfirmed},
		.open = usb_open_node,
		.close = usb_close_node,
		.read = usb_read,
	};
	struct transport *transport = node_open(host, &ops, sizeof(struct usb), trouble);
	if (transport) {
		struct usb *usb = usb_of(transport);
		timer_init(&usb->read_pause, host->loop, on_pause_over, usb);
	}
	return transport;
}

const struct transport_kind transport_usb = {
	.scheme = "usb", .is_usb = true, .lacks_modem_lines = true, .open = usb_open};
