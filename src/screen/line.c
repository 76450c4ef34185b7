#include "screen/line.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "screen/fit.h"
#include "screen/local_time.h"
#include "text/bidi.h"

// Blank cells between the end of a scrolling text and its next pass.
#define SCROLL_GAP 4

void line_copy(struct line *copy, const struct line *line) {
	*copy = *line;
	text_copy(&copy->text, &line->text);
	text_copy(&copy->right, &line->right);
	if (line->better) {
		copy->better = alloc_resize(NULL, line->better_count, sizeof(*line->better));
		for (size_t i = 0; i < line->better_count; i++) {
			text_copy(&copy->better[i], &line->better[i]);
		}
	}
}

void line_finish(struct line *line) {
	text_finish(&line->text);
	text_finish(&line->right);
	for (size_t i = 0; i < line->better_count; i++) {
		text_finish(&line->better[i]);
	}
	free(line->better);
	*line = (struct line){0};
}

void line_add_wording(struct line *line, struct text text) {
	if (text.length == 0) {
		text_finish(&text);
		return;
	}
	if (line->text.length > 0) {
		line->better =
			alloc_resize(line->better, line->better_count + 1, sizeof(*line->better));
		line->better[line->better_count++] = line->text;
	}
	line->text = text;
}

static bool text_equal(const struct text *a, const struct text *b) {
	return a->length == b->length &&
	       (a->length == 0 || memcmp(a->chars, b->chars, a->length * sizeof(uint32_t)) == 0);
}

bool line_equal(const struct line *a, const struct line *b) {
	bool equal = a->better_count == b->better_count;
	for (size_t i = 0; equal && i < a->better_count; i++) {
		equal = text_equal(&a->better[i], &b->better[i]);
	}
	return equal && a->kind == b->kind && a->align == b->align && a->blink == b->blink &&
	       a->reverse == b->reverse && a->native == b->native &&
	       a->interval_ms == b->interval_ms && a->rightward == b->rightward &&
	       a->repeat == b->repeat && text_equal(&a->text, &b->text) &&
	       text_equal(&a->right, &b->right);
}

// The width of `text` when no other text competes for the page and the glyph slots.
static size_t width_alone(const struct text *text, const struct repertoire *repertoire) {
	struct palette palette;
	struct cells cells = {0};
	palette_init(&palette, repertoire);
	palette_choose(&palette, &(struct glyphs){0}, &text, 1);
	typeset(&cells, &palette, text, NULL);
	size_t width = cells.length;
	cells_finish(&cells);
	return width;
}

static bool check_native_scroll(const struct line *line, unsigned row,
				const struct abilities *abilities, struct error *error) {
	const char *limit = NULL;
	if (!(abilities->can & CAN_SCROLL)) {
		limit = "cannot scroll by itself";
	} else if ((row > 0 || line->rightward) && !(abilities->can & CAN_SCROLL_ANYWHERE)) {
		limit = "scrolls only line 1, leftward, by itself";
	} else if (row > 1) {
		limit = "scrolls only lines 1 and 2 by itself";
	} else if (line->repeat > 0 && !(abilities->can & CAN_SCROLL_ONCE)) {
		limit = "scrolls only for ever by itself";
	} else if (line->repeat > 1) {
		limit = "scrolls only once or for ever by itself";
	}
	if (limit) {
		return error_refuse(error, ERROR_UNSUPPORTED, "native: model %s %s",
				    abilities->name, limit);
	}
	size_t width = width_alone(&line->text, &abilities->repertoire);
	if (width > abilities->marquee_max) {
		return error_refuse(error, ERROR_TOO_LARGE,
				    "native: model %s scrolls at most %u characters, got %zu",
				    abilities->name, abilities->marquee_max, width);
	}
	return true;
}

