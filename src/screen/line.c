#include "screen/line.h"

#include <assert.h>
#include <string.h>

#include "screen/fit.h"
#include "screen/local_time.h"

// Blank cells between the end of a scrolling text and its next pass.
#define SCROLL_GAP 4

void line_copy(struct line *copy, const struct line *line) {
	*copy = *line;
	text_copy(&copy->text, &line->text);
	text_copy(&copy->right, &line->right);
}

void line_finish(struct line *line) {
	text_finish(&line->text);
	text_finish(&line->right);
	*line = (struct line){0};
}

static bool text_equal(const struct text *a, const struct text *b) {
	return a->length == b->length &&
	       (a->length == 0 || memcmp(a->chars, b->chars, a->length * sizeof(uint32_t)) == 0);
}

bool line_equal(const struct line *a, const struct line *b) {
	return a->kind == b->kind && a->align == b->align && a->blink == b->blink &&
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

void line_typeset(const struct line *line, const struct palette *palette, usec_t wall,
		  unsigned columns, struct cells *cells, struct warnings *warnings) {
	if (line->kind == LINE_SCROLL) {
		typeset(cells, palette, &line->text, warnings);
	} else if (line->kind == LINE_CLOCK) {
		struct text time;
		local_time_format(&time, &line->text, wall);
		fit_line(cells, &time, &line->right, palette, columns, warnings);
		text_finish(&time);
	} else {
		fit_line(cells, &line->text, &line->right, palette, columns, warnings);
	}
}

static void place(const struct cells *text, enum align align, struct cell *cells, size_t room) {
	size_t length = MIN(text->length, room);
	size_t spare = room - length;
	size_t start = align == ALIGN_RIGHT ? spare : align == ALIGN_CENTER ? spare / 2 : 0;
	for (size_t i = 0; i < length; i++) {
		cells[start + i] = text->items[i];
	}
}

// The text starts readable in the first column, and rests there after its last pass.
static usec_t scroll(const struct line *line, const struct cells *text, usec_t now,
		     struct cell *cells, unsigned columns) {
	usec_t interval = line->interval_ms * MILLISECOND;
	size_t period = MAX(text->length + SCROLL_GAP, columns);
	uint64_t step = (uint64_t)((now - line->started) / interval);
	assert(period > 0);
	if (text->length == 0 || (line->repeat > 0 && step >= (uint64_t)line->repeat * period)) {
		place(text, ALIGN_LEFT, cells, columns);
		return NEVER;
	}
	size_t shift = (size_t)(step % period);
	size_t first = line->rightward ? period - shift : shift;
	for (size_t i = 0; i < columns; i++) {
		size_t at = (first + i) % period;
		cells[i] = at < text->length ? text->items[at] : CELL_BLANK;
	}
	return line->started + (usec_t)(step + 1) * interval;
}

usec_t line_draw(const struct line *line, const struct cells *text, struct moment now,
		 struct cell *cells, unsigned columns) {
	for (unsigned i = 0; i < columns; i++) {
		cells[i] = CELL_BLANK;
	}
	if (line->kind == LINE_SCROLL) {
		return scroll(line, text, now.steady, cells, columns);
	}
	place(text, line->align, cells, columns);
	// A clock is redrawn every second, whatever its format, so that it follows a change of
	// the system's time.
	return line->kind == LINE_CLOCK ? now.steady + SECOND - now.wall % SECOND : NEVER;
}
