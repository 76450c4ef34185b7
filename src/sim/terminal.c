#include "sim/terminal.h"

#include <string.h>

#include "sim/charset.h"

static const struct glass_cell blank = {.ch = ' ', .code = ' '};

struct sim_area sim_terminal_screen(const struct sim *sim) {
	return (struct sim_area){0, 0, sim->glass.columns - 1, sim->glass.rows - 1};
}

struct sim_area sim_terminal_row(const struct sim *sim, unsigned row) {
	return (struct sim_area){0, row, sim->glass.columns - 1, row};
}

static bool contains(struct sim_area area, unsigned row, unsigned column) {
	return row >= area.top && row <= area.bottom && column >= area.left && column <= area.right;
}

struct sim_area sim_terminal_area(const struct sim *sim) {
	for (size_t i = 0; i < WINDOW_COUNT; i++) {
		const struct sim_window *window = &sim->state.windows[i];
		if (window->defined &&
		    (!window->horizontal_only || sim->state.mode == MODE_HORIZONTAL) &&
		    contains(window->area, sim->glass.cursor_row, sim->glass.cursor_column)) {
			return window->area;
		}
	}
	return sim_terminal_screen(sim);
}

struct glass_cell *sim_terminal_cursor(struct sim *sim) {
	return &sim->glass.cells[sim->glass.cursor_row][sim->glass.cursor_column];
}

static void claim_row(struct glass *glass, unsigned row) {
	if (row < COUNT_OF(glass->marquees) && glass->marquees[row].running) {
		glass->marquees[row] = (struct glass_marquee){0};
	}
	if (row == glass->rows - 1) {
		glass->clock.running = false;
	}
}

void sim_terminal_erase(struct sim *sim, struct sim_area area) {
	for (unsigned row = area.top; row <= area.bottom; row++) {
		claim_row(&sim->glass, row);
		for (unsigned column = area.left; column <= area.right; column++) {
			sim->glass.cells[row][column] = blank;
		}
	}
}

void sim_terminal_clear(struct sim *sim) {
	sim_terminal_erase(sim, sim_terminal_screen(sim));
	sim_terminal_place(sim, 0, 0);
}

void sim_terminal_set_row(struct sim *sim, unsigned row, const uint8_t *codes, size_t count) {
	sim_terminal_erase(sim, sim_terminal_row(sim, row));
	for (size_t i = 0; i < MIN(count, sim->glass.columns); i++) {
		sim->glass.cells[row][i] = sim_charset_cell(sim, codes[i]);
	}
}

bool sim_terminal_place(struct sim *sim, unsigned row, unsigned column) {
	if (!contains(sim_terminal_screen(sim), row, column)) {
		return false;
	}
	sim->glass.cursor_row = row;
	sim->glass.cursor_column = column;
	sim->state.at_edge = false;
	return true;
}

bool sim_terminal_place_linear(struct sim *sim, unsigned cell) {
	return sim_terminal_place(sim, cell / sim->glass.columns, cell % sim->glass.columns);
}

static void scroll_rows(struct sim *sim, struct sim_area area, bool upward) {
	size_t size = (area.right - area.left + 1) * sizeof(struct glass_cell);
	for (unsigned i = 0; i < area.bottom - area.top; i++) {
		unsigned to = upward ? area.top + i : area.bottom - i;
		unsigned from = upward ? to + 1 : to - 1;
		claim_row(&sim->glass, to);
		memcpy(&sim->glass.cells[to][area.left], &sim->glass.cells[from][area.left], size);
	}
	area.top = area.bottom = upward ? area.bottom : area.top;
	sim_terminal_erase(sim, area);
}

static void scroll_columns(struct sim *sim, struct sim_area area, bool leftward) {
	struct glass_cell *cells = sim->glass.cells[sim->glass.cursor_row];
	memmove(&cells[area.left + !leftward], &cells[area.left + leftward],
		(area.right - area.left) * sizeof(*cells));
	cells[leftward ? area.right : area.left] = blank;
}

