#include "drivers/passthrough.h"

#include <string.h>

#include "escpos/receipt.h"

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

// `item` is a cursor into the job's commands, which only moves forward.
static bool is_dot(const uint8_t *data, size_t length, struct escpos_item *item, size_t at) {
	while (item->end <= at) {
		*item = escpos_item_at(data, length, item->end);
	}
	return item->is_image && at >= item->dots;
}

// Neither change can make another select code: no code holds the byte that results.
static bool change_one_dot(uint8_t *data, size_t length, struct escpos_item item, size_t at,
			   size_t size) {
	struct escpos_item ahead = item;
	if (is_dot(data, length, &ahead, at + 1) && data[at + 1] > ' ') {
		data[at + 1] ^= 0x01;
		return true;
	}
	for (size_t i = at; i < at + size; i++) {
		if (is_dot(data, length, &item, i)) {
			data[i] ^= 0x80;
			return true;
		}
	}
	return false;
}

bool passthrough_guard(const struct profile *profile, uint8_t *data, size_t length,
		       struct warnings *warnings, struct error *error) {
	struct escpos_item item = {0};
	size_t changed = 0, first = 0;
	for (size_t at = 0; at < length; at++) {
		size_t size = selector_at(profile->driver, data, length, at);
		if (size == 0) {
			continue;
		}
		is_dot(data, length, &item, at);
		if (!change_one_dot(data, length, item, at, size)) {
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

void passthrough_return(const struct profile *profile, const uint8_t *data, size_t sent,
			struct buffer *out) {
	const struct driver *driver = profile->driver;
	// A display that is half-way through a select code takes the next bytes for the rest of it.
	bool half_way = false;
	for (size_t i = 0; i < COUNT_OF(driver->display_selectors); i++) {
		half_way |= ends_in_selection(driver->display_selectors[i], data, sent);
	}
	if (half_way) {
		bytes_add(out, driver->select_display);
	}
	bytes_add(out, driver->select_display);
}
