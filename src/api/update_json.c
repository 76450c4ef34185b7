#include "api/update_json.h"

#include <string.h>

#include "api/line_json.h"

#define TEST_TIME (5 * SECOND)

const char *const edge_mode_names[] = {"overwrite", "vertical", "horizontal", NULL};
const char *const cursor_move_names[] = {"left",       "right",	   "up",  "down", "home",
					 "line_start", "line_end", "end", NULL};

static bool parse_lines(struct update *update, json_object *fields, enum align align,
			struct error *error) {
	json_object *lines = json_get(fields, "lines");
	update->line_count = json_length(lines);
	for (size_t row = 0; row < update->line_count; row++) {
		if (!line_from_json(&update->lines.lines[row],
				    json_object_array_get_idx(lines, row), align, update->warnings,
				    error)) {
			return error_prefix(error, "line %zu", row + 1);
		}
	}
	return true;
}

// Makes `update` a show of one line, and returns that line for the caller to fill.
static struct line *start_line(struct update *update, json_object *fields, unsigned usual_line) {
	update->kind = UPDATE_SHOW;
	update->line = field_unsigned(fields, "line", usual_line);
	return &update->lines.lines[0];
}

bool parse_show(struct update *update, json_object *fields, struct error *error) {
	update->kind = UPDATE_SHOW;
	update->ttl = field_seconds(fields, "ttl", 0);
	if (json_get(fields, "lines")) {
		json_object_object_foreach(fields, name, value) {
			if (value &&
			    (strcmp(name, "line") == 0 || fields_find(line_fields, name))) {
				return error_set(error, "%s: does not go with lines", name);
			}
		}
		return parse_lines(update, fields, ALIGN_LEFT, error);
	}
	if (!json_get(fields, "line") && !line_is_described(fields)) {
		return error_set(error, "lines: missing; give lines, or the text of one line");
	}
	return line_from_members(start_line(update, fields, 1), fields, update->warnings, error);
}

bool parse_scroll(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	line_of_kind(start_line(update, fields, 1), LINE_SCROLL, json_get(fields, "text"), fields,
		     update->warnings);
	return true;
}

bool parse_clock(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	json_object *format = json_get(fields, "format");
	format = format ? json_object_get(format) : json_string("%H:%M:%S");
	line_of_kind(start_line(update, fields, LAST_LINE), LINE_CLOCK, format, fields,
		     update->warnings);
	json_object_put(format);
	return true;
}

bool parse_clear(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_CLEAR;
	update->line = field_unsigned(fields, "line", 0);
	return true;
}

bool parse_idle(struct update *update, json_object *fields, struct error *error) {
	update->kind = UPDATE_IDLE;
	update->sets_idle_screen = json_get(fields, "lines");
	return parse_lines(update, fields, ALIGN_CENTER, error);
}

bool parse_test(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_TEST;
	update->ttl = field_seconds(fields, "ttl", TEST_TIME);
	return true;
}

bool parse_brightness(struct update *update, json_object *fields,
		      struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_BRIGHTNESS;
	update->brightness = field_unsigned(fields, "level", 0);
	return true;
}

bool parse_blink(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_BLINK;
	update->blink_ms = field_unsigned(fields, "interval", 0);
	return true;
}

bool parse_marks(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	json_object *columns = json_get(fields, "columns");
	update->kind = UPDATE_MARKS;
	for (size_t i = 0; i < json_length(columns); i++) {
		int column = json_object_get_int(json_object_array_get_idx(columns, i));
		update->marks |= UINT64_C(1) << (column - 1);
	}
	return true;
}

static bool parse_shape(json_object *rows, struct shape *shape, struct error *error) {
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

static bool parse_character(json_object *value, uint32_t *ch, struct error *error) {
	struct warnings changes = {0};
	struct text text;
	field_text(value, 0, &text, &changes);
	*ch = text.length == 1 && changes.count == 0 ? text.chars[0] : ' ';
	text_finish(&text);
	warnings_finish(&changes);
	return *ch != ' ' || error_set(error, "char: expected one character other than a space");
}

bool parse_glyph(struct update *update, json_object *fields, struct error *error) {
	update->kind = UPDATE_GLYPH;
	update->removes = json_get_bool(fields, "remove");
	return parse_character(json_get(fields, "char"), &update->glyph.ch, error) &&
	       (update->removes ||
		parse_shape(json_get(fields, "rows"), &update->glyph.shape, error));
}

static void parse_position(struct update *update, json_object *fields) {
	update->line = field_unsigned(fields, "line", 0);
	update->column = field_unsigned(fields, "column", 0);
	update->window = field_unsigned(fields, "window", 0);
}

bool parse_write(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_WRITE;
	parse_position(update, fields);
	field_text(json_get(fields, "text"), TEXT_KEEP_MOVES, &update->text, update->warnings);
	return true;
}

bool parse_mode(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_MODE;
	update->mode = field_choice(fields, "mode", edge_mode_names, 0);
	return true;
}

bool parse_cursor(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_CURSOR;
	parse_position(update, fields);
	update->has_move = json_get(fields, "move");
	update->move = field_choice(fields, "move", cursor_move_names, 0);
	update->has_visible = json_get(fields, "visible");
	update->visible = json_get_bool(fields, "visible");
	return true;
}

bool parse_window(struct update *update, json_object *fields, struct error *error MAYBE_UNUSED) {
	update->kind = UPDATE_WINDOW;
	parse_position(update, fields);
	update->width = field_unsigned(fields, "width", 0);
	update->height = field_unsigned(fields, "height", 0);
	update->removes = json_get_bool(fields, "remove");
	return true;
}
