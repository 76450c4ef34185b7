// The ways that firmwares pack a glyph's 35 dots into five bytes.
#pragma once

#include "base/buffer.h"
#include "text/font.h"

enum glyph_format {
	GLYPH_FORMAT_USUAL,	   // that of the command set
	GLYPH_FORMAT_COLUMNS_BIT6, // a byte a column, the top dot in bit 6
	GLYPH_FORMAT_COLUMNS_BIT0, // a byte a column, the top dot in bit 0
	GLYPH_FORMAT_LD220,	 // as the last, with no width byte; a download replaces all glyphs
	GLYPH_FORMAT_PACKED_LSB, // row after row, from bit 0 of each byte
	GLYPH_FORMAT_PACKED_MSB, // row after row, from bit 7 of each byte
	GLYPH_FORMAT_IEE,
};

// By format, NULL-terminated.
extern const char *const glyph_format_names[];

void glyph_format_pack(struct buffer *out, enum glyph_format format, const struct shape *shape);
