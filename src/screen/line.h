// One line as a client asked for it, and its cells at a given time.
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "screen/abilities.h"
#include "text/typeset.h"

#define SCROLL_DEFAULT_MS 200

enum line_kind { LINE_TEXT, LINE_PAIR, LINE_SCROLL, LINE_CLOCK };
enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };

// A zeroed line is blank.
struct line {
	enum line_kind kind;
	struct text text;  // also a pair's left part, or a clock's strftime format
	struct text right; // of a pair
	enum align align;
	bool blink, reverse;
	bool native; // the unit is to scroll or tick by itself
	unsigned interval_ms;
	bool rightward;
	unsigned repeat; // 0 for ever
	usec_t started;
};

void line_copy(struct line *copy, const struct line *line);
void line_finish(struct line *line);
// Compares everything but `started`.
bool line_equal(const struct line *a, const struct line *b);
// Refuses what the display cannot run by itself, and a clock format that gives no text.
bool line_check(const struct line *line, unsigned row, const struct abilities *abilities,
		struct error *error);

// Replaces the contents of `cells`. Unless the line scrolls, they are fitted to `columns`. Warns of
// stand-ins and of what is left out.
void line_typeset(const struct line *line, const struct palette *palette, usec_t wall,
		  unsigned columns, struct cells *cells, struct warnings *warnings);

// Fills `columns` cells from the typeset `text`. Returns when they next change, or NEVER.
usec_t line_draw(const struct line *line, const struct cells *text, struct moment now,
		 struct cell *cells, unsigned columns);
