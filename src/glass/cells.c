#include "glass/cells.h"

#include <string.h>

static const struct glass_cell blank = {.ch = ' ', .code = ' '};

struct area cells_all(const struct controller *controller) {
	return (struct area){0, 0, controller->glass.columns - 1, controller->glass.rows - 1};
}

struct area cells_row(const struct controller *controller, unsigned row) {
	return (struct area){0, row, controller->glass.columns - 1, row};
}

static bool contains(struct area area, unsigned row, unsigned column) {
	return row >= area.top && row <= area.bottom && column >= area.left && column <= area.right;
}

struct area cells_window(const struct controller *controller) {
	for (size_t i = 0; i < WINDOW_COUNT; i++) {
		const struct window *window = &controller->state.windows[i];
		if (window->defined &&
		    (!window->horizontal_only || controller->state.mode == MODE_HORIZONTAL) &&
		    contains(window->area, controller->glass.cursor_row,
			     controller->glass.cursor_column)) {
			return window->area;
		}
	}
	return cells_all(controller);
}

struct glass_cell *cells_under_cursor(struct controller *controller) {
	return &controller->glass
			.cells[controller->glass.cursor_row][controller->glass.cursor_column];
}

struct glass_cell cells_make(const struct controller *controller, struct letter letter) {
	struct glass_cell cell = {
		.ch = letter.ch,
		.code = letter.is_glyph ? letter.code : MAX(letter.code, FIRST_TEXT_CODE),
		.is_glyph = letter.is_glyph,
		.reverse = controller->state.reverse,
		.blink = controller->state.blink,
	};
	if (letter.is_glyph) {
		cell.shape = controller->decoder.charset.glyphs.shapes[letter.code];
	}
	return cell;
}

struct glass_cell *cells_at(struct glass *glass, size_t index) {
	size_t in_rows = (size_t)glass->rows * glass->columns;
	if (index < in_rows) {
		return &glass->cells[index / glass->columns][index % glass->columns];
	}
	index -= in_rows;
	for (size_t row = 0; row < COUNT_OF(glass->marquees); row++) {
		if (index < glass->marquees[row].length) {
			return &glass->marquees[row].cells[index];
		}
		index -= glass->marquees[row].length;
	}
	return NULL;
}

static void stop_motion(struct glass *glass, unsigned row) {
	if (row < COUNT_OF(glass->marquees) && glass->marquees[row].running) {
		glass->marquees[row] = (struct glass_marquee){0};
	}
	if (row == glass->rows - 1) {
		glass->clock.running = false;
	}
}

void cells_erase(struct controller *controller, struct area area) {
	for (unsigned row = area.top; row <= area.bottom; row++) {
		stop_motion(&controller->glass, row);
		for (unsigned column = area.left; column <= area.right; column++) {
			controller->glass.cells[row][column] = blank;
		}
	}
}

void cells_clear(struct controller *controller) {
	cells_erase(controller, cells_all(controller));
	cells_place(controller, 0, 0);
}

void cells_set_row(struct controller *controller, unsigned row, const struct letter *letters,
		   size_t count) {
	cells_erase(controller, cells_row(controller, row));
	for (size_t i = 0; i < MIN(count, controller->glass.columns); i++) {
		controller->glass.cells[row][i] = cells_make(controller, letters[i]);
	}
}

bool cells_place(struct controller *controller, unsigned row, unsigned column) {
	if (!contains(cells_all(controller), row, column)) {
		return false;
	}
	controller->glass.cursor_row = row;
	controller->glass.cursor_column = column;
	controller->state.at_edge = false;
	return true;
}

bool cells_place_linear(struct controller *controller, unsigned cell) {
	return cells_place(controller, cell / controller->glass.columns,
			   cell % controller->glass.columns);
}

static void scroll_rows(struct controller *controller, struct area area, bool upward) {
	size_t size = (area.right - area.left + 1) * sizeof(struct glass_cell);
	for (unsigned i = 0; i < area.bottom - area.top; i++) {
		unsigned to = upward ? area.top + i : area.bottom - i;
		unsigned from = upward ? to + 1 : to - 1;
		stop_motion(&controller->glass, to);
		memcpy(&controller->glass.cells[to][area.left],
		       &controller->glass.cells[from][area.left], size);
	}
	area.top = area.bottom = upward ? area.bottom : area.top;
	cells_erase(controller, area);
}

