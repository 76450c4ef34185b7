#include "polectl/ports.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/reply.h"
#include "base/alloc.h"
#include "port/sysfs.h"
#include "port/usb_scan.h"
#include "text/unicode.h"

// From a tty's device up to the USB device: through the port, and the interface.
#define USB_DEPTH_MAX 3
#define PRODUCT_BA66 0x0201

static void add_usb(json_object *port, const char *device) {
	static const char *const members[][2] = {
		{"vendor_id", "idVendor"},
		{"product_id", "idProduct"},
		{"manufacturer", "manufacturer"},
		{"product", "product"},
		{"serial", "serial"},
	};
	struct buffer folder = {0}, scratch = {0};
	buffer_add_string(&folder, device);
	for (int up = 0; up < USB_DEPTH_MAX &&
			 !sysfs_attribute(buffer_string(&folder), "idVendor", &scratch)[0];
	     up++) {
		buffer_add_string(&folder, "/..");
	}
	for (size_t i = 0; i < COUNT_OF(members); i++) {
		const char *value =
			sysfs_attribute(buffer_string(&folder), members[i][1], &scratch);
		if (value[0]) {
			json_set_string(port, members[i][0], value);
		}
	}
	buffer_finish(&folder);
	buffer_finish(&scratch);
}

static void add_links(json_object *links, const char *root, const char *folder, const char *tty) {
	struct names names = {0};
	sysfs_list(root, folder, &names);
	for (size_t i = 0; i < names.count; i++) {
		char target[PATH_MAX], *path = alloc_format("%s/%s", folder, names.items[i]);
		if (strcmp(sysfs_link_name(root, path, target), tty) == 0) {
			json_append(links, json_string(path));
		}
		free(path);
	}
	names_finish(&names);
}

// Consoles and ptys have no device, and a UART that is not fitted has type 0.
static void add_port(json_object *ports, const char *root, const char *tty) {
	char *folder = alloc_format("%s/sys/class/tty/%s", root, tty);
	char *device = alloc_format("%s/device", folder), *node = alloc_format("/dev/%s", tty);
	struct buffer scratch = {0};
	if (access(device, F_OK) == 0 &&
	    strcmp(sysfs_attribute(folder, "type", &scratch), "0") != 0) {
		char target[PATH_MAX];
		json_object *port = json_append_object(ports);
		json_set_string(port, "device", node);
		json_set_string(port, "driver", sysfs_link_name(device, "driver", target));
		add_usb(port, device);
		json_object *links = json_set_array(port, "links");
		add_links(links, root, "/dev/serial/by-id", tty);
		add_links(links, root, "/dev/serial/by-path", tty);
		add_links(links, root, "/dev/poled", tty);
	}
	buffer_finish(&scratch);
	free(folder);
	free(device);
	free(node);
}

// The serial number is named only where it must be, so that a spare unit can take this one's place.
static char *port_name(const struct usb_devices *devices, const struct usb_id *id) {
	size_t alike = 0;
	for (size_t i = 0; i < devices->count; i++) {
		const struct usb_id *other = &devices->items[i].id;
		alike += other->vendor == id->vendor && other->product == id->product;
	}
	bool by_serial = alike > 1 && id->serial[0];
	return alloc_format("usb:%04x:%04x%s%s", id->vendor, id->product, by_serial ? ":" : "",
			    by_serial ? id->serial : "");
}

static void add_settings(json_object *settings, const struct usb_devices *devices,
			 const struct usb_device *device) {
	char *name = port_name(devices, &device->id);
	json_set_string(settings, "port", name);
	free(name);
	if (device->kind == USB_WINCOR) {
		json_set_string(settings, "driver", "wincor");
		json_set_string(settings, "model",
				device->id.product == PRODUCT_BA66 ? "ba66" : "ba63");
	} else if (device->kind == USB_LOGIC_CONTROLS) {
		json_set_string(settings, "driver", "pd3000");
	} else {
		json_set_string(settings, "driver", "epson");
		json_set_string(settings, "wiring", "printer-first");
	}
}

static void add_usb_devices(json_object *list, const char *root) {
	struct usb_devices devices = usb_scan(root, NULL);
	for (size_t i = 0; i < devices.count; i++) {
		const struct usb_device *device = &devices.items[i];
		char *folder = alloc_format("%s/sys/bus/usb/devices/%s", root, device->name);
		json_object *entry = json_append_object(list);
		json_set_string(entry, "device", device->node);
		add_usb(entry, folder);
		add_settings(json_set_object(entry, "settings"), &devices, device);
		free(folder);
	}
	free(devices.items);
}

// A USB device names itself, so its words are cleaned like anyone's.
static void add_member(struct buffer *out, const char *lead, json_object *value) {
	const char *text = value ? json_object_get_string(value) : "";
	if (text[0]) {
		buffer_add_string(out, lead);
		unicode_add_printable(out, text, strlen(text));
	}
}

static void describe_port(json_object *port, struct buffer *out) {
	static const char *const members[][2] = {
		{"", "device"},		 {"  ", "driver"},	{"  USB ", "vendor_id"},
		{":", "product_id"},	 {" ", "manufacturer"}, {" ", "product"},
		{", serial ", "serial"},
	};
	for (size_t i = 0; i < COUNT_OF(members); i++) {
		add_member(out, members[i][0], json_get(port, members[i][1]));
	}
	json_object *links = json_get(port, "links");
	for (size_t i = 0; i < json_length(links); i++) {
		add_member(out, "\n  ", json_object_array_get_idx(links, i));
	}
	json_object *settings = json_get(port, "settings");
	if (settings) {
		json_object_object_foreach(settings, key, value) {
			buffer_add_format(out, "\n  %s", key);
			add_member(out, " = ", value);
		}
	}
	buffer_add_string(out, "\n");
}

static enum polectl_exit describe_ports(json_object *ports, json_object *usb) {
	struct buffer text = {0};
	for (size_t i = 0; i < json_length(ports); i++) {
		describe_port(json_object_array_get_idx(ports, i), &text);
	}
	for (size_t i = 0; i < json_length(usb); i++) {
		describe_port(json_object_array_get_idx(usb, i), &text);
	}
	if (text.length == 0) {
		buffer_add_string(
			&text,
			"no serial ports or USB displays; see dmesg after plugging one in\n");
	}
	return polectl_write(&text);
}

enum polectl_exit polectl_ports(const char *root, bool json) {
	struct names ttys = {0};
	if (!sysfs_list(root, "/sys/class/tty", &ttys)) {
		struct error error;
		error_format(&error, ERROR_UNSUPPORTED, "cannot read %s/sys/class/tty: %s", root,
			     strerror(errno));
		return polectl_fail(POLECTL_REFUSED, &error);
	}
	json_object *reply = reply_create(NULL);
	json_object *ports = json_set_array(reply, "ports");
	for (size_t i = 0; i < ttys.count; i++) {
		add_port(ports, root, ttys.items[i]);
	}
	json_object *usb = json_set_array(reply, "usb");
	add_usb_devices(usb, root);
	enum polectl_exit status = json ? polectl_print_message(NULL, true, "ports", reply)
					: describe_ports(ports, usb);
	json_object_put(reply);
	names_finish(&ttys);
	return status;
}
