#include "decode/packing.h"

#include <strings.h>

#include "base/buffer.h"

static unsigned top_in_bit6(unsigned row, unsigned column) {
	return column * 8 + 6 - row;
}

static unsigned top_in_bit0(unsigned row, unsigned column) {
	return column * 8 + row;
}

static unsigned low_bit_first(unsigned row, unsigned column) {
	return row * SHAPE_WIDTH + column;
}

static unsigned high_bit_first(unsigned row, unsigned column) {
	return low_bit_first(row, column) ^ 7;
}

// The IEE manual's table: each half byte holds every ninth dot.
static unsigned every_ninth(unsigned row, unsigned column) {
	unsigned dot = low_bit_first(row, column);
	return dot % 9 * 4 + dot / 9;
}

static const struct decode_packing packings[] = {
	{.name = "columns-bit6", .bit = top_in_bit6, .has_width = true},
	{.name = "columns-bit0", .bit = top_in_bit0, .has_width = true},
	{.name = "ld220", .bit = top_in_bit0, .replaces_all = true},
	{.name = "packed-lsb", .bit = low_bit_first},
	{.name = "packed-msb", .bit = high_bit_first},
	{.name = "iee", .bit = every_ninth},
	{.name = "posiflex", .bit = low_bit_first, .is_single = true},
};

const struct decode_packing *decode_packing_find(const char *name, struct error *error) {
	for (size_t i = 0; i < COUNT_OF(packings); i++) {
		if (strcasecmp(packings[i].name, name) == 0) {
			return &packings[i];
		}
	}
	struct buffer known = {0};
	for (size_t i = 0; i < COUNT_OF(packings); i++) {
		buffer_add_item(&known, packings[i].name);
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown glyph format \"%.40s\": expected one of %s",
		     name, buffer_string(&known));
	buffer_finish(&known);
	return NULL;
}

struct shape decode_packing_unpack(const struct decode_packing *packing, const uint8_t *bytes,
				   size_t count) {
	struct shape shape = {0};
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		for (unsigned column = 0; column < SHAPE_WIDTH; column++) {
			unsigned bit = packing->bit(row, column);
			bool lit = bit / 8 < count && (bytes[bit / 8] >> bit % 8 & 1);
			shape.rows[row] = (uint8_t)(shape.rows[row] << 1 | lit);
		}
	}
	return shape;
}
