// The commands that say what the screen shows.
#include <string.h>

#include "api/handlers.h"
#include "api/line_json.h"
#include "screen/render.h"

#define TEST_TIME (5 * SECOND)
#define BLINK_FASTEST_MS 50

static const struct abilities *abilities_of(const struct display *display) {
	return &display_profile(display)->abilities;
}

static bool read_lines(struct request *request, const struct display *display, enum align align,
		       struct layer *layer) {
	json_object *lines = json_get(request->fields, "lines");
	if (json_length(lines) > abilities_of(display)->rows) {
		return error_set(&request->error, "lines: the display has %u, got %zu",
				 abilities_of(display)->rows, json_length(lines));
	}
	for (unsigned row = 0; row < json_length(lines); row++) {
		struct line *line = &layer->lines[row];
		if (!line_from_json(line, json_object_array_get_idx(lines, row), align,
				    &request->warnings, &request->error) ||
		    !line_check(line, row, abilities_of(display), &request->error)) {
			return error_prefix(&request->error, "line %u", row + 1);
		}
	}
	return true;
}

// Shows the rows on the main screen, or for `ttl`, if that is not 0, on top of it.
static void present(struct request *request, struct display *display, const struct layer *layer,
		    unsigned rows, usec_t ttl) {
	struct scene *scene = display_scene(display);
	struct moment now = clock_now();
	if (request->dry_run) {
		return;
	}
	request->is_message = ttl > 0;
	if (request->is_message) {
		scene_show_message(scene, layer, rows, now.steady, now.steady + ttl);
	} else {
		scene_show(scene, layer, rows, now.steady);
	}
	render_review(scene, ttl > 0 ? &scene->message : &scene->main, rows, now,
		      &request->warnings);
	request_replace(request, display, rows);
}

// Finishes `line`.
static bool present_line(struct request *request, struct display *display, struct line *line,
			 unsigned default_row) {
	unsigned row;
	bool valid =
		request_position(request, "line", abilities_of(display)->rows, default_row, &row) &&
		line_check(line, row, abilities_of(display), &request->error);
	if (valid) {
		struct layer layer = {0};
		layer.lines[row] = *line;
		present(request, display, &layer, 1U << row,
			field_seconds(request->fields, "ttl", 0));
	}
	line_finish(line);
	return valid;
}

static bool show_screen(struct request *request, struct display *display) {
	json_object_object_foreach(request->fields, name, value) {
		if (value && (strcmp(name, "line") == 0 || fields_find(line_fields, name))) {
			return error_set(&request->error, "%s: does not go with lines", name);
		}
	}
	struct layer layer = {0};
	bool valid = read_lines(request, display, ALIGN_LEFT, &layer);
	if (valid) {
		present(request, display, &layer, ALL_ROWS,
			field_seconds(request->fields, "ttl", 0));
	}
	layer_finish(&layer);
	return valid;
}

bool run_show(struct request *request, struct display *display) {
	if (json_get(request->fields, "lines")) {
		return show_screen(request, display);
	}
	if (!json_get(request->fields, "line") && !line_is_described(request->fields)) {
		return error_set(&request->error,
				 "lines: missing; give lines, or the text of one line");
	}
	struct line line = {0};
	return line_from_members(&line, request->fields, &request->warnings, &request->error) &&
	       present_line(request, display, &line, 0);
}

bool run_scroll(struct request *request, struct display *display) {
	struct line line = {0};
	line_of_kind(&line, LINE_SCROLL, json_get(request->fields, "text"), request->fields,
		     &request->warnings);
	return present_line(request, display, &line, 0);
}

bool run_clock(struct request *request, struct display *display) {
	json_object *format = json_get(request->fields, "format");
	format = format ? json_object_get(format) : json_string("%H:%M:%S");
	struct line line = {0};
	line_of_kind(&line, LINE_CLOCK, format, request->fields, &request->warnings);
	json_object_put(format);
	return present_line(request, display, &line, abilities_of(display)->rows - 1);
}

bool run_clear(struct request *request, struct display *display) {
	unsigned row;
	if (!request_position(request, "line", abilities_of(display)->rows, 0, &row)) {
		return false;
	}
	if (!request->dry_run) {
		unsigned rows = json_get(request->fields, "line") ? 1U << row : ALL_ROWS;
		scene_clear(display_scene(display), rows, clock_steady());
		request_replace(request, display, rows);
	}
	return true;
}

bool run_idle(struct request *request, struct display *display) {
	struct scene *scene = display_scene(display);
	struct layer layer = {0};
	bool valid = read_lines(request, display, ALIGN_CENTER, &layer);
	if (valid && !request->dry_run) {
		struct moment now = clock_now();
		scene_go_idle(scene, now.steady);
		if (json_get(request->fields, "lines")) {
			scene_set_idle(scene, &layer, now.steady);
			render_review(scene, &scene->idle, ALL_ROWS, now, &request->warnings);
		}
		request_replace(request, display, ALL_ROWS);
	}
	layer_finish(&layer);
	return valid;
}

static void set_pair(struct line *line, const char *left, const char *right) {
	line->kind = LINE_PAIR;
	text_init(&line->text, left, strlen(left), 0);
	text_init(&line->right, right, strlen(right), 0);
}

