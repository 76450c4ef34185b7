#include "drivers/glyph_format.h"

const char *const glyph_format_names[] = {
	"default",    "columns-bit6", "columns-bit0", "ld220", "packed-lsb",
	"packed-msb", "iee",	      "posiflex",     NULL,
};

// IEE splits the dots into four runs of nine. The first eight of each run are interleaved over four
// bytes, and the ninth goes to the last byte.
static unsigned iee_bit(unsigned dot) {
	unsigned run = dot / 9, place = dot % 9;
	return place == 8 ? 32 + run : place / 2 * 8 + place % 2 * 4 + run;
}

// Returns the bit that holds a dot, counted from bit 0 of the first byte.
static unsigned bit_of(enum glyph_format format, unsigned row, unsigned column) {
	unsigned dot = row * SHAPE_WIDTH + column;
	switch (format) {
	case GLYPH_FORMAT_COLUMNS_BIT0:
	case GLYPH_FORMAT_LD220:
		return column * 8 + row;
	case GLYPH_FORMAT_PACKED_LSB:
	case GLYPH_FORMAT_POSIFLEX:
		return dot;
	case GLYPH_FORMAT_PACKED_MSB:
		return dot / 8 * 8 + 7 - dot % 8;
	case GLYPH_FORMAT_IEE:
		return iee_bit(dot);
	default:
		return column * 8 + SHAPE_HEIGHT - 1 - row;
	}
}

void glyph_format_pack(struct buffer *out, enum glyph_format format, const struct shape *shape) {
	uint8_t bytes[GLYPH_BYTES] = {0};
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		for (unsigned column = 0; column < SHAPE_WIDTH; column++) {
			unsigned bit = bit_of(format, row, column);
			bytes[bit / 8] |= (uint8_t)(shape_dot(shape, row, column) << bit % 8);
		}
	}
	buffer_add(out, bytes, sizeof(bytes));
}
