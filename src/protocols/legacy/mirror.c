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
	bool is_from_a_page = false;
	for (size_t i = 0; i < count; i++) {
		unicode_add(&utf8, character_of(copy, &cells[i]));
		buffer_add_string(&utf8, cells[i].comma ? "," : cells[i].point ? "." : "");
		is_from_a_page |= cells[i].is_glyph || cells[i].code > ASCII_END;
	}
	text_init(&line->text, buffer_string(&utf8), utf8.length, 0);
	// A till that writes Hebrew or Arabic to a real unit has turned it round itself. No unit
	// takes UTF-8, so a till that sends that has not.
	if (is_from_a_page) {
		text_mark_visual(&line->text);
	}
	buffer_finish(&utf8);
}

static struct line line_of(const struct copy *copy, const struct picture *picture, unsigned index) {
	const struct picture_row *row = &picture->rows[index];
	struct line line = {.kind = LINE_TEXT};
	if (row->kind == PICTURE_CLOCK) {
		const char *format = picture->clock.has_seconds	  ? "%H:%M:%S"
				     : picture->clock.twelve_hour ? "%I:%M"
								  : "%H:%M";
		line = (struct line){LINE_CLOCK, .align = ALIGN_RIGHT};
		text_init(&line.text, format, strlen(format), 0);
		return line;
	}
	if (row->kind == PICTURE_MARQUEE) {
		line = (struct line){LINE_SCROLL, .interval_ms = SCROLL_DEFAULT_MS,
				     .rightward = row->rightward, .repeat = row->once};
	}
	set_text(&line, copy, row->cells, row->length);
	// Attributes go by the line here, so a line has those that all its lit cells have.
	line.reverse = line.blink = row->kind == PICTURE_TEXT && row->length > 0;
	for (size_t i = 0; i < row->length; i++) {
		line.reverse &= row->cells[i].reverse || !glass_cell_is_lit(&row->cells[i]);
		line.blink &= row->cells[i].blink || !glass_cell_is_lit(&row->cells[i]);
	}
	return line;
}

static void send_rows(const struct copy *copy, const struct picture *shown,
		      const struct picture *picture) {
	unsigned rows = MIN(picture->row_count, display_scene(copy->display)->abilities->rows);
	// To send a marquee that runs once again would start its one pass again.
	if (picture->rows[0].once && picture_rows_equal(&picture->rows[0], &shown->rows[0])) {
		for (unsigned row = 1; row < rows; row++) {
			struct update update = {UPDATE_SHOW, .line = row + 1};
			update_add_line(&update, line_of(copy, picture, row));
			send_update(copy, &update);
		}
		return;
	}
	struct update update = {.kind = UPDATE_SHOW};
	for (unsigned row = 0; row < rows; row++) {
		update_add_line(&update, line_of(copy, picture, row));
	}
	send_update(copy, &update);
}

static void send_settings(const struct copy *copy, const struct picture *shown,
			  const struct picture *picture, unsigned stated) {
	const struct scene *scene = display_scene(copy->display);
	unsigned level = scene->brightness;
	if (stated & STATED_BRIGHTNESS || picture->brightness != shown->brightness) {
		bool can_dim = scene->abilities->can & CAN_DIM;
		level = picture->brightness > 0 && !can_dim ? BRIGHTNESS_MAX : picture->brightness;
	} else if (stated & STATED_USUAL_BRIGHTNESS) {
		level = display_settings(copy->display)->brightness;
	}
	if (level != scene->brightness) {
		send_update(copy, &(struct update){UPDATE_BRIGHTNESS, .brightness = level});
	}
	if ((stated & STATED_BLINK ? scene->blink_ms : shown->blink_ms) != picture->blink_ms) {
		send_update(copy, &(struct update){UPDATE_BLINK, .blink_ms = picture->blink_ms});
	}
	if ((stated & STATED_MARKS ? scene->marks : shown->marks) != picture->marks) {
		send_update(copy, &(struct update){UPDATE_MARKS, .marks = picture->marks});
	}
}

bool mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, unsigned stated, struct error *claim) {
	bool is_claimed = false, has_rows = stated & STATED_ROWS;
	for (unsigned row = 0; row < picture->row_count; row++) {
		has_rows |= !picture_rows_equal(&picture->rows[row], &shown->rows[row]);
	}
	for (size_t i = 0; i < session->hub->display_count; i++) {
		struct copy copy = {session, session->hub->displays[i], claim, &is_claimed};
		if (display_is_running(copy.display) &&
		    policy_reaches(session->policy, display_name(copy.display))) {
			if (has_rows) {
				send_rows(&copy, shown, picture);
			}
			send_settings(&copy, shown, picture, stated);
		}
	}
	return !is_claimed;
}
