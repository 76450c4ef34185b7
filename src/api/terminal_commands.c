// The commands that treat the display as a terminal.
#include "api/handlers.h"

const char *const edge_mode_names[] = {"overwrite", "vertical", "horizontal", NULL};
const char *const cursor_move_names[] = {"left",       "right",	   "up",  "down", "home",
					 "line_start", "line_end", "end", NULL};

static struct window whole_glass(const struct display *display) {
	const struct abilities *abilities = &display_profile(display)->abilities;
	return (struct window){.width = abilities->columns, .height = abilities->rows};
}

// Applies `line` and `column`, which count inside `area`. A line alone means its first column.
static bool place_cursor(struct request *request, struct terminal *terminal,
			 const struct window *area) {
	bool has_line = json_get(request->fields, "line"),
	     has_column = json_get(request->fields, "column");
	bool inside = window_holds(area, terminal->row, terminal->column);
	unsigned row, column;
	if (!request_position(request, "line", area->height, inside ? terminal->row - area->row : 0,
			      &row) ||
	    !request_position(request, "column", area->width, 0, &column)) {
		return false;
	}
	if (!request->dry_run && (has_line || has_column || !inside)) {
		terminal_place(terminal, area->row + row, area->column + column);
	}
	return true;
}

bool run_write(struct request *request, struct display *display) {
	struct terminal *terminal = &display_scene(display)->terminal;
	unsigned number = field_unsigned(request->fields, "window", 0);
	struct window area = number ? terminal->windows[number - 1] : whole_glass(display);
	if (area.width == 0) {
		return error_set(&request->error, "window: %u is not defined", number);
	}
	if (!place_cursor(request, terminal, &area)) {
		return false;
	}
	if (!request->dry_run) {
		struct text text;
		field_text(json_get(request->fields, "text"), TEXT_KEEP_MOVES, &text,
			   &request->warnings);
		unsigned rows =
			scene_write(display_scene(display), &text, clock_now(), &request->warnings);
		text_finish(&text);
		request_amend(request, display, rows ? rows : 1U << terminal->row);
	}
	return true;
}

bool run_mode(struct request *request, struct display *display) {
	struct terminal *terminal = &display_scene(display)->terminal;
	if (!request->dry_run) {
		enum edge_mode mode = field_choice(request->fields, "mode", edge_mode_names, 0);
		terminal->at_edge &= mode == terminal->mode;
		terminal->mode = mode;
		request_amend(request, display, 0);
	}
	return true;
}

bool run_cursor(struct request *request, struct display *display) {
	struct scene *scene = display_scene(display);
	struct window area = whole_glass(display);
	if (!place_cursor(request, &scene->terminal, &area)) {
		return false;
	}
	if (request->dry_run) {
		return true;
	}
	unsigned scrolled = 0;
	if (json_get(request->fields, "move")) {
		enum cursor_move move = field_choice(request->fields, "move", cursor_move_names, 0);
		scrolled = scene_move_cursor(scene, move, clock_now());
	}
	if (json_get(request->fields, "visible")) {
		scene->terminal.visible = json_get_bool(request->fields, "visible");
	}
	request_amend(request, display, scrolled | 1U << scene->terminal.row);
	return true;
}

static bool read_window(struct request *request, const struct display *display, unsigned index,
			struct window *window) {
	struct window glass = whole_glass(display);
	if (!request_position(request, "line", glass.height, 0, &window->row) ||
	    !request_position(request, "column", glass.width, 0, &window->column)) {
		return false;
	}
	window->width = field_unsigned(request->fields, "width", glass.width - window->column);
	window->height = field_unsigned(request->fields, "height", 1);
	return terminal_check_window(&display_scene(display)->terminal,
				     display_scene(display)->abilities, index, window,
				     &request->error);
}

bool run_window(struct request *request, struct display *display) {
	unsigned index = field_unsigned(request->fields, "window", 1) - 1;
	struct window window = {0};
	if (!json_get_bool(request->fields, "remove") &&
	    !read_window(request, display, index, &window)) {
		return false;
	}
	if (!request->dry_run) {
		display_scene(display)->terminal.windows[index] = window;
		request_amend(request, display, 0);
	}
	return true;
}