// A # in each corner, the name, the glyph F, accents and currency signs.
bool run_test(struct request *request, struct display *display) {
	struct buffer name = {0}, corner = {0};
	buffer_add_format(&name, "#%s", display_name(display));
	unicode_add(&corner, abilities_of(display)->repertoire.glyph_slots > 0 ? TEST_GLYPH : ' ');
	buffer_add_string(&corner, "#");

	struct layer layer = {0};
	set_pair(&layer.lines[0], buffer_string(&name), buffer_string(&corner));
	set_pair(&layer.lines[MAX(abilities_of(display)->rows - 1, 1)], "#äéñçł", "$£€#");
	present(request, display, &layer, ALL_ROWS,
		field_seconds(request->fields, "ttl", TEST_TIME));
	layer_finish(&layer);
	buffer_finish(&name);
	buffer_finish(&corner);
	return true;
}

bool run_brightness(struct request *request, struct display *display) {
	unsigned level = field_unsigned(request->fields, "level", 0);
	// A unit that cannot dim is at full brightness, and that is also the way back from 0.
	bool relights = display_scene(display)->brightness == 0 && level == BRIGHTNESS_MAX;
	if (level > 0 && !relights && !(abilities_of(display)->can & CAN_DIM)) {
		return request_unsupported(request, display, "level",
					   "cannot dim: 0 darkens it, and 4 only lights it again");
	}
	if (!request->dry_run) {
		display_scene(display)->brightness = level;
		request_replace(request, display, PART_BRIGHTNESS);
	}
	return true;
}

bool run_blink(struct request *request, struct display *display) {
	unsigned interval = field_unsigned(request->fields, "interval", 0);
	if (interval > 0 && interval < BLINK_FASTEST_MS) {
		return error_set(&request->error, "interval: expected 0, or %d or more, got %u",
				 BLINK_FASTEST_MS, interval);
	}
	if (!request->dry_run) {
		display_scene(display)->blink_ms = interval;
		display_scene(display)->blink_started = clock_steady();
		request_replace(request, display, PART_BLINK);
	}
	return true;
}

bool run_marks(struct request *request, struct display *display) {
	if (!(abilities_of(display)->can & CAN_MARK)) {
		return request_unsupported(request, display, "marks", "has no annunciators");
	}
	json_object *columns = json_get(request->fields, "columns");
	uint64_t marks = 0;
	for (size_t i = 0; i < json_length(columns); i++) {
		unsigned column =
			(unsigned)json_object_get_int(json_object_array_get_idx(columns, i));
		if (column > abilities_of(display)->columns) {
			return error_set(&request->error, "columns: expected 1 to %u, got %u",
					 abilities_of(display)->columns, column);
		}
		marks |= UINT64_C(1) << (column - 1);
	}
	if (!request->dry_run) {
		display_scene(display)->marks = marks;
		request_replace(request, display, PART_MARKS);
	}
	return true;
}

static bool read_shape(json_object *rows, struct shape *shape, struct error *error) {
	if (json_length(rows) != SHAPE_HEIGHT) {
		return error_set(error, "rows: expected %d, got %zu", SHAPE_HEIGHT,
				 json_length(rows));
	}
	for (size_t row = 0; row < SHAPE_HEIGHT; row++) {
		const char *dots = json_object_get_string(json_object_array_get_idx(rows, row));
		if (strlen(dots) != SHAPE_WIDTH || strspn(dots, "#. -_") != SHAPE_WIDTH) {
			return error_set(error,
					 "rows: expected %d dots, # lit and . dark, got \"%.40s\"",
					 SHAPE_WIDTH, dots);
		}
		for (size_t column = 0; column < SHAPE_WIDTH; column++) {
			shape->rows[row] = (uint8_t)(shape->rows[row] << 1 | (dots[column] == '#'));
		}
	}
	return true;
}

static bool read_character(json_object *value, uint32_t *ch, struct error *error) {
	struct text text;
	unsigned changes = text_init(&text, json_object_get_string(value),
				     (size_t)json_object_get_string_len(value), 0);
	*ch = text.length == 1 && !changes ? text.chars[0] : ' ';
	text_finish(&text);
	return *ch != ' ' || error_set(error, "char: expected one character other than a space");
}

bool run_glyph(struct request *request, struct display *display) {
	const struct glyphs *glyphs = &display_scene(display)->glyphs;
	bool remove = json_get_bool(request->fields, "remove");
	struct shape shape = {0};
	uint32_t ch;
	if (!read_character(json_get(request->fields, "char"), &ch, &request->error) ||
	    (!remove && !read_shape(json_get(request->fields, "rows"), &shape, &request->error))) {
		return false;
	}
	if (abilities_of(display)->repertoire.glyph_slots == 0) {
		return request_unsupported(
			request, display, "glyph",
			display_profile(display)->driver->define_glyphs
				? "has no glyphs unless the configuration sets glyphs"
				: "has no glyphs");
	}
	if (!remove && glyphs->count == CUSTOM_GLYPHS_MAX && !glyphs_find(glyphs, ch)) {
		return error_refuse(&request->error, ERROR_TOO_LARGE,
				    "char: a display keeps at most %d glyphs", CUSTOM_GLYPHS_MAX);
	}
	if (!request->dry_run) {
		scene_set_glyph(display_scene(display), ch, remove ? NULL : &shape);
		request_amend(request, display, 0);
	}
	return true;
}
