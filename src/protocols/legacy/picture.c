#include "protocols/legacy/picture.h"

#include <string.h>

void picture_take(struct picture *picture, const struct glass *glass) {
	for (unsigned row = 0; row < PICTURE_ROWS; row++) {
		memcpy(picture->cells[row], glass->cells[row], sizeof(picture->cells[row]));
		picture->marquees[row].running = false;
		if (glass->marquees[row].running) {
			picture->marquees[row] = glass->marquees[row];
		}
	}
	picture->clock = glass->clock;
	picture->brightness = glass->dark ? 0 : glass->brightness;
	picture->blink_ms = glass->blink_ms;
	picture->marks = glass->marks;
}

static bool cells_equal(const struct glass_cell *a, const struct glass_cell *b, size_t count) {
	bool equal = true;
	for (size_t i = 0; equal && i < count; i++) {
		equal = a[i].ch == b[i].ch && a[i].reverse == b[i].reverse &&
			a[i].blink == b[i].blink && a[i].point == b[i].point &&
			a[i].comma == b[i].comma &&
			(!a[i].is_glyph ||
			 memcmp(&a[i].shape, &b[i].shape, sizeof(a[i].shape)) == 0);
	}
	return equal;
}

bool glass_marquees_equal(const struct glass_marquee *a, const struct glass_marquee *b) {
	return a->running == b->running &&
	       (!a->running ||
		(a->rightward == b->rightward && a->once == b->once && a->length == b->length &&
		 cells_equal(a->cells, b->cells, a->length)));
}

bool picture_equal(const struct picture *a, const struct picture *b) {
	bool equal = a->clock.running == b->clock.running && a->brightness == b->brightness &&
		     a->blink_ms == b->blink_ms && a->marks == b->marks;
	for (unsigned row = 0; row < PICTURE_ROWS; row++) {
		equal = equal && cells_equal(a->cells[row], b->cells[row], PICTURE_COLUMNS) &&
			glass_marquees_equal(&a->marquees[row], &b->marquees[row]);
	}
	return equal;
}

bool picture_row_is_blank(const struct picture *picture, unsigned row) {
	bool blank = !picture->marquees[row].running &&
		     !(row == PICTURE_ROWS - 1 && picture->clock.running);
	for (unsigned column = 0; column < PICTURE_COLUMNS; column++) {
		blank &= !glass_cell_is_lit(&picture->cells[row][column]);
	}
	return blank;
}

bool picture_loses_cells(const struct picture *before, const struct picture *after) {
	bool loses = false;
	for (unsigned row = 0; row < PICTURE_ROWS; row++) {
		for (unsigned column = 0; column < PICTURE_COLUMNS; column++) {
			loses |= glass_cell_is_lit(&before->cells[row][column]) &&
				 !glass_cell_is_lit(&after->cells[row][column]);
		}
	}
	return loses;
}
