#include "port/wincor_hid.h"

#include <string.h>

#include "base/macros.h"

// Usage 2400 of the vendor's page FF45.
#define DISPLAY_USAGE UINT32_C(0xff452400)

// An item of a report descriptor is a tag, whose low two bits give the size of the value after it.
enum { ITEM_USAGE_PAGE = 0x04, ITEM_USAGE = 0x08, ITEM_COLLECTION = 0xa0, ITEM_SIZE_BITS = 0x03 };
enum { COMMAND_WRITE_DATA = 0x02, HEADER_SIZE = 4 };

// An interface's purpose is the usage that comes before its first collection.
bool wincor_is_display(const uint8_t *descriptor, size_t length) {
	static const size_t sizes[] = {0, 1, 2, 4};
	uint32_t page = 0, usage = 0;
	for (size_t at = 0; at < length;) {
		unsigned tag = descriptor[at] & ~(unsigned)ITEM_SIZE_BITS;
		size_t size = sizes[descriptor[at++] & ITEM_SIZE_BITS];
		uint32_t value = 0;
		for (size_t i = 0; i < size && at < length; i++) {
			value |= (uint32_t)descriptor[at++] << 8 * i;
		}
		if (tag == ITEM_COLLECTION) {
			// A usage of four bytes names its page itself.
			return (usage > UINT16_MAX ? usage : page << 16 | usage) == DISPLAY_USAGE;
		}
		page = tag == ITEM_USAGE_PAGE ? value : page;
		usage = tag == ITEM_USAGE ? value : usage;
	}
	return false;
}

size_t wincor_fill_report(uint8_t report[WINCOR_REPORT_SIZE], const uint8_t *bytes, size_t length) {
	size_t taken = MIN(length, WINCOR_REPORT_SIZE - HEADER_SIZE);
	memset(report, 0, WINCOR_REPORT_SIZE);
	report[1] = COMMAND_WRITE_DATA;
	report[3] = (uint8_t)taken;
	memcpy(report + HEADER_SIZE, bytes, taken);
	return taken;
}
