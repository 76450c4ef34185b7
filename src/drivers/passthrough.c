#include "drivers/passthrough.h"

#include <string.h>

#include "escpos/scanner.h"

// The length of the select code that starts at `at`, or 0.
static size_t selector_at(const struct driver *driver, const uint8_t *data, size_t length,
			  size_t at) {
	for (size_t i = 0; i < COUNT_OF(driver->display_selectors); i++) {
		struct bytes code = driver->display_selectors[i];
		if (code.length > 0 && data[at] == (uint8_t)code.data[0] &&
		    code.length <= length - at && memcmp(data + at, code.data, code.length) == 0) {
			return code.length;
		}
	}
	return 0;
}

// `scanner` stands before the select code. Neither change can make another select code, because no
// code holds the byte that results.
static bool change_one_dot(struct escpos_scanner scanner, uint8_t *code, size_t size) {
	size_t first_dot = size;
	for (size_t i = 0; i < size; i++) {
		if (escpos_scan(&scanner, code[i]) != ESCPOS_DOTS) {
			continue;
		}
		if (i == 1 && code[i] > ' ') {
			code[i] ^= 0x01;
			return true;
		}
		first_dot = MIN(first_dot, i);
	}
	if (first_dot < size) {
		code[first_dot] ^= 0x80;
	}
	return first_dot < size;
}

// Whether nothing reaches the display after this select code, from which `left` bytes of the job
// remain. Either the job ends, or the next ESC/POS command selects the printer again.
static bool is_harmless(const struct driver *driver, const uint8_t *code, size_t size,
			size_t left) {
	struct bytes undo = driver->select_printer;
	return size == left || (escpos_find(code, size) && undo.length <= left - size &&
				memcmp(code + size, undo.data, undo.length) == 0);
}

bool passthrough_guard(const struct profile *profile, uint8_t *data, size_t length,
		       struct warnings *warnings, struct error *error) {
	struct escpos_scanner scanner = {0};
	size_t changed = 0, first = 0, scanned = 0;
	for (size_t at = 0; at < length; at++) {
		size_t size = selector_at(profile->driver, data, length, at);
		if (size == 0) {
			continue;
		}
		// Most jobs hold no select code, and are never scanned.
		while (scanned < at) {
			escpos_scan(&scanner, data[scanned++]);
		}
		if (!escpos_in_command(&scanner) &&
		    is_harmless(profile->driver, data + at, size, length - at)) {
			continue;
		}
		if (!change_one_dot(scanner, data + at, size)) {
			struct buffer code = {0};
			buffer_add_hex(&code, data + at, size);
			error_format(error, ERROR_BAD_REQUEST,
				     "the bytes %s at offset %zu would select the display in "
				     "mid-receipt; poled selects the devices itself",
				     buffer_string(&code), at);
			buffer_finish(&code);
			return false;
		}
		first = changed++ ? first : at;
	}
	if (changed > 0) {
		warnings_add(warnings,
			     "%zu %s changed in an image, from offset %zu, where it held the "
			     "display's select code",
			     changed, changed == 1 ? "dot was" : "dots were", first);
	}
	return true;
}

static bool ends_in_selection(struct bytes code, const uint8_t *data, size_t sent) {
	for (size_t size = 1; size < code.length && size <= sent; size++) {
		if (memcmp(data + sent - size, code.data, size) == 0) {
			return true;
		}
	}
	return false;
}

bool passthrough_is_half_way(const struct profile *profile, const uint8_t *data, size_t sent) {
	const struct driver *driver = profile->driver;
	for (size_t i = 0; i < COUNT_OF(driver->display_selectors); i++) {
		if (ends_in_selection(driver->display_selectors[i], data, sent)) {
			return true;
		}
	}
	return false;
}

void passthrough_return(const struct profile *profile, const uint8_t *data, size_t sent,
			struct buffer *out) {
	// A display that is half-way through a select code takes the next bytes for the rest of it.
	if (passthrough_is_half_way(profile, data, sent)) {
		bytes_add(out, profile->driver->select_display);
	}
	bytes_add(out, profile->driver->select_display);
}

void passthrough_guard_glyphs(const struct profile *profile, uint8_t *download, size_t length) {
	enum { DLE = 0x10, NEXT_DOT = 0x08 };
	for (size_t at = 0; profile->printer_is_first && at + 1 < length; at++) {
		if (download[at] == DLE && escpos_find(download + at, 2)) {
			download[at] |= NEXT_DOT;
		}
	}
}
