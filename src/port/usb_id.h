// VID:PID or VID:PID:SERIAL, as a `usb:` port names its device.
#pragma once

#include "base/error.h"

struct usb_id {
	unsigned vendor, product;
	char serial[128]; // empty for any
};

bool usb_id_parse(struct usb_id *id, const char *text, struct error *error);
