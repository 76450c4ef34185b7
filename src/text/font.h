// The project's own 5x7 font.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SHAPE_WIDTH 5
#define SHAPE_HEIGHT 7

// Top row first. Bit 4 of a row is its leftmost dot.
struct shape {
	uint8_t rows[SHAPE_HEIGHT];
};

static inline bool shape_dot(const struct shape *shape, unsigned row, unsigned column) {
	return shape->rows[row] >> (SHAPE_WIDTH - 1 - column) & 1;
}

// False if the font lacks `ch`.
bool font_find(uint32_t ch, struct shape *shape);
// Walks the whole font: false once `index` is past its end.
bool font_at(size_t index, uint32_t *ch, struct shape *shape);
