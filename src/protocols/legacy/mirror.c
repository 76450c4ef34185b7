#include "protocols/legacy/mirror.h"

#include <string.h>

#include "api/line_json.h"

// A till's own glyph goes by a private-use character.
#define GLYPH_BASE 0xe000

static void finish(struct session *session, json_object *request) {
	session_handle(session, request);
	json_object_put(request);
}

// A glyph that is also in our font goes by its character, which every display can spell.
static uint32_t character_of(struct session *session, const struct display *display,
			     const struct glass_cell *cell) {
	uint32_t ch = cell->ch;
	struct shape shape;
	for (size_t i = 0; cell->is_glyph && font_at(i, &ch, &shape); i++) {
		if (memcmp(&shape, &cell->shape, sizeof(shape)) == 0) {
			return ch;
		}
	}
	if (cell->is_glyph) {
		ch = GLYPH_BASE + cell->code;
		json_object *request = json_request("glyph", display_name(display));
		json_set(request, "char", text_to_json(&(struct text){&ch, 1}));
		json_set(request, "rows", shape_to_json(&cell->shape));
		finish(session, request);
	}
	return ch;
}

static json_object *text_of(struct session *session, const struct display *display,
			    const struct glass_cell *cells, size_t count) {
	uint32_t chars[2 * GLASS_MAX_MARQUEE];
	struct text text = {chars, 0};
	for (size_t i = 0; i < count; i++) {
		chars[text.length++] = character_of(session, display, &cells[i]);
		if (cells[i].point || cells[i].comma) {
			chars[text.length++] = cells[i].comma ? ',' : '.';
		}
	}
	return text_to_json(&text);
}

static void set_text(json_object *line, struct session *session, const struct display *display,
		     const struct glass_cell *cells) {
	size_t end = PICTURE_COLUMNS;
	while (end > 0 && !glass_cell_is_lit(&cells[end - 1])) {
		end--;
	}
	json_set(line, "text", text_of(session, display, cells, end));
	// Attributes go by the line here, so a line has those that all its lit cells have.
	bool reverse = end > 0, blink = end > 0;
	for (size_t column = 0; column < end; column++) {
		reverse &= cells[column].reverse || !glass_cell_is_lit(&cells[column]);
		blink &= cells[column].blink || !glass_cell_is_lit(&cells[column]);
	}
	json_set_bool(line, "reverse", reverse);
	json_set_bool(line, "blink", blink);
}

static void set_line(json_object *line, struct session *session, const struct display *display,
		     const struct picture *picture, unsigned row) {
	const struct glass_marquee *marquee = &picture->marquees[row];
	const struct glass_clock *clock = &picture->clock;
	if (marquee->running) {
		json_set(line, "scroll",
			 text_of(session, display, marquee->cells, marquee->length));
		json_set_string(line, "direction", marquee->rightward ? "right" : "left");
		json_set_number(line, "repeat", marquee->once);
	} else if (clock->running && row == PICTURE_ROWS - 1) {
		json_set_string(line, "clock",
				clock->has_seconds   ? "%H:%M:%S"
				: clock->twelve_hour ? "%I:%M"
						     : "%H:%M");
	} else {
		set_text(line, session, display, picture->cells[row]);
	}
}

static void send_lines(struct session *session, const struct display *display,
		       const struct picture *shown, const struct picture *picture) {
	json_object *request = json_request("show", display_name(display));
	const struct glass_marquee *top = &picture->marquees[0];
	if (top->running && top->once && glass_marquees_equal(top, &shown->marquees[0])) {
		// To send it again would start its one pass again.
		json_set_number(request, "line", 2);
		set_line(request, session, display, picture, 1);
	} else {
		json_object *lines = json_set_array(request, "lines");
		for (unsigned row = 0;
		     row < MIN(PICTURE_ROWS, display_scene(display)->abilities->rows); row++) {
			set_line(json_append_object(lines), session, display, picture, row);
		}
	}
	finish(session, request);
}

static void send_number(struct session *session, const struct display *display, const char *command,
			const char *field, unsigned value) {
	json_object *request = json_request(command, display_name(display));
	json_set_number(request, field, value);
	finish(session, request);
}

static void send_settings(struct session *session, const struct display *display,
			  const struct picture *shown, const struct picture *picture,
			  bool in_full) {
	if (in_full || picture->brightness != shown->brightness) {
		bool can_dim = display_scene(display)->abilities->can & CAN_DIM;
		send_number(session, display, "brightness", "level",
			    picture->brightness > 0 && !can_dim ? BRIGHTNESS_MAX
								: picture->brightness);
	}
	if (in_full || picture->blink_ms != shown->blink_ms) {
		send_number(session, display, "blink", "interval", picture->blink_ms);
	}
	if (in_full || picture->marks != shown->marks) {
		json_object *request = json_request("marks", display_name(display));
		json_set(request, "columns", marks_to_json(picture->marks));
		finish(session, request);
	}
}

void mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, bool in_full) {
	for (size_t i = 0; i < session->hub->display_count; i++) {
		const struct display *display = session->hub->displays[i];
		if (policy_reaches(session->policy, display_name(display))) {
			send_lines(session, display, shown, picture);
			send_settings(session, display, shown, picture, in_full);
		}
	}
}
