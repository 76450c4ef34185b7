// The ways that firmwares pack a glyph's 35 dots into five bytes.
#pragma once

#include "base/buffer.h"
#include "text/font.h"

#define GLYPH_BYTES 5

enum glyph_format {
	GLYPH_FORMAT_USUAL,	   // The format that the model or its driver names.
	GLYPH_FORMAT_COLUMNS_BIT6, // A byte for each column, with the top dot in bit 6.
	GLYPH_FORMAT_COLUMNS_BIT0, // A byte for each column, with the top dot in bit 0.
	GLYPH_FORMAT_LD220,	   // The same without a width byte. A download replaces all glyphs.
	GLYPH_FORMAT_PACKED_LSB,   // Row after row, starting at bit 0 of each byte.
	GLYPH_FORMAT_PACKED_MSB,   // Row after row, starting at bit 7 of each byte.
	GLYPH_FORMAT_IEE,
	GLYPH_FORMAT_POSIFLEX, // As PACKED_LSB, in a command of its own that takes one glyph.
};

// The name of each format, and then NULL.
extern const char *const glyph_format_names[];

void glyph_format_pack(struct buffer *out, enum glyph_format format, const struct shape *shape);