static bool check_clock(const struct line *line, unsigned row, const struct abilities *abilities,
			struct error *error) {
	struct text sample;
	bool fits = local_time_format(&sample, &line->text, 0);
	text_finish(&sample);
	if (!fits) {
		return error_set(error, "clock: the format gives too long a text");
	}
	if (line->native && !(abilities->can & CAN_SHOW_CLOCK)) {
		return error_refuse(error, ERROR_UNSUPPORTED, "native: model %s has no clock",
				    abilities->name);
	}
	if (line->native && row != abilities->rows - 1) {
		return error_refuse(error, ERROR_UNSUPPORTED,
				    "native: model %s shows its clock only on the last line",
				    abilities->name);
	}
	return true;
}

bool line_check(const struct line *line, unsigned row, const struct abilities *abilities,
		struct error *error) {
	if (line->kind == LINE_CLOCK) {
		return check_clock(line, row, abilities, error);
	}
	return !line->native || check_native_scroll(line, row, abilities, error);
}

bool line_typeset(const struct line *line, const struct palette *palette, usec_t wall,
		  unsigned columns, struct typeset_line *out, struct warnings *warnings) {
	out->is_right_to_left = false;
	if (line->kind == LINE_SCROLL) {
		bool is_faithful = typeset(&out->cells, palette, &line->text, warnings);
		out->is_right_to_left = bidi_reorder(&out->cells, &line->text, palette);
		return is_faithful;
	}
	if (line->kind != LINE_CLOCK) {
		return fit_line(&out->cells, &line->text, &line->right, palette, columns, warnings);
	}
	struct text time;
	local_time_format(&time, &line->text, wall);
	bool is_whole = fit_line(&out->cells, &time, &line->right, palette, columns, warnings);
	text_finish(&time);
	return is_whole;
}

bool line_moves_right(const struct line *line, const struct typeset_line *text) {
	return line->rightward || text->is_right_to_left;
}

static void place(const struct cells *text, enum align align, struct cell *cells, size_t room) {
	size_t length = MIN(text->length, room);
	size_t spare = room - length;
	size_t start = align == ALIGN_RIGHT ? spare : align == ALIGN_CENTER ? spare / 2 : 0;
	for (size_t i = 0; i < length; i++) {
		cells[start + i] = text->items[i];
	}
}

// The text starts with its beginning at the edge where a reader begins, and rests there after its
// last pass.
static usec_t scroll(const struct line *line, const struct typeset_line *typeset_line, usec_t now,
		     struct cell *cells, unsigned columns) {
	const struct cells *text = &typeset_line->cells;
	usec_t interval = line->interval_ms * MILLISECOND;
	size_t period = MAX(text->length + SCROLL_GAP, columns);
	uint64_t step = (uint64_t)((now - line->started) / interval);
	assert(period > 0);
	bool rests =
		text->length == 0 || (line->repeat > 0 && step >= (uint64_t)line->repeat * period);
	size_t shift = rests ? 0 : (size_t)(step % period);
	size_t start = typeset_line->is_right_to_left ? period + text->length - columns : 0;
	size_t first = start + (line_moves_right(line, typeset_line) ? period - shift : shift);
	for (size_t i = 0; i < columns; i++) {
		size_t at = (first + i) % period;
		cells[i] = at < text->length ? text->items[at] : CELL_BLANK;
	}
	return rests ? NEVER : line->started + (usec_t)(step + 1) * interval;
}

usec_t line_draw(const struct line *line, const struct typeset_line *text, struct moment now,
		 struct cell *cells, unsigned columns) {
	for (unsigned i = 0; i < columns; i++) {
		cells[i] = CELL_BLANK;
	}
	if (line->kind == LINE_SCROLL) {
		return scroll(line, text, now.steady, cells, columns);
	}
	place(&text->cells, line->align, cells, columns);
	// A clock is redrawn every second, whatever its format, so that it follows a change of
	// the system's time.
	return line->kind == LINE_CLOCK ? now.steady + SECOND - now.wall % SECOND : NEVER;
}