static void step_row(struct sim *sim, struct sim_area area, enum sim_mode mode, bool down) {
	unsigned *row = &sim->glass.cursor_row;
	if (*row != (down ? area.bottom : area.top)) {
		*row = down ? *row + 1 : *row - 1;
	} else if (mode == MODE_OVERWRITE) {
		*row = down ? area.top : area.bottom;
	} else if (mode == MODE_VERTICAL) {
		scroll_rows(sim, area, down);
	}
}

static void step_column(struct sim *sim, struct sim_area area, enum sim_mode mode, bool right) {
	unsigned *column = &sim->glass.cursor_column;
	if (*column != (right ? area.right : area.left)) {
		*column = right ? *column + 1 : *column - 1;
	} else if (mode == MODE_HORIZONTAL) {
		scroll_columns(sim, area, right);
	} else if (mode != MODE_STOP_AT_EDGE) {
		*column = right ? area.left : area.right;
		step_row(sim, area, mode, right);
	}
}

// What the mode comes to on the cursor's row.
static enum sim_mode edge_mode(const struct sim *sim) {
	bool on_last_row = sim->glass.cursor_row == sim->glass.rows - 1;
	switch (sim->state.mode) {
	case MODE_BOTTOM_ENTRY:
		return MODE_VERTICAL;
	case MODE_BOTTOM_HORIZONTAL:
		return on_last_row ? MODE_HORIZONTAL : MODE_OVERWRITE;
	default:
		return sim->state.mode;
	}
}

void sim_terminal_move_as(struct sim *sim, enum sim_move move, enum sim_mode mode) {
	struct sim_area area = sim_terminal_area(sim);
	sim->state.at_edge = false;
	switch (move) {
	case MOVE_LEFT:
	case MOVE_RIGHT:
		step_column(sim, area, mode, move == MOVE_RIGHT);
		break;
	case MOVE_UP:
	case MOVE_DOWN:
		step_row(sim, area, mode, move == MOVE_DOWN);
		break;
	case MOVE_HOME:
		sim_terminal_place(sim, area.top, area.left);
		break;
	case MOVE_ROW_START:
		sim->glass.cursor_column = area.left;
		break;
	case MOVE_ROW_END:
		sim->glass.cursor_column = area.right;
		break;
	case MOVE_LAST_CELL:
		sim_terminal_place(sim, area.bottom, area.right);
		break;
	}
}

void sim_terminal_move(struct sim *sim, enum sim_move move) {
	enum sim_mode mode = edge_mode(sim);
	bool stops = mode == MODE_HORIZONTAL && sim_quirk(sim, QUIRK_MOVES_STOP_AT_EDGE);
	sim_terminal_move_as(sim, move, stops ? MODE_STOP_AT_EDGE : mode);
}

// Whether the scroll that is due here waits for the next character.
static bool scrolls_late(const struct sim *sim) {
	struct sim_area area = sim_terminal_area(sim);
	if (sim->glass.cursor_column != area.right) {
		return false;
	}
	if (edge_mode(sim) == MODE_HORIZONTAL) {
		return !sim_quirk(sim, QUIRK_SCROLLS_LEFT_EARLY);
	}
	return edge_mode(sim) == MODE_VERTICAL && sim->glass.cursor_row == area.bottom &&
	       sim_quirk(sim, QUIRK_SCROLLS_UP_LATE);
}

void sim_terminal_put(struct sim *sim, struct glass_cell cell) {
	if (sim->state.at_edge) {
		sim_terminal_move_as(sim, MOVE_RIGHT, edge_mode(sim));
	}
	claim_row(&sim->glass, sim->glass.cursor_row);
	*sim_terminal_cursor(sim) = cell;
	if (scrolls_late(sim)) {
		sim->state.at_edge = true;
	} else {
		sim_terminal_move_as(sim, MOVE_RIGHT, edge_mode(sim));
	}
}
