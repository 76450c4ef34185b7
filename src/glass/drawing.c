#include "glass/drawing.h"

#include <string.h>

#include "glass/cells.h"

static void put_text(struct controller *controller, const struct operation *op) {
	if (op->variant & TEXT_TENTATIVE) {
		controller->before_tentative = controller->glass;
		controller->was_at_edge = controller->state.at_edge;
	}
	struct glass_cell cell = cells_make(controller, op->letters[0]);
	cell.point = op->variant & TEXT_POINT;
	cell.comma = op->variant & TEXT_COMMA;
	cells_put(controller, cell);
	controller->state.dumb_terminal = true;
}

static void start_marquee(struct controller *controller, unsigned row, const struct operation *op) {
	cells_erase(controller, cells_row(controller, row));
	struct glass_marquee *marquee = &controller->glass.marquees[row];
	marquee->running = op->letter_count > 0;
	marquee->rightward = marquee->running && (op->variant & MARQUEE_RIGHTWARD);
	marquee->once = marquee->running && (op->variant & MARQUEE_ONCE);
	marquee->length = MIN(op->letter_count, GLASS_MAX_MARQUEE);
	for (size_t i = 0; i < marquee->length; i++) {
		marquee->cells[i] = cells_make(controller, op->letters[i]);
	}
}

static bool fill_row(struct controller *controller, const struct operation *op) {
	unsigned row = op->kind == OP_ROW ? op->variant : op->variant & MARQUEE_BOTTOM;
	if (row >= controller->glass.rows) {
		return false;
	}
	if (op->kind == OP_ROW) {
		cells_set_row(controller, row, op->letters, op->letter_count);
	} else {
		start_marquee(controller, row, op);
	}
	// In string mode, the command that clears a row clears the one that was written last.
	return !op->command->in_string_mode || cells_place(controller, row, 0);
}

static bool fill_two_rows(struct controller *controller, const struct operation *op) {
	if (controller->glass.rows < 2) {
		return false;
	}
	size_t top = MIN(op->letter_count, controller->glass.columns);
	cells_set_row(controller, 0, op->letters, top);
	cells_set_row(controller, 1, op->letters + top, op->letter_count - top);
	return true;
}

// No manual says how a numeric display aligns its number. Here it ends the last row.
static void show_number(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	size_t count = MIN(op->letter_count, glass->columns);
	cells_erase(controller, cells_row(controller, glass->rows - 1));
	for (size_t i = 0; i < count; i++) {
		glass->cells[glass->rows - 1][glass->columns - 1 - i] =
			cells_make(controller, op->letters[op->letter_count - 1 - i]);
	}
}

// The row and the column count from 1.
static bool place(struct controller *controller, unsigned row, unsigned column) {
	if (decoder_quirk(&controller->decoder, QUIRK_CLAMPS_PLACE)) {
		row = MAX(1, MIN(row, controller->glass.rows));
		column = MAX(1, MIN(column, controller->glass.columns));
	}
	return cells_place(controller, row - 1, column - 1);
}

static bool start_clock(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	struct glass_clock clock = glass->clock;
	if (!(op->variant & CLOCK_RESUMES)) {
		clock = (struct glass_clock){.twelve_hour = op->variant & CLOCK_TWELVE_HOUR,
					     .hour = op->hour,
					     .minute = op->minute};
	}
	bool is_hour = clock.twelve_hour ? clock.hour >= 1 && clock.hour <= 12 : clock.hour < 24;
	if (!is_hour || clock.minute >= 60) {
		return false;
	}
	clock.running = true;
	clock.has_seconds = op->variant & CLOCK_SECONDS;
	if (clock.has_seconds) {
		cells_clear(controller);
	}
	struct area area = cells_row(controller, glass->rows - 1);
	area.left = glass->columns - MIN((unsigned)strlen("hh:mm"), glass->columns);
	cells_erase(controller, area);
	glass->clock = clock;
	return true;
}

