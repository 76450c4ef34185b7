#include "protocols/legacy/picture.h"

#include <string.h>

static void set_cells(struct picture_row *row, size_t start, const struct glass_cell *cells,
		      size_t count) {
	row->length = MIN(start + count, PICTURE_ROW_MAX);
	memcpy(row->cells + start, cells, (row->length - start) * sizeof(*cells));
	while (row->kind == PICTURE_TEXT && row->length > 0 &&
	       !glass_cell_is_lit(&row->cells[row->length - 1])) {
		row->length--;
	}
}

static void take_row(struct picture_row *row, const struct glass *glass, unsigned index) {
	const struct glass_marquee *marquee =
		index < COUNT_OF(glass->marquees) ? &glass->marquees[index] : NULL;
	row->rightward = row->once = false;
	if (marquee && marquee->running) {
		row->kind = PICTURE_MARQUEE;
		row->rightward = marquee->rightward;
		row->once = marquee->once;
		set_cells(row, 0, marquee->cells, marquee->length);
	} else if (glass->clock.running && index == glass->rows - 1) {
		row->kind = PICTURE_CLOCK;
		row->length = 0;
	} else {
		row->kind = PICTURE_TEXT;
		set_cells(row, 0, glass->cells[index], glass->columns);
	}
}

void picture_take(struct picture *picture, const struct glass *glass) {
	picture->row_count = glass->rows;
	for (unsigned row = 0; row < glass->rows; row++) {
		take_row(&picture->rows[row], glass, row);
	}
	picture->clock = glass->clock;
	picture->brightness = glass->dark ? 0 : glass->brightness;
	picture->blink_ms = glass->blink_ms;
	picture->marks = glass->marks;
}

void picture_row_extend(struct picture_row *row, size_t columns, const struct glass_cell *cells,
			size_t count) {
	if (row->kind == PICTURE_TEXT) {
		set_cells(row, columns, cells, count);
	}
}

static bool cells_equal(const struct glass_cell *a, const struct glass_cell *b) {
	return a->ch == b->ch && a->reverse == b->reverse && a->blink == b->blink &&
	       a->point == b->point && a->comma == b->comma &&
	       memcmp(&a->shape, &b->shape, sizeof(a->shape)) == 0;
}

bool picture_rows_equal(const struct picture_row *a, const struct picture_row *b) {
	bool equal = a->kind == b->kind && a->rightward == b->rightward && a->once == b->once &&
		     a->length == b->length;
	for (size_t i = 0; equal && i < a->length; i++) {
		equal = cells_equal(&a->cells[i], &b->cells[i]);
	}
	return equal;
}

bool picture_equal(const struct picture *a, const struct picture *b) {
	bool equal = a->brightness == b->brightness && a->blink_ms == b->blink_ms &&
		     a->marks == b->marks;
	for (unsigned row = 0; equal && row < a->row_count; row++) {
		equal = picture_rows_equal(&a->rows[row], &b->rows[row]);
	}
	return equal;
}

static bool row_is_blank(const struct picture_row *row) {
	return row->kind == PICTURE_TEXT && row->length == 0;
}

bool picture_is_blank(const struct picture *picture) {
	bool blank = true;
	for (unsigned row = 0; row < picture->row_count; row++) {
		blank &= row_is_blank(&picture->rows[row]);
	}
	return blank;
}

bool picture_loses_row(const struct picture *before, const struct picture *after) {
	bool loses = false;
	for (unsigned row = 0; row < before->row_count; row++) {
		loses |= row_is_blank(&after->rows[row]) && !row_is_blank(&before->rows[row]);
	}
	return loses;
}

static bool is_lit(const struct picture_row *row, size_t column) {
	return row->kind == PICTURE_TEXT && column < row->length &&
	       glass_cell_is_lit(&row->cells[column]);
}

bool picture_loses_cells(const struct picture *before, const struct picture *after) {
	bool loses = false;
	for (unsigned row = 0; row < before->row_count; row++) {
		for (size_t column = 0; column < before->rows[row].length; column++) {
			loses |= is_lit(&before->rows[row], column) &&
				 !is_lit(&after->rows[row], column);
		}
	}
	return loses;
}
