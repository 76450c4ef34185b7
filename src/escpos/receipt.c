#include "escpos/receipt.h"

#include "base/macros.h"
#include "escpos/scanner.h"

// A command that is no image has given its sizes within this many bytes.
#define SIZES_MAX 7

struct escpos_item escpos_item_at(const uint8_t *data, size_t length, size_t at) {
	struct escpos_scanner scanner = {0};
	size_t end = at;
	do {
		// Zeros complete a head that is cut short, so that it ends beyond the data.
		if (escpos_scan(&scanner, end < length ? data[end] : 0) == ESCPOS_FIRST &&
		    end > at) {
			return (struct escpos_item){.end = end};
		}
		end++;
	} while (scanner.in_head || (scanner.size.ends_at_nul && scanner.size.data > 0));
	return (struct escpos_item){end + scanner.size.data, scanner.size.is_image, end};
}

bool escpos_ends_in_image(const uint8_t *data, size_t length, size_t *at) {
	while (*at < length) {
		struct escpos_item item = escpos_item_at(data, length, *at);
		if (item.end > length) {
			return item.is_image;
		}
		*at = item.end;
	}
	return false;
}

struct escpos_cut escpos_cut_at(const uint8_t *data, size_t length, size_t sent) {
	size_t start = 0;
	struct escpos_item item = {0};
	while (item.end < sent) {
		start = item.end;
		item = escpos_item_at(data, length, start);
	}
	// Anything else that runs past the end is more likely not ESC/POS at all.
	if (item.end == sent || (item.end > length && !item.is_image)) {
		return (struct escpos_cut){.end = sent};
	}
	size_t head_end = item.is_image ? item.dots : MIN(item.end, start + SIZES_MAX);
	size_t end = MAX(sent, MIN(head_end, length));
	return (struct escpos_cut){end, item.end - end, item.end - start};
}
