#include "text/typeset.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "text/translit.h"

void cells_add(struct cells *cells, struct cell cell, size_t origin) {
	if (cells->length == cells->capacity) {
		cells->capacity = MAX(32, cells->capacity * 2);
		cells->items = alloc_resize(cells->items, cells->capacity, sizeof(*cells->items));
		cells->origins =
			alloc_resize(cells->origins, cells->capacity, sizeof(*cells->origins));
	}
	cells->origins[cells->length] = origin;
	cells->items[cells->length++] = cell;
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

bool cell_take_mark(struct cell *cell, uint32_t ch) {
	if ((ch != '.' && ch != ',') || cell->ch <= ' ' || cell->ch == '.' || cell->ch == ',' ||
	    cell->attributes & (CELL_POINT | CELL_COMMA)) {
		return false;
	}
	cell->attributes |= ch == '.' ? CELL_POINT : CELL_COMMA;
	return true;
}

static void append(struct cells *cells, const struct palette *palette, uint32_t ch, size_t origin) {
	if (palette->repertoire->punctuation && cells->length > 0 &&
	    cell_take_mark(&cells->items[cells->length - 1], ch)) {
		return;
	}
	cells_add(cells, (struct cell){ch, 0}, origin);
}

static size_t find_stand_in(const struct palette *palette, uint32_t ch,
			    uint32_t out[TRANSLIT_MAX]) {
	size_t length = translit_near(ch, out);
	for (size_t i = 0; i < length; i++) {
		if (!palette_shows(palette, out[i])) {
			length = 0;
		}
	}
	if (length == 0) {
		length = translit_ascii(ch, out);
	}
	if (length == 0) {
		out[length++] = '?';
	}
	return length;
}

static void warn_of_stand_in(struct warnings *warnings, uint32_t ch, const uint32_t *stand_in,
			     size_t length) {
	// Leave room for the warnings that matter more: a cut line, an absent display.
	if (!warnings || warnings->count >= WARNINGS_MAX / 2) {
		return;
	}
	struct buffer words = {0};
	unicode_add(&words, ch);
	buffer_add_string(&words, " is not available and is shown as ");
	for (size_t i = 0; i < length; i++) {
		unicode_add(&words, stand_in[i]);
	}
	warnings_add(warnings, "%s", buffer_string(&words));
	buffer_finish(&words);
}

void typeset(struct cells *cells, const struct palette *palette, const struct text *text,
	     struct warnings *warnings) {
	cells->length = 0;
	for (size_t i = 0; i < text->length; i++) {
		uint32_t ch = text->chars[i];
		if (palette_shows(palette, ch)) {
			append(cells, palette, ch, i);
			continue;
		}
		uint32_t stand_in[TRANSLIT_MAX];
		size_t length = find_stand_in(palette, ch, stand_in);
		for (size_t j = 0; j < length; j++) {
			append(cells, palette, stand_in[j], i);
		}
		warn_of_stand_in(warnings, ch, stand_in, length);
	}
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
