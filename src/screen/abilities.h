// What a display can do by itself, as far as the screen needs to know.
#pragma once

#include "text/palette.h"

#define COLUMNS_MAX 40
#define ROWS_MAX 4
#define CELLS_MAX (COLUMNS_MAX * ROWS_MAX)
#define MARQUEE_MAX 70
#define BRIGHTNESS_MAX 4

enum capability {
	CAN_DIM = 1 << 0,
	CAN_SHOW_CURSOR = 1 << 1,
	CAN_BLINK_SCREEN = 1 << 2,
	CAN_BLINK_CELLS = 1 << 3,
	CAN_REVERSE = 1 << 4,
	CAN_MARK = 1 << 5,   // it has an annunciator at each column
	CAN_SCROLL = 1 << 6, // it can scroll its top line leftward, for ever
	CAN_SCROLL_ONCE = 1 << 7,
	CAN_SCROLL_ANYWHERE = 1 << 8, // it can scroll either line, in either direction
	CAN_SHOW_CLOCK = 1 << 9,      // on the last line
	CAN_SELECT_PAGE = 1 << 10,
	CAN_PRINT = 1 << 11,
};

// What ends a scroll or clock that the unit runs by itself.
enum native_end {
	NATIVE_ENDS_ON_ANY_BYTE,
	NATIVE_ENDS_ON_ROW_WRITE,
	NATIVE_ENDS_ON_CURSOR, // the cursor enters its row. Starting it also clears the glass
};

struct abilities {
	char name[32]; // "generic (epson)", for messages
	unsigned columns, rows;
	unsigned can;	 // bits of enum capability
	unsigned digits; // not 0 for a numeric display, which shows only the screen's last amount
	unsigned lamps;	 // not 0 if it has that many annunciators, and not one at each column
	unsigned marquee_max;
	enum native_end native_end;
	char attention[2]; // two printable characters that begin a command, or zeros
	struct repertoire repertoire;
};

static inline unsigned abilities_mark_count(const struct abilities *abilities) {
	unsigned count = abilities->lamps ? abilities->lamps : abilities->columns;
	return abilities->can & CAN_MARK ? count : 0;
}

// Returns a bit for each annunciator.
static inline uint64_t abilities_all_marks(const struct abilities *abilities) {
	return (UINT64_C(1) << abilities_mark_count(abilities)) - 1;
}
