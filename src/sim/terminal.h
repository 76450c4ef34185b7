// The cells and the cursor: windows, and what each mode does at an edge.
#pragma once

#include "sim/unit.h"

enum sim_move {
	MOVE_LEFT,
	MOVE_RIGHT,
	MOVE_UP,
	MOVE_DOWN,
	MOVE_HOME,
	MOVE_ROW_START,
	MOVE_ROW_END,
	MOVE_LAST_CELL,
};

struct sim_area sim_terminal_screen(const struct sim *sim);
struct sim_area sim_terminal_row(const struct sim *sim, unsigned row);
// The window that holds the cursor, or else the screen.
struct sim_area sim_terminal_area(const struct sim *sim);
struct glass_cell *sim_terminal_cursor(struct sim *sim);

// Erasing or writing on a row stops the marquee or clock that has it.
void sim_terminal_erase(struct sim *sim, struct sim_area area);
// Erases the screen and goes home.
void sim_terminal_clear(struct sim *sim);
// Writes at the cursor, and moves on.
void sim_terminal_put(struct sim *sim, struct glass_cell cell);
// Fills a row, cut or padded to the width. The cursor stays.
void sim_terminal_set_row(struct sim *sim, unsigned row, const uint8_t *codes, size_t count);

// False, and no move, for a place off the screen.
bool sim_terminal_place(struct sim *sim, unsigned row, unsigned column);
// The same, with the cells counted row by row from 0.
bool sim_terminal_place_linear(struct sim *sim, unsigned cell);
void sim_terminal_move(struct sim *sim, enum sim_move move);
// Moves as `mode` would, whatever the mode is.
void sim_terminal_move_as(struct sim *sim, enum sim_move move, enum sim_mode mode);
