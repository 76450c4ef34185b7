#include "protocols/legacy/mirror.h"

#include <string.h>

#include "base/log.h"

// A till's own glyph goes by a private-use character.
#define GLYPH_BASE 0xe000

// The copying of one picture to one display.
struct copy {
	struct session *session;
	const struct display *display;
	struct error *claim;
	bool *is_claimed;
};

static void send_update(const struct copy *copy, struct update *update) {
	struct error error;
	if (!session_update(copy->session, copy->display, update, &error)) {
		log_debug(display_name(copy->display), "legacy input: %s", error.message);
		if (error.code == ERROR_CLAIMED) {
			*copy->claim = error;
			*copy->is_claimed = true;
		}
	}
	update_finish(update);
}

// A glyph that is also in our font goes by its character, which every display can spell.
static uint32_t character_of(const struct copy *copy, const struct glass_cell *cell) {
	if (!cell->is_glyph) {
		return cell->ch;
	}
	struct glyph glyph;
	for (size_t i = 0; font_at(i, &glyph.ch, &glyph.shape); i++) {
		if (memcmp(&glyph.shape, &cell->shape, sizeof(glyph.shape)) == 0) {
			return glyph.ch;
		}
	}
	glyph = (struct glyph){.ch = GLYPH_BASE + cell->code, .shape = cell->shape};
	send_update(copy, &(struct update){UPDATE_GLYPH, .glyph = glyph});
	return glyph.ch;
}

static void set_text(struct line *line, const struct copy *copy, const struct glass_cell *cells,
		     size_t count) {
	struct buffer utf8 = {0};
	for (size_t i = 0; i < count; i++) {
		unicode_add(&utf8, character_of(copy, &cells[i]));
		buffer_add_string(&utf8, cells[i].comma ? "," : cells[i].point ? "." : "");
	}
	text_init(&line->text, buffer_string(&utf8), utf8.length, 0);
	buffer_finish(&utf8);
}

static struct line line_of(const struct copy *copy, const struct picture *picture, unsigned row) {
	const struct glass_marquee *marquee = &picture->marquees[row];
	const struct glass_clock *clock = &picture->clock;
	const struct glass_cell *cells = picture->cells[row];
	struct line line = {.kind = LINE_TEXT};
	if (marquee->running) {
		line = (struct line){LINE_SCROLL, .interval_ms = SCROLL_DEFAULT_MS,
				     .rightward = marquee->rightward, .repeat = marquee->once};
		set_text(&line, copy, marquee->cells, marquee->length);
		return line;
	}
	if (clock->running && row == PICTURE_ROWS - 1) {
		const char *format = clock->has_seconds	  ? "%H:%M:%S"
				     : clock->twelve_hour ? "%I:%M"
							  : "%H:%M";
		line = (struct line){LINE_CLOCK, .align = ALIGN_RIGHT};
		text_init(&line.text, format, strlen(format), 0);
		return line;
	}
	size_t end = PICTURE_COLUMNS;
	while (end > 0 && !glass_cell_is_lit(&cells[end - 1])) {
		end--;
	}
	set_text(&line, copy, cells, end);
	// Attributes go by the line here, so a line has those that all its lit cells have.
	line.reverse = line.blink = end > 0;
	for (size_t column = 0; column < end; column++) {
		line.reverse &= cells[column].reverse || !glass_cell_is_lit(&cells[column]);
		line.blink &= cells[column].blink || !glass_cell_is_lit(&cells[column]);
	}
	return line;
}

static void send_lines(const struct copy *copy, const struct picture *shown,
		       const struct picture *picture) {
	struct update update = {.kind = UPDATE_SHOW};
	const struct glass_marquee *top = &picture->marquees[0];
	if (top->running && top->once && glass_marquees_equal(top, &shown->marquees[0])) {
		// To send it again would start its one pass again.
		update.line = 2;
		update_add_line(&update, line_of(copy, picture, 1));
	} else {
		unsigned rows = MIN(PICTURE_ROWS, display_scene(copy->display)->abilities->rows);
		for (unsigned row = 0; row < rows; row++) {
			update_add_line(&update, line_of(copy, picture, row));
		}
	}
	send_update(copy, &update);
}

static void send_settings(const struct copy *copy, const struct picture *shown,
			  const struct picture *picture, bool in_full) {
	if (in_full || picture->brightness != shown->brightness) {
		bool can_dim = display_scene(copy->display)->abilities->can & CAN_DIM;
		unsigned level =
			picture->brightness > 0 && !can_dim ? BRIGHTNESS_MAX : picture->brightness;
		send_update(copy, &(struct update){UPDATE_BRIGHTNESS, .brightness = level});
	}
	if (in_full || picture->blink_ms != shown->blink_ms) {
		send_update(copy, &(struct update){UPDATE_BLINK, .blink_ms = picture->blink_ms});
	}
	if (in_full || picture->marks != shown->marks) {
		send_update(copy, &(struct update){UPDATE_MARKS, .marks = picture->marks});
	}
}

bool mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, bool in_full, struct error *claim) {
	bool is_claimed = false;
	for (size_t i = 0; i < session->hub->display_count; i++) {
		struct copy copy = {session, session->hub->displays[i], claim, &is_claimed};
		if (policy_reaches(session->policy, display_name(copy.display))) {
			send_lines(&copy, shown, picture);
			send_settings(&copy, shown, picture, in_full);
		}
	}
	return !is_claimed;
}
