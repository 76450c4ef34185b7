#include "screen/terminal.h"

#include <string.h>

bool window_holds(const struct window *window, unsigned row, unsigned column) {
	return row >= window->row && row < window->row + window->height &&
	       column >= window->column && column < window->column + window->width;
}

static unsigned last_row(const struct window *area) {
	return area->row + area->height - 1;
}

static unsigned last_column(const struct window *area) {
	return area->column + area->width - 1;
}

static struct window area_of_cursor(const struct terminal *terminal, const struct frame *grid) {
	for (size_t i = 0; i < WINDOW_COUNT; i++) {
		if (window_holds(&terminal->windows[i], terminal->row, terminal->column)) {
			return terminal->windows[i];
		}
	}
	return (struct window){.width = grid->columns, .height = grid->rows};
}

// Each cell of `area` takes what stood `down` rows below and `across` columns right of it.
static void shift(struct frame *grid, const struct window *area, int down, int across) {
	struct frame before = *grid;
	for (unsigned row = area->row; row <= last_row(area); row++) {
		for (unsigned column = area->column; column <= last_column(area); column++) {
			unsigned from_row = (unsigned)((int)row + down);
			unsigned from_column = (unsigned)((int)column + across);
			frame_row(grid, row)[column] =
				window_holds(area, from_row, from_column)
					? frame_row(&before, from_row)[from_column]
					: CELL_BLANK;
		}
	}
}

static void step_vertically(struct terminal *terminal, struct frame *grid,
			    const struct window *area, int step) {
	unsigned row = (unsigned)((int)terminal->row + step);
	if (window_holds(area, row, terminal->column)) {
		terminal->row = row;
	} else if (terminal->mode == EDGE_OVERWRITE) {
		terminal->row = step > 0 ? area->row : last_row(area);
	} else if (terminal->mode == EDGE_VERTICAL) {
		shift(grid, area, step, 0);
	}
}

static void step_sideways(struct terminal *terminal, struct frame *grid, const struct window *area,
			  int step) {
	unsigned column = (unsigned)((int)terminal->column + step);
	if (window_holds(area, terminal->row, column)) {
		terminal->column = column;
	} else if (terminal->mode == EDGE_HORIZONTAL) {
		shift(grid, &(struct window){terminal->row, area->column, area->width, 1}, 0, step);
	} else {
		terminal->column = step > 0 ? area->column : last_column(area);
		step_vertically(terminal, grid, area, step);
	}
}

void terminal_place(struct terminal *terminal, unsigned row, unsigned column) {
	terminal->row = row;
	terminal->column = column;
	terminal->at_edge = false;
}

void terminal_move(struct terminal *terminal, struct frame *grid, enum cursor_move move) {
	struct window area = area_of_cursor(terminal, grid);
	terminal->at_edge = false;
	switch (move) {
	case CURSOR_LEFT:
	case CURSOR_RIGHT:
		step_sideways(terminal, grid, &area, move == CURSOR_RIGHT ? 1 : -1);
		break;
	case CURSOR_UP:
	case CURSOR_DOWN:
		step_vertically(terminal, grid, &area, move == CURSOR_DOWN ? 1 : -1);
		break;
	case CURSOR_HOME:
		terminal_place(terminal, area.row, area.column);
		break;
	case CURSOR_LINE_START:
		terminal->column = area.column;
		break;
	case CURSOR_LINE_END:
		terminal->column = last_column(&area);
		break;
	case CURSOR_END:
		terminal_place(terminal, last_row(&area), last_column(&area));
		break;
	}
}

// As on the Firich unit, a full line scrolls only when one more character comes, so that the last
// cell can be used.
static void write_cell(struct terminal *terminal, struct frame *grid, struct cell cell) {
	if (terminal->at_edge) {
		terminal_move(terminal, grid, CURSOR_RIGHT);
	}
	frame_row(grid, terminal->row)[terminal->column] = cell;

	struct window area = area_of_cursor(terminal, grid);
	bool would_scroll = terminal->mode == EDGE_HORIZONTAL ||
			    (terminal->mode == EDGE_VERTICAL && terminal->row == last_row(&area));
	if (would_scroll && terminal->column == last_column(&area)) {
		terminal->at_edge = true;
	} else {
		terminal_move(terminal, grid, CURSOR_RIGHT);
	}
}

void terminal_put(struct terminal *terminal, struct frame *grid, struct cell cell) {
	switch (cell.ch) {
	case '\n':
		terminal_move(terminal, grid, CURSOR_DOWN);
		break;
	case '\r':
		terminal_move(terminal, grid, CURSOR_LINE_START);
		break;
	case '\b':
		terminal_move(terminal, grid, CURSOR_LEFT);
		break;
	case '\t':
		terminal_move(terminal, grid, CURSOR_RIGHT);
		break;
	default:
		write_cell(terminal, grid, cell);
	}
}

struct cell *terminal_previous(const struct terminal *terminal, struct frame *grid) {
	struct cell *here = &frame_row(grid, terminal->row)[terminal->column];
	if (terminal->at_edge) {
		return here;
	}
	return terminal->column > area_of_cursor(terminal, grid).column ? here - 1 : NULL;
}

static bool overlap(const struct window *a, const struct window *b) {
	return a->row < b->row + b->height && b->row < a->row + a->height &&
	       a->column < b->column + b->width && b->column < a->column + a->width;
}

bool terminal_check_window(const struct terminal *terminal, const struct abilities *abilities,
			   unsigned index, const struct window *window, struct error *error) {
	if (window->column + window->width > abilities->columns) {
		return error_set(error, "width: the window would end in column %u of %u",
				 window->column + window->width, abilities->columns);
	}
	if (window->row + window->height > abilities->rows) {
		return error_set(error, "height: the window would end in line %u of %u",
				 window->row + window->height, abilities->rows);
	}
	for (unsigned i = 0; i < WINDOW_COUNT; i++) {
		if (i != index && overlap(window, &terminal->windows[i])) {
			return error_set(error, "window: it would overlap window %u", i + 1);
		}
	}
	return true;
}
