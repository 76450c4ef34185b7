// How the font is written down. Private to the font.
#pragma once

#include "text/font.h"

// A glyph and the space after it.
#define ART_PITCH (SHAPE_WIDTH + 1)

// Glyphs side by side, '#' for a lit dot. Each character stands above its glyph's first column.
struct strip {
	const uint32_t *chars;
	const char *rows[SHAPE_HEIGHT];
};

// Each ends in a zeroed strip.
extern const struct strip font_ascii[];
extern const struct strip font_latin[];
extern const struct strip font_symbols[];
extern const struct strip font_greek[];
extern const struct strip font_cyrillic[];
extern const struct strip font_katakana[];
extern const struct strip font_hebrew[];
extern const struct strip font_arabic[];

// All of the above, and then NULL.
extern const struct strip *const font_sheets[];
