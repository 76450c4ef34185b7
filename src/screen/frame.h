// What the glass should show at one moment.
#pragma once

#include "base/clock.h"
#include "screen/abilities.h"
#include "text/typeset.h"

#define CURSOR_HIDDEN (-1)

// A line that the unit scrolls by itself.
struct marquee {
	bool on, rightward, once;
	usec_t started; // for a single pass, so that showing it again starts a new pass
	unsigned row;
	size_t length;
	uint32_t chars[MARQUEE_MAX];
};

// The unit's own clock, on the last row.
struct native_clock {
	bool on;
	unsigned hour, minute;
};

// The cells of a row that the unit draws by itself are CELL_HIDDEN.
struct frame {
	unsigned columns, rows;
	struct cell cells[CELLS_MAX]; // row by row
	unsigned brightness;	      // 0 to 4; at 0 every cell is CELL_HIDDEN
	unsigned blink_ms;	      // 0 unless the unit blinks the whole glass by itself
	uint64_t marks;		      // bit 0 is the first column's annunciator
	int cursor;		      // a cell, or CURSOR_HIDDEN
	struct marquee marquee;
	struct native_clock clock;
};

void frame_init(struct frame *frame, unsigned columns, unsigned rows);
bool frame_equal(const struct frame *a, const struct frame *b);
bool marquee_equal(const struct marquee *a, const struct marquee *b);

static inline struct cell *frame_row(struct frame *frame, unsigned row) {
	return &frame->cells[row * frame->columns];
}
