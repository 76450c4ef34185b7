// What a unit shows.
#pragma once

#include "base/buffer.h"
#include "text/font.h"

#define GLASS_MAX_COLUMNS 40
#define GLASS_MAX_ROWS 4
#define GLASS_MAX_MARQUEE 256

struct glass_cell {
	uint32_t ch; // A space when blank. U+FFFD for a glyph, or a code of unknown look.
	bool is_glyph;
	struct shape shape; // Of a downloaded glyph.
	bool reverse, blink, point, comma;
	uint8_t code; // The byte that was written.
	uint8_t tag;  // For the controller's owner, to follow a cell. It is 0 when written.
};

// A line that the unit scrolls by itself. The row's cells are blank meanwhile.
struct glass_marquee {
	bool running, rightward, once;
	size_t length;
	struct glass_cell cells[GLASS_MAX_MARQUEE];
};

// The unit's own clock, on the last row. The cells under it are blank meanwhile.
struct glass_clock {
	bool running, has_seconds, twelve_hour;
	unsigned hour, minute; // As they were last set.
};

struct glass {
	unsigned columns, rows;
	struct glass_cell cells[GLASS_MAX_ROWS][GLASS_MAX_COLUMNS];
	struct glass_marquee marquees[2]; // One for each of the first two rows.
	struct glass_clock clock;
	unsigned brightness; // 1 to 4
	bool dark;
	bool screen_saver; // It will go dark by itself after some idle minutes.
	unsigned blink_ms; // Of the whole glass. 0 is steady.
	bool cursor_visible;
	unsigned cursor_row, cursor_column; // Counted from 0.
	uint64_t marks;			    // Bit 0 is the first column's annunciator.
	bool display_selected, printer_selected;
	bool held_busy; // The host has asked the unit to signal that it is busy.
};

// Adds one row as UTF-8, padded to the width, with "." or "," after a cell that has it lit.
void glass_add_row(const struct glass *glass, unsigned row, struct buffer *out);
