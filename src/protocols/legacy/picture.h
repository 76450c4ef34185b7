// What a legacy till's bytes have drawn, as far as it is passed on.
#pragma once

#include "protocols/legacy/terminal.h"

#define PICTURE_ROWS LEGACY_ROWS
#define PICTURE_COLUMNS LEGACY_COLUMNS

struct picture {
	struct glass_cell cells[PICTURE_ROWS][PICTURE_COLUMNS];
	struct glass_marquee marquees[PICTURE_ROWS];
	struct glass_clock clock;
	unsigned brightness, blink_ms; // brightness 0 is dark
	uint64_t marks;
};

void picture_take(struct picture *picture, const struct glass *glass);
bool picture_equal(const struct picture *a, const struct picture *b);
bool picture_row_is_blank(const struct picture *picture, unsigned row);
// Whether a cell that is lit in `before` is blank in `after`.
bool picture_loses_cells(const struct picture *before, const struct picture *after);

bool glass_marquees_equal(const struct glass_marquee *a, const struct glass_marquee *b);

static inline bool glass_cell_is_lit(const struct glass_cell *cell) {
	return cell->ch != ' ' || cell->point || cell->comma;
}