static void scroll_columns(struct controller *controller, struct area area, bool leftward) {
	struct glass_cell *cells = controller->glass.cells[controller->glass.cursor_row];
	memmove(&cells[area.left + !leftward], &cells[area.left + leftward],
		(area.right - area.left) * sizeof(*cells));
	cells[leftward ? area.right : area.left] = blank;
}

static void step_row(struct controller *controller, struct area area, enum unit_mode mode,
		     bool down) {
	unsigned *row = &controller->glass.cursor_row;
	if (*row != (down ? area.bottom : area.top)) {
		*row = down ? *row + 1 : *row - 1;
	} else if (mode == MODE_OVERWRITE) {
		*row = down ? area.top : area.bottom;
	} else if (mode == MODE_VERTICAL) {
		scroll_rows(controller, area, down);
	}
}

static void step_column(struct controller *controller, struct area area, enum unit_mode mode,
			bool right) {
	unsigned *column = &controller->glass.cursor_column;
	if (*column != (right ? area.right : area.left)) {
		*column = right ? *column + 1 : *column - 1;
	} else if (mode == MODE_HORIZONTAL) {
		scroll_columns(controller, area, right);
	} else if (mode != MODE_STOP_AT_EDGE) {
		*column = right ? area.left : area.right;
		step_row(controller, area, mode, right);
	}
}

// What the mode comes to on the cursor's row.
static enum unit_mode mode_on_row(const struct controller *controller) {
	bool on_last_row = controller->glass.cursor_row == controller->glass.rows - 1;
	switch (controller->state.mode) {
	case MODE_BOTTOM_ENTRY:
		return MODE_VERTICAL;
	case MODE_BOTTOM_HORIZONTAL:
		return on_last_row ? MODE_HORIZONTAL : MODE_OVERWRITE;
	default:
		return controller->state.mode;
	}
}

void cells_move_as(struct controller *controller, enum unit_move move, enum unit_mode mode) {
	struct area area = cells_window(controller);
	controller->state.at_edge = false;
	switch (move) {
	case MOVE_LEFT:
	case MOVE_RIGHT:
		step_column(controller, area, mode, move == MOVE_RIGHT);
		break;
	case MOVE_UP:
	case MOVE_DOWN:
		step_row(controller, area, mode, move == MOVE_DOWN);
		break;
	case MOVE_HOME:
		cells_place(controller, area.top, area.left);
		break;
	case MOVE_ROW_START:
		controller->glass.cursor_column = area.left;
		break;
	case MOVE_ROW_END:
		controller->glass.cursor_column = area.right;
		break;
	case MOVE_LAST_CELL:
		cells_place(controller, area.bottom, area.right);
		break;
	}
}

void cells_move(struct controller *controller, enum unit_move move) {
	enum unit_mode mode = mode_on_row(controller);
	bool stops = mode == MODE_HORIZONTAL &&
		     decoder_quirk(&controller->decoder, QUIRK_MOVES_STOP_AT_EDGE);
	cells_move_as(controller, move, stops ? MODE_STOP_AT_EDGE : mode);
}

// Whether the wrap or scroll that is due here waits for the next character.
static bool moves_on_late(const struct controller *controller) {
	struct area area = cells_window(controller);
	if (controller->glass.cursor_column != area.right) {
		return false;
	}
	if (controller->wraps_late) {
		return true;
	}
	if (mode_on_row(controller) == MODE_HORIZONTAL) {
		return !decoder_quirk(&controller->decoder, QUIRK_SCROLLS_LEFT_EARLY);
	}
	return mode_on_row(controller) == MODE_VERTICAL &&
	       controller->glass.cursor_row == area.bottom &&
	       decoder_quirk(&controller->decoder, QUIRK_SCROLLS_UP_LATE);
}

void cells_put(struct controller *controller, struct glass_cell cell) {
	if (controller->state.at_edge) {
		cells_move_as(controller, MOVE_RIGHT, mode_on_row(controller));
	}
	stop_motion(&controller->glass, controller->glass.cursor_row);
	*cells_under_cursor(controller) = cell;
	if (moves_on_late(controller)) {
		controller->state.at_edge = true;
	} else {
		cells_move_as(controller, MOVE_RIGHT, mode_on_row(controller));
	}
}
