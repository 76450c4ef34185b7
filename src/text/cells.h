// The cells that a display will show, one character each.
#pragma once

#include "text/unicode.h"

enum cell_attribute {
	CELL_REVERSE = 1 << 0,
	CELL_BLINK = 1 << 1, // by the unit itself
	CELL_POINT = 1 << 2,
	CELL_COMMA = 1 << 3,
	CELL_HIDDEN = 1 << 4, // dark for now, but still part of the screen's text
	CELL_CARET = 1 << 5,  // an underscore for now, where the unit has no cursor
};

struct cell {
	uint32_t ch;
	uint32_t attributes;
};

#define CELL_BLANK ((struct cell){' ', 0})

// A zeroed run is empty.
struct cells {
	struct cell *items;
	size_t *origins; // for each cell, the index in the text of the character that it shows
	size_t length;
	size_t capacity;
	bool is_provisional; // a word was postponed, so the text must be typeset again
};

// Doubles the capacity. Only cells_add calls it.
void cells_grow(struct cells *cells);

static inline void cells_add(struct cells *cells, struct cell cell, size_t origin) {
	if (cells->length == cells->capacity) {
		cells_grow(cells);
	}
	cells->origins[cells->length] = origin;
	cells->items[cells->length++] = cell;
}

// Adds the cells of `source` from `start` on.
void cells_append(struct cells *cells, const struct cells *source, size_t start);
// Puts a copy of the cell at `at` beside it.
void cells_repeat(struct cells *cells, size_t at);
void cells_remove(struct cells *cells, size_t start, size_t count);
void cells_finish(struct cells *cells);

// The first cell that shows the character at `origin` or a later one. The cells must still be in
// the order of their text.
size_t cells_find_origin(const struct cells *cells, size_t origin);
bool cells_have_right_to_left(const struct cell *cells, size_t count);

// Lights `ch` beside `cell`, if it is a point or a comma and there is room.
bool cell_take_mark(struct cell *cell, uint32_t ch);
// The cells as text again, with their points and commas.
void cells_to_text(const struct cell *cells, size_t count, struct text *text);
void cells_add_utf8(const struct cell *cells, size_t count, struct buffer *out);
