// What a legacy till's bytes have drawn, as far as it is passed on.
#pragma once

#include "glass/glass.h"

#define PICTURE_ROW_MAX 256

enum picture_row_kind { PICTURE_TEXT, PICTURE_MARQUEE, PICTURE_CLOCK };

// A text has no blanks at its end, and may be longer than the till's display is wide.
struct picture_row {
	enum picture_row_kind kind;
	bool rightward, once; // Of a marquee.
	size_t length;
	struct glass_cell cells[PICTURE_ROW_MAX];
};

struct picture {
	unsigned row_count;
	struct picture_row rows[GLASS_MAX_ROWS];
	struct glass_clock clock;
	unsigned brightness, blink_ms; // Brightness 0 is dark.
	uint64_t marks;
};

// What a till has said outright. That is passed on even if the picture had it already, because the
// real display may not: poled has restarted, or another client has written to it.
enum picture_part {
	STATED_ROWS = 1 << 0,
	STATED_BRIGHTNESS = 1 << 1,
	STATED_BLINK = 1 << 2,
	STATED_MARKS = 1 << 3,
	STATED_USUAL_BRIGHTNESS = 1 << 4, // A reset has undone any dimming from before poled began.
};

void picture_take(struct picture *picture, const struct glass *glass);
// Adds cells to the right of a full row.
void picture_row_extend(struct picture_row *row, size_t columns, const struct glass_cell *cells,
			size_t count);

bool picture_equal(const struct picture *a, const struct picture *b);
bool picture_rows_equal(const struct picture_row *a, const struct picture_row *b);
bool picture_is_blank(const struct picture *picture);
// Whether a row, or a cell, that is lit in `before` is blank in `after`.
bool picture_loses_row(const struct picture *before, const struct picture *after);
bool picture_loses_cells(const struct picture *before, const struct picture *after);

static inline bool glass_cell_is_lit(const struct glass_cell *cell) {
	return cell->ch != ' ' || cell->point || cell->comma;
}
