// One line as a client asked for it, and its cells at a given time.
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "screen/abilities.h"
#include "text/typeset.h"

#define SCROLL_DEFAULT_MS 200
#define WORDINGS_MAX 8

enum line_kind { LINE_TEXT, LINE_PAIR, LINE_SCROLL, LINE_CLOCK };
enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };

// A zeroed line is blank.
struct line {
	enum line_kind kind;
	struct text text;  // also a pair's left part, or a clock's strftime format
	struct text right; // of a pair
	// Wordings to use in place of `text` if the display can show one as it is, best first.
	struct text *better;
	size_t better_count;
	enum align align;
	bool blink, reverse;
	bool native; // the unit is to scroll or tick by itself
	unsigned interval_ms;
	bool rightward;
	unsigned repeat; // 0 for ever
	usec_t started;
};

// A line as this display will show it.
struct typeset_line {
	struct cells cells;    // in visual order
	bool is_right_to_left; // set only for a scroll, which then begins at its right end
};

void line_copy(struct line *copy, const struct line *line);
void line_finish(struct line *line);
// Takes over `text` as the last wording. An empty one is dropped, as it would always be chosen.
void line_add_wording(struct line *line, struct text text);
// Compares everything but `started`.
bool line_equal(const struct line *a, const struct line *b);
// Refuses what the display cannot run by itself, and a clock format that gives no text.
bool line_check(const struct line *line, unsigned row, const struct abilities *abilities,
		struct error *error);

// Replaces the contents of `out` with `line->text`, fitted to `columns` unless the line scrolls.
// Warns of stand-ins and of what is cut. Returns true if the text is whole and in its own script.
bool line_typeset(const struct line *line, const struct palette *palette, usec_t wall,
		  unsigned columns, struct typeset_line *out, struct warnings *warnings);
// A text that reads from right to left can only be read while it moves to the right.
bool line_moves_right(const struct line *line, const struct typeset_line *text);

// Fills `columns` cells from the typeset `text`. Returns when they next change, or NEVER.
usec_t line_draw(const struct line *line, const struct typeset_line *text, struct moment now,
		 struct cell *cells, unsigned columns);
