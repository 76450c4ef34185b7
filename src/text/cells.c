#include "text/cells.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void cells_grow(struct cells *cells) {
	cells->capacity = MAX(32, cells->capacity * 2);
	cells->items = alloc_resize(cells->items, cells->capacity, sizeof(*cells->items));
	cells->origins = alloc_resize(cells->origins, cells->capacity, sizeof(*cells->origins));
}

void cells_append(struct cells *cells, const struct cells *source, size_t start) {
	cells->is_provisional |= source->is_provisional;
	for (size_t at = start; at < source->length; at++) {
		cells_add(cells, source->items[at], source->origins[at]);
	}
}

void cells_repeat(struct cells *cells, size_t at) {
	size_t count = cells->length - at;
	cells_add(cells, CELL_BLANK, 0);
	memmove(cells->items + at + 1, cells->items + at, count * sizeof(*cells->items));
	memmove(cells->origins + at + 1, cells->origins + at, count * sizeof(*cells->origins));
}

void cells_remove(struct cells *cells, size_t start, size_t count) {
	cells->length -= count;
	size_t moved = cells->length - start;
	memmove(cells->items + start, cells->items + start + count, moved * sizeof(*cells->items));
	memmove(cells->origins + start, cells->origins + start + count,
		moved * sizeof(*cells->origins));
}

void cells_finish(struct cells *cells) {
	free(cells->origins);
	free(cells->items);
	*cells = (struct cells){0};
}

size_t cells_find_origin(const struct cells *cells, size_t origin) {
	size_t low = 0, high = cells->length;
	while (low < high) {
		size_t middle = low + (high - low) / 2;
		if (cells->origins[middle] < origin) {
			low = middle + 1;
		} else {
			high = middle;
		}
	}
	return low;
}

bool cells_have_right_to_left(const struct cell *cells, size_t count) {
	for (size_t at = 0; at < count; at++) {
		if (cells[at].ch > ASCII_END && unicode_is_right_to_left(cells[at].ch)) {
			return true;
		}
	}
	return false;
}

// The mark is to the right of its cell, which after a Hebrew or Arabic letter is the wrong side.
bool cell_take_mark(struct cell *cell, uint32_t ch) {
	if ((ch != '.' && ch != ',') || cell->ch <= ' ' || cell->ch == '.' || cell->ch == ',' ||
	    cell->attributes & (CELL_POINT | CELL_COMMA) || unicode_is_right_to_left(cell->ch)) {
		return false;
	}
	cell->attributes |= ch == '.' ? CELL_POINT : CELL_COMMA;
	return true;
}

void cells_to_text(const struct cell *cells, size_t count, struct text *text) {
	*text = (struct text){.chars = alloc_resize(NULL, 2 * count, sizeof(uint32_t))};
	for (size_t i = 0; i < count; i++) {
		text->chars[text->length++] = cells[i].ch;
		if (cells[i].attributes & (CELL_POINT | CELL_COMMA)) {
			text->chars[text->length++] = cells[i].attributes & CELL_POINT ? '.' : ',';
		}
	}
}

void cells_add_utf8(const struct cell *cells, size_t count, struct buffer *out) {
	struct text text;
	cells_to_text(cells, count, &text);
	for (size_t i = 0; i < text.length; i++) {
		unicode_add(out, text.chars[i]);
	}
	text_finish(&text);
}
