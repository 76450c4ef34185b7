// The cells and the cursor: windows, and what each mode does at an edge.
#pragma once

#include "glass/controller.h"

struct area cells_all(const struct controller *controller);
struct area cells_row(const struct controller *controller, unsigned row);
// The window that holds the cursor, or else the glass.
struct area cells_window(const struct controller *controller);
struct glass_cell *cells_under_cursor(struct controller *controller);
// The cell that writing `letter` makes now.
struct glass_cell cells_make(const struct controller *controller, struct letter letter);
// Walks the rows' cells and then the marquees'. NULL past the last.
struct glass_cell *cells_at(struct glass *glass, size_t index);

// Erasing or writing on a row stops the marquee or clock that has it.
void cells_erase(struct controller *controller, struct area area);
// Erases the glass and goes home.
void cells_clear(struct controller *controller);
// Writes at the cursor, and moves on.
void cells_put(struct controller *controller, struct glass_cell cell);
// Fills a row, cut or padded to the width. The cursor stays.
void cells_set_row(struct controller *controller, unsigned row, const struct letter *letters,
		   size_t count);

// False, and no move, for a place off the glass.
bool cells_place(struct controller *controller, unsigned row, unsigned column);
// The same, with the cells counted row by row from 0.
bool cells_place_linear(struct controller *controller, unsigned cell);
void cells_move(struct controller *controller, enum unit_move move);
// Moves as `mode` would, whatever the mode is.
void cells_move_as(struct controller *controller, enum unit_move move, enum unit_mode mode);