static void clear(struct controller *controller, bool only_row) {
	struct area area = controller->state.windows[0].horizontal_only ? cells_all(controller)
									: cells_window(controller);
	unsigned row = controller->state.mode == MODE_BOTTOM_ENTRY ? area.bottom : area.top;
	if (only_row) {
		area.top = area.bottom = controller->glass.cursor_row;
		row = decoder_quirk(&controller->decoder, QUIRK_CLEAR_ROW_HOMES) ? 0 : area.top;
	}
	cells_erase(controller, area);
	cells_place(controller, row, area.left);
}

// The cells count row by row from 0.
static void erase_cells(struct controller *controller, unsigned first, unsigned last) {
	for (unsigned cell = first; cell <= last; cell++) {
		unsigned row = cell / controller->glass.columns;
		unsigned column = cell % controller->glass.columns;
		cells_erase(controller, (struct area){column, row, column, row});
	}
}

static unsigned cursor_cell(const struct glass *glass) {
	return glass->cursor_row * glass->columns + glass->cursor_column;
}

static void show_own_screen(struct controller *controller) {
	struct glass_cell *cell;
	cells_clear(controller);
	for (size_t i = 0; (cell = cells_at(&controller->glass, i)); i++) {
		cell->ch = UNKNOWN_LOOK;
	}
}

enum controller_result drawing_apply(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	unsigned cell_count = glass->rows * glass->columns;
	switch (op->kind) {
	case OP_TEXT:
		put_text(controller, op);
		break;
	case OP_TAKE_BACK:
		*glass = controller->before_tentative;
		controller->state.at_edge = controller->was_at_edge;
		break;
	case OP_ROW:
	case OP_MARQUEE:
		return done_if(fill_row(controller, op));
	case OP_TWO_ROWS:
		return done_if(fill_two_rows(controller, op));
	case OP_NUMBER:
		show_number(controller, op);
		break;
	case OP_CLOCK:
		return done_if(start_clock(controller, op));
	case OP_MOVE:
		cells_move(controller, op->value);
		break;
	case OP_PLAIN_MOVE:
		if (op->value == MOVE_LEFT && cursor_cell(glass) == 0) {
			return CONTROLLER_IGNORED;
		}
		cells_move_as(controller, op->value,
			      op->value == MOVE_DOWN ? MODE_VERTICAL : MODE_OVERWRITE);
		break;
	case OP_PLACE:
		return done_if(place(controller, op->row, op->column));
	case OP_PLACE_CELL:
		return done_if(cells_place_linear(controller, op->value));
	case OP_CLEAR:
	case OP_CLEAR_ROW:
		clear(controller, op->kind == OP_CLEAR_ROW);
		break;
	case OP_CLEAR_CELLS:
		if (op->value > op->last || op->last >= cell_count) {
			return CONTROLLER_REFUSED;
		}
		erase_cells(controller, op->value, op->last);
		cells_place_linear(controller, op->value);
		break;
	case OP_BACKSPACE:
		cells_move_as(controller, MOVE_LEFT, MODE_OVERWRITE);
		erase_cells(controller, cursor_cell(glass), cursor_cell(glass));
		break;
	case OP_ERASE_TO_END:
		erase_cells(controller, cursor_cell(glass),
			    (op->value ? cell_count : (glass->cursor_row + 1) * glass->columns) -
				    1);
		break;
	case OP_ERASE:
	case OP_DUMB_LINE_FEED:
		if (op->kind == OP_DUMB_LINE_FEED && !controller->state.dumb_terminal) {
			return CONTROLLER_IGNORED;
		}
		cells_erase(controller, cells_all(controller));
		break;
	case OP_DUMB_RETURN:
		if (!controller->state.dumb_terminal) {
			cells_clear(controller);
		}
		controller->state.dumb_terminal = true;
		cells_move(controller, MOVE_HOME);
		break;
	case OP_SHOW_OWN_SCREEN:
		show_own_screen(controller);
		controller->state.self_testing = op->value;
		break;
	default:
		return CONTROLLER_REFUSED;
	}
	return CONTROLLER_DONE;
}
