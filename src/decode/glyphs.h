// Readers for the commands that download, delete and load glyphs.
#pragma once

#include "decode/decoder.h"

// Makes `op` define `count` codes from `first`, of five bytes each.
bool read_packed_glyphs(struct decoder *decoder, struct operation *op, unsigned first,
			unsigned count, const uint8_t *bytes);

// A code and five bytes.
decode_reader read_glyph;
// ESC &: 01, the first and last code, and a glyph for each.
decode_measure measure_glyph_range;
decode_reader read_glyph_range;
decode_reader read_glyph_deletion, read_stored_glyphs;
