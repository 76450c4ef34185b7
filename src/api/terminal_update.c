#include "api/terminal_update.h"

bool position_check(const char *name, unsigned position, unsigned count, struct error *error) {
	return position <= count ||
	       error_set(error, "%s: expected 1 to %u, got %u", name, count, position);
}

// The area inside which the update's line and column count.
static struct window area_of(const struct update *update, const struct scene *scene) {
	if (update->kind == UPDATE_WRITE && update->window) {
		return scene->terminal.windows[update->window - 1];
	}
	return (struct window){.width = scene->abilities->columns,
			       .height = scene->abilities->rows};
}

static struct window new_window(const struct update *update, const struct scene *scene) {
	unsigned row = MAX(update->line, 1) - 1, column = MAX(update->column, 1) - 1;
	unsigned width = update->width ? update->width : scene->abilities->columns - column;
	return (struct window){row, column, width, MAX(update->height, 1)};
}

bool terminal_update_check(const struct update *update, const struct scene *scene,
			   struct error *error) {
	if (update->removes) {
		return true;
	}
	struct window area = area_of(update, scene);
	if (area.width == 0) {
		return error_set(error, "window: %u is not defined", update->window);
	}
	if (!position_check("line", update->line, area.height, error) ||
	    !position_check("column", update->column, area.width, error)) {
		return false;
	}
	struct window window = new_window(update, scene);
	return update->kind != UPDATE_WINDOW ||
	       terminal_check_window(&scene->terminal, scene->abilities, update->window - 1,
				     &window, error);
}

// A line without a column means its first. A cursor outside the area goes to the area's start.
static void place_cursor(const struct update *update, struct scene *scene) {
	struct terminal *terminal = &scene->terminal;
	struct window area = area_of(update, scene);
	bool is_inside = window_holds(&area, terminal->row, terminal->column);
	if (update->line || update->column || !is_inside) {
		unsigned usual_row = is_inside ? terminal->row : area.row;
		terminal_place(terminal, update->line ? area.row + update->line - 1 : usual_row,
			       area.column + MAX(update->column, 1) - 1);
	}
}

unsigned terminal_update_apply(const struct update *update, struct scene *scene) {
	struct terminal *terminal = &scene->terminal;
	unsigned rows;
	switch (update->kind) {
	case UPDATE_WRITE:
		place_cursor(update, scene);
		rows = scene_write(scene, &update->text, clock_now(), update->warnings);
		return rows ? rows : 1U << terminal->row;
	case UPDATE_CURSOR:
		place_cursor(update, scene);
		rows = update->has_move ? scene_move_cursor(scene, update->move, clock_now()) : 0;
		terminal->visible = update->has_visible ? update->visible : terminal->visible;
		return rows | 1U << terminal->row;
	case UPDATE_MODE:
		terminal->at_edge &= update->mode == terminal->mode;
		terminal->mode = update->mode;
		return 0;
	default:
		terminal->windows[update->window - 1] =
			update->removes ? (struct window){0} : new_window(update, scene);
		return 0;
	}
}
