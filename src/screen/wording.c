#include "screen/wording.h"

struct screen {
	struct line *lines;
	const struct abilities *abilities;
	const struct glyphs *custom;
	const struct text *extra;
};

// Right parts come before left ones, because a price has the first claim on glyph slots.
static void choose_palette(const struct screen *screen, struct palette *palette) {
	// A clock's %z may print a plus, and its digits may overflow, so neither code may be lent
	// to a glyph.
	uint32_t clock_chars[] = {'+', OVERFLOW_MARK};
	struct text clock = {clock_chars, 0};
	const struct text *texts[2 * ROWS_MAX + 2];
	size_t count = 0;
	if (screen->extra) {
		texts[count++] = screen->extra;
	}
	for (unsigned row = 0; row < screen->abilities->rows; row++) {
		texts[count++] = &screen->lines[row].right;
	}
	for (unsigned row = 0; row < screen->abilities->rows; row++) {
		texts[count++] = &screen->lines[row].text;
		clock.length = screen->lines[row].kind == LINE_CLOCK ? COUNT_OF(clock_chars)
								     : clock.length;
	}
	texts[count++] = &clock;
	palette_choose(palette, screen->custom, texts, count);
}

// The rows that would be shown whole and in their own script.
static unsigned try_screen(const struct screen *screen, struct palette palette) {
	struct typeset_line text = {0};
	unsigned good_rows = 0;
	choose_palette(screen, &palette);
	for (unsigned row = 0; row < screen->abilities->rows; row++) {
		if (line_typeset(&screen->lines[row], &palette, 0, screen->abilities->columns,
				 &text, NULL)) {
			good_rows |= 1U << row;
		}
	}
	cells_finish(&text.cells);
	return good_rows;
}

// A wording may not take the page or the glyphs from a row that is right without it.
static void choose_wording(const struct screen *screen, unsigned row,
			   const struct palette *palette) {
	struct line *line = &screen->lines[row];
	struct text last = line->text;
	unsigned wanted = try_screen(screen, *palette) | 1U << row;
	for (size_t i = 0; i < line->better_count; i++) {
		line->text = line->better[i];
		if ((try_screen(screen, *palette) & wanted) == wanted) {
			return;
		}
	}
	line->text = last;
}

void wording_choose(struct line *lines, struct palette *palette, const struct abilities *abilities,
		    const struct glyphs *custom, const struct text *extra) {
	struct screen screen = {lines, abilities, custom, extra};
	for (unsigned row = 0; row < abilities->rows; row++) {
		if (lines[row].better_count > 0) {
			choose_wording(&screen, row, palette);
		}
	}
	choose_palette(&screen, palette);
}
