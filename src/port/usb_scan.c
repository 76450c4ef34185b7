#include "port/usb_scan.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "port/sysfs.h"
#include "port/wincor_hid.h"

enum { VENDOR_WINCOR = 0x0aa7, VENDOR_LOGIC_CONTROLS = 0x0fa8 };

static unsigned read_number(const char *folder, const char *name, int base) {
	struct buffer scratch = {0};
	unsigned number = (unsigned)strtoul(sysfs_attribute(folder, name, &scratch), NULL, base);
	buffer_finish(&scratch);
	return number;
}

// Lists what lies at `pattern` below each interface. An interface has a colon in its name, and a
// device that is plugged into a hub has none.
static void find_in_interfaces(const char *folder, const char *pattern, glob_t *found) {
	char *path = alloc_format("%s/*:*/%s", folder, pattern);
	*found = (glob_t){0};
	glob(path, 0, NULL, found);
	free(path);
}

static void find_wincor_display(const char *folder, struct usb_device *device) {
	glob_t found;
	struct buffer descriptor = {0};
	find_in_interfaces(folder, "*:*/hidraw/hidraw*", &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		sysfs_read(found.gl_pathv[i], "../../report_descriptor", &descriptor);
		if (wincor_is_display(descriptor.data, descriptor.length)) {
			device->kind = USB_WINCOR;
			snprintf(device->node, sizeof(device->node), "/dev/%.32s",
				 basename(found.gl_pathv[i]));
		}
	}
	buffer_finish(&descriptor);
	globfree(&found);
}

static void find_printer(const char *folder, struct usb_device *device) {
	glob_t found;
	find_in_interfaces(folder, "usbmisc/lp*", &found);
	if (found.gl_pathc > 0) {
		device->kind = USB_PRINTER;
		snprintf(device->node, sizeof(device->node), "/dev/usb/%.32s",
			 basename(found.gl_pathv[0]));
	}
	globfree(&found);
}

static void find_node(const char *folder, struct usb_device *device) {
	if (device->id.vendor == VENDOR_LOGIC_CONTROLS) {
		device->kind = USB_LOGIC_CONTROLS;
		snprintf(device->node, sizeof(device->node), "/dev/bus/usb/%03u/%03u",
			 read_number(folder, "busnum", 10), read_number(folder, "devnum", 10));
		return;
	}
	if (device->id.vendor == VENDOR_WINCOR) {
		find_wincor_display(folder, device);
	}
	if (device->kind == USB_UNKNOWN) {
		find_printer(folder, device);
	}
}

// The serial number is read last, so that another device's lock cannot hold the scan up.
static bool read_device(const char *folder, const struct usb_id *wanted,
			struct usb_device *device) {
	struct usb_id *id = &device->id;
	id->vendor = read_number(folder, "idVendor", 16);
	id->product = read_number(folder, "idProduct", 16);
	if (wanted && (id->vendor != wanted->vendor || id->product != wanted->product)) {
		return false;
	}
	find_node(folder, device);
	if (!wanted && device->kind == USB_UNKNOWN) {
		return false;
	}
	struct buffer scratch = {0};
	snprintf(id->serial, sizeof(id->serial), "%s", sysfs_attribute(folder, "serial", &scratch));
	buffer_finish(&scratch);
	return !wanted || !wanted->serial[0] || strcmp(id->serial, wanted->serial) == 0;
}

struct usb_devices usb_scan(const char *root, const struct usb_id *wanted) {
	struct usb_devices devices = {0};
	struct names names = {0};
	sysfs_list(root, "/sys/bus/usb/devices", &names);
	for (size_t i = 0; i < names.count; i++) {
		struct usb_device device = {0};
		snprintf(device.name, sizeof(device.name), "%s", names.items[i]);
		char *folder = alloc_format("%s/sys/bus/usb/devices/%s", root, device.name);
		bool is_interface = strchr(device.name, ':');
		if (!is_interface && read_device(folder, wanted, &device)) {
			devices.items =
				alloc_resize(devices.items, devices.count + 1, sizeof(device));
			devices.items[devices.count++] = device;
		}
		free(folder);
	}
	names_finish(&names);
	return devices;
}
