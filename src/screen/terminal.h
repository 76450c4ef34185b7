// A cursor, windows and edge modes over a grid of cells, as the displays' manuals describe them.
// The daemon does this itself, so it is the same on every command set.
#pragma once

#include "base/error.h"
#include "screen/frame.h"

#define WINDOW_COUNT 4

enum edge_mode { EDGE_OVERWRITE, EDGE_VERTICAL, EDGE_HORIZONTAL };

enum cursor_move {
	CURSOR_LEFT,
	CURSOR_RIGHT,
	CURSOR_UP,
	CURSOR_DOWN,
	CURSOR_HOME,
	CURSOR_LINE_START,
	CURSOR_LINE_END,
	CURSOR_END,
};

// Rows and columns count from 0. A window of no width is not defined.
struct window {
	unsigned row, column, width, height;
};

// A zeroed terminal is at home in overwrite mode.
struct terminal {
	enum edge_mode mode;
	unsigned row, column;
	bool visible;
	bool at_edge; // the line is full, and scrolls when the next character comes
	struct window windows[WINDOW_COUNT];
};

void terminal_place(struct terminal *terminal, unsigned row, unsigned column);
// In a window, these two keep the cursor and any scrolling inside it.
void terminal_move(struct terminal *terminal, struct frame *grid, enum cursor_move move);
// LF, CR, BS and HT move the cursor.
void terminal_put(struct terminal *terminal, struct frame *grid, struct cell cell);
// The cell that the last character went into, or NULL at the start of a line.
struct cell *terminal_previous(const struct terminal *terminal, struct frame *grid);

// Refuses a window that leaves the glass or overlaps another.
bool terminal_check_window(const struct terminal *terminal, const struct abilities *abilities,
			   unsigned index, const struct window *window, struct error *error);
bool window_holds(const struct window *window, unsigned row, unsigned column);
