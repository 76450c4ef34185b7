// A look is a cell's appearance as one number. Its low bits are the figure, which is a character or
// a glyph's dots, and its high bits are the attributes. Two cells look alike exactly when their
// numbers are equal.
#pragma once

#include "text/typeset.h"

typedef uint64_t look_t;

#define LOOK_UNKNOWN UINT64_MAX
#define LOOK_BLANK ((look_t)' ')
#define LOOK_GLYPH (UINT64_C(1) << (SHAPE_WIDTH * SHAPE_HEIGHT))
#define LOOK_ATTRIBUTE_SHIFT 40

static inline look_t look_of_shape(const struct shape *shape) {
	look_t look = 1; // The shifts turn this bit into LOOK_GLYPH.
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		look = look << SHAPE_WIDTH | shape->rows[row];
	}
	return look;
}

static inline struct shape look_shape(look_t look) {
	struct shape shape;
	for (unsigned row = SHAPE_HEIGHT; row-- > 0; look >>= SHAPE_WIDTH) {
		shape.rows[row] = look & ((1U << SHAPE_WIDTH) - 1);
	}
	return shape;
}

// Returns the look without its attributes.
static inline look_t look_figure(look_t look) {
	return look & (2 * LOOK_GLYPH - 1);
}

// Returns whether a reader would take them for the same character. One may come from a code page
// while the other is poled's glyph for it.
static inline bool looks_read_alike(look_t a, look_t b) {
	look_t low = MIN(look_figure(a), look_figure(b)),
	       high = MAX(look_figure(a), look_figure(b));
	struct shape shape;
	return low == high || (high & LOOK_GLYPH && !(low & LOOK_GLYPH) &&
			       font_find((uint32_t)low, &shape) && look_of_shape(&shape) == high);
}

static inline uint32_t look_attributes(look_t look) {
	return (uint32_t)(look >> LOOK_ATTRIBUTE_SHIFT);
}

static inline look_t look_of_cell(struct cell cell, const struct palette *palette) {
	if (cell.attributes & CELL_HIDDEN) {
		return LOOK_BLANK;
	}
	if (cell.attributes & CELL_CARET) {
		return '_';
	}
	const struct glyph *glyph = palette->glyph_count ? palette_glyph(palette, cell.ch) : NULL;
	look_t figure = glyph ? look_of_shape(&glyph->shape) : cell.ch;
	return figure | (look_t)cell.attributes << LOOK_ATTRIBUTE_SHIFT;
}
