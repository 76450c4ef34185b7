// Finds, in sysfs, the USB devices that a `usb:` port can name. It opens none of them, but it may
// block: the kernel keeps a device's serial number locked while it waits for that device.
#pragma once

#include "port/usb_id.h"

enum usb_kind {
	USB_UNKNOWN,
	USB_WINCOR,	    // HID reports, through hidraw
	USB_LOGIC_CONTROLS, // bulk transfers, through libusb
	USB_PRINTER,	    // through usblp
};

struct usb_device {
	struct usb_id id;
	enum usb_kind kind;
	char name[32]; // its folder in /sys/bus/usb/devices, which says where it is plugged in
	char node[64]; // what to open; empty if the kind is unknown
};

struct usb_devices {
	struct usb_device *items; // the caller frees this
	size_t count;
};

// `root` stands before /sys. Lists the devices that `wanted` names, of whatever kind; or, if it is
// NULL, all devices of a known kind.
struct usb_devices usb_scan(const char *root, const struct usb_id *wanted);
