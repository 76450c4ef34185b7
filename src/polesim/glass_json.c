#include "polesim/glass_json.h"

#include "polesim/glass_draw.h"

void glass_json_take_line(json_object *object, struct buffer *out) {
	json_add_text(out, object);
	buffer_add_string(out, "\n");
	json_object_put(object);
}

// Leaves `text` empty.
static json_object *take_string(struct buffer *text) {
	json_object *string = json_string(buffer_string(text));
	buffer_finish(text);
	return string;
}

static json_object *new_place(unsigned row, unsigned column) {
	json_object *place = json_object_new_object();
	json_set_number(place, "line", row + 1);
	json_set_number(place, "column", column + 1);
	return place;
}

static json_object *new_glyph(const struct shape *shape, unsigned row, unsigned column) {
	json_object *glyph = new_place(row, column);
	json_object *rows = json_set_array(glyph, "rows");
	for (unsigned i = 0; i < SHAPE_HEIGHT; i++) {
		struct buffer dots = {0};
		glass_draw_dots(shape, i, &dots);
		json_append(rows, take_string(&dots));
	}
	return glyph;
}

static void add_cells(json_object *state, const struct glass *glass) {
	json_object *lines = json_set_array(state, "lines");
	json_object *glyphs = json_set_array(state, "glyphs");
	json_object *reverse = json_set_array(state, "reverse");
	json_object *blink = json_set_array(state, "blink");
	for (unsigned row = 0; row < glass->rows; row++) {
		struct buffer line = {0};
		glass_add_row(glass, row, &line);
		json_append(lines, take_string(&line));
		for (unsigned column = 0; column < glass->columns; column++) {
			const struct glass_cell *cell = &glass->cells[row][column];
			if (cell->is_glyph) {
				json_append(glyphs, new_glyph(&cell->shape, row, column));
			}
			if (cell->reverse) {
				json_append(reverse, new_place(row, column));
			}
			if (cell->blink) {
				json_append(blink, new_place(row, column));
			}
		}
	}
}

static void add_marks(json_object *state, const struct glass *glass) {
	json_object *marks = json_set_array(state, "marks");
	for (unsigned column = 0; column < glass->columns; column++) {
		if (glass->marks >> column & 1) {
			json_append(marks, json_object_new_uint64(column + 1));
		}
	}
}

static json_object *new_marquee(const struct glass_marquee *marquee, unsigned row) {
	json_object *object = json_object_new_object();
	struct buffer text = {0};
	glass_draw_marquee(marquee, &text);
	json_set_number(object, "line", row + 1);
	json_set(object, "text", take_string(&text));
	json_set_string(object, "direction", marquee->rightward ? "right" : "left");
	json_set_bool(object, "once", marquee->once);
	return object;
}

static json_object *new_clock(const struct glass_clock *clock) {
	json_object *object = json_object_new_object();
	json_set_number(object, "hour", clock->hour);
	json_set_number(object, "minute", clock->minute);
	json_set_bool(object, "seconds", clock->has_seconds);
	json_set_bool(object, "twelve_hour", clock->twelve_hour);
	return object;
}

static void add_settings(json_object *state, const struct glass *glass) {
	json_set_number(state, "brightness", glass->brightness);
	json_set_bool(state, "dark", glass->dark);
	json_set_number(state, "blink_ms", glass->blink_ms);
	json_object *cursor = new_place(glass->cursor_row, glass->cursor_column);
	json_set_bool(cursor, "visible", glass->cursor_visible);
	json_set(state, "cursor", cursor);

	json_object *marquees = json_set_array(state, "marquees");
	for (unsigned row = 0; row < COUNT_OF(glass->marquees); row++) {
		if (glass->marquees[row].running) {
			json_append(marquees, new_marquee(&glass->marquees[row], row));
		}
	}
	json_set(state, "clock", glass->clock.running ? new_clock(&glass->clock) : NULL);
	json_set_bool(state, "display_selected", glass->display_selected);
	json_set_bool(state, "printer_selected", glass->printer_selected);
}

json_object *glass_json(const struct sim *sim, uint64_t printed) {
	json_object *state = json_object_new_object();
	add_cells(state, sim_glass(sim));
	add_marks(state, sim_glass(sim));
	add_settings(state, sim_glass(sim));

	const struct sim_counters *counters = sim_counters(sim);
	json_set_number(state, "bytes", counters->bytes);
	json_set_number(state, "undefined", counters->undefined);
	json_set_number(state, "resets", counters->resets);
	json_set_number(state, "eeprom_writes", counters->eeprom_writes);
	json_set_number(state, "glyphs_defined", counters->glyphs_defined);
	json_set_number(state, "glyphs_redefined_while_showing",
			counters->glyphs_redefined_while_showing);
	json_set_number(state, "printed", printed);
	return state;
}
