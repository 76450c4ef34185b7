#include "polesim/glass_json.h"

#include "polesim/glass_draw.h"

void glass_json_add_number(json_object *object, const char *key, uint64_t number) {
	json_object_object_add(object, key, json_object_new_uint64(number));
}

json_object *glass_json_take_string(struct buffer *text) {
	json_object *string = json_object_new_string(buffer_string(text));
	buffer_finish(text);
	return string;
}

void glass_json_take_line(json_object *object, struct buffer *out) {
	int flags = JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE;
	buffer_add_format(out, "%s\n", json_object_to_json_string_ext(object, flags));
	json_object_put(object);
}

static void add_flag(json_object *object, const char *key, bool flag) {
	json_object_object_add(object, key, json_object_new_boolean(flag));
}

static json_object *add_array(json_object *object, const char *key) {
	json_object *array = json_object_new_array();
	json_object_object_add(object, key, array);
	return array;
}

static json_object *new_place(unsigned row, unsigned column) {
	json_object *place = json_object_new_object();
	glass_json_add_number(place, "line", row + 1);
	glass_json_add_number(place, "column", column + 1);
	return place;
}

static json_object *new_glyph(const struct shape *shape, unsigned row, unsigned column) {
	json_object *glyph = new_place(row, column);
	json_object *rows = add_array(glyph, "rows");
	for (unsigned i = 0; i < SHAPE_HEIGHT; i++) {
		struct buffer dots = {0};
		glass_draw_dots(shape, i, &dots);
		json_object_array_add(rows, glass_json_take_string(&dots));
	}
	return glyph;
}

static void add_cells(json_object *state, const struct glass *glass) {
	json_object *lines = add_array(state, "lines");
	json_object *glyphs = add_array(state, "glyphs");
	json_object *reverse = add_array(state, "reverse");
	json_object *blink = add_array(state, "blink");
	for (unsigned row = 0; row < glass->rows; row++) {
		struct buffer line = {0};
		glass_add_row(glass, row, &line);
		json_object_array_add(lines, glass_json_take_string(&line));
		for (unsigned column = 0; column < glass->columns; column++) {
			const struct glass_cell *cell = &glass->cells[row][column];
			if (cell->is_glyph) {
				json_object_array_add(glyphs, new_glyph(&cell->shape, row, column));
			}
			if (cell->reverse) {
				json_object_array_add(reverse, new_place(row, column));
			}
			if (cell->blink) {
				json_object_array_add(blink, new_place(row, column));
			}
		}
	}
}

static void add_marks(json_object *state, const struct glass *glass) {
	json_object *marks = add_array(state, "marks");
	for (unsigned column = 0; column < glass->columns; column++) {
		if (glass->marks >> column & 1) {
			json_object_array_add(marks, json_object_new_uint64(column + 1));
		}
	}
}

static json_object *new_marquee(const struct glass_marquee *marquee, unsigned row) {
	json_object *object = json_object_new_object();
	struct buffer text = {0};
	glass_draw_marquee(marquee, &text);
	glass_json_add_number(object, "line", row + 1);
	json_object_object_add(object, "text", glass_json_take_string(&text));
	json_object_object_add(object, "direction",
			       json_object_new_string(marquee->rightward ? "right" : "left"));
	add_flag(object, "once", marquee->once);
	return object;
}

static json_object *new_clock(const struct glass_clock *clock) {
	json_object *object = json_object_new_object();
	glass_json_add_number(object, "hour", clock->hour);
	glass_json_add_number(object, "minute", clock->minute);
	add_flag(object, "seconds", clock->has_seconds);
	add_flag(object, "twelve_hour", clock->twelve_hour);
	return object;
}

static void add_settings(json_object *state, const struct glass *glass) {
	glass_json_add_number(state, "brightness", glass->brightness);
	add_flag(state, "dark", glass->dark);
	glass_json_add_number(state, "blink_ms", glass->blink_ms);
	json_object *cursor = new_place(glass->cursor_row, glass->cursor_column);
	add_flag(cursor, "visible", glass->cursor_visible);
	json_object_object_add(state, "cursor", cursor);

	json_object *marquees = add_array(state, "marquees");
	for (unsigned row = 0; row < COUNT_OF(glass->marquees); row++) {
		if (glass->marquees[row].running) {
			json_object_array_add(marquees, new_marquee(&glass->marquees[row], row));
		}
	}
	json_object_object_add(state, "clock",
			       glass->clock.running ? new_clock(&glass->clock) : NULL);
	add_flag(state, "display_selected", glass->display_selected);
	add_flag(state, "printer_selected", glass->printer_selected);
}

json_object *glass_json(const struct sim *sim, uint64_t printed) {
	json_object *state = json_object_new_object();
	add_cells(state, sim_glass(sim));
	add_marks(state, sim_glass(sim));
	add_settings(state, sim_glass(sim));

	const struct sim_counters *counters = sim_counters(sim);
	glass_json_add_number(state, "bytes", counters->bytes);
	glass_json_add_number(state, "undefined", counters->undefined);
	glass_json_add_number(state, "resets", counters->resets);
	glass_json_add_number(state, "eeprom_writes", counters->eeprom_writes);
	glass_json_add_number(state, "glyphs_defined", counters->glyphs_defined);
	glass_json_add_number(state, "glyphs_redefined_while_showing",
			      counters->glyphs_redefined_while_showing);
	glass_json_add_number(state, "printed", printed);
	return state;
}
