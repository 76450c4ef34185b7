#include "port/usb_id.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

bool usb_id_parse(struct usb_id *id, const char *text, struct error *error) {
	bool has_ids = strspn(text, HEX_DIGITS) == 4 && text[4] == ':' &&
		       strspn(text + 5, HEX_DIGITS) == 4;
	const char *serial = has_ids && text[9] == ':' ? text + 10 : "";
	if (!has_ids || (text[9] && !serial[0]) || strlen(serial) >= sizeof(id->serial)) {
		return error_set(
			error,
			"expected usb:VID:PID or usb:VID:PID:SERIAL, with four hex digits in "
			"each id, as in usb:0aa7:0200, got \"usb:%.200s\"",
			text);
	}
	id->vendor = (unsigned)strtoul(text, NULL, 16);
	id->product = (unsigned)strtoul(text + 5, NULL, 16);
	snprintf(id->serial, sizeof(id->serial), "%s", serial);
	return true;
}
