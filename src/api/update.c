#include "api/update.h"

#include <string.h>

#include "api/terminal_update.h"
#include "screen/render.h"

#define BLINK_FASTEST_MS 50
// The test pattern shows the end of a longer name, so that the driver has room.
#define TEST_NAME_MAX 9

void update_finish(struct update *update) {
	layer_finish(&update->lines);
	text_finish(&update->text);
}

void text_from_client(struct text *text, const char *utf8, size_t length, unsigned options,
		      struct warnings *warnings) {
	unsigned changes = text_init(text, utf8, length, options);
	if (changes & TEXT_HAD_CONTROLS) {
		warnings_add(warnings, "control characters were replaced by spaces");
	}
	if (changes & TEXT_HAD_CLUSTERS) {
		warnings_add(warnings,
			     "a character was replaced by its base, without its combining marks");
	}
}

void update_add_line(struct update *update, struct line line) {
	if (update->line_count < ROWS_MAX) {
		update->lines.lines[update->line_count] = line;
	} else {
		line_finish(&line);
	}
	update->line_count++;
}

void update_add_text(struct update *update, const char *utf8, size_t length) {
	struct line line = {.kind = LINE_TEXT};
	text_from_client(&line.text, utf8, length, 0, update->warnings);
	update_add_line(update, line);
}

void update_add_pair(struct update *update, const char *left, const char *right) {
	struct line line = {.kind = LINE_PAIR};
	text_from_client(&line.text, left, strlen(left), 0, update->warnings);
	text_from_client(&line.right, right, strlen(right), 0, update->warnings);
	update_add_line(update, line);
}

bool refuse_unsupported(const struct display *display, const char *what, const char *lack,
			struct error *error) {
	return error_refuse(error, ERROR_UNSUPPORTED, "%s: model %s %s", what,
			    display_profile(display)->abilities.name, lack);
}

// The one line that an update is for, counted from 1, or 0 if it is for the whole screen.
static unsigned single_line(const struct update *update, const struct abilities *abilities) {
	return update->line == LAST_LINE ? abilities->rows : update->line;
}

static bool check_lines(const struct update *update, const struct abilities *abilities,
			struct error *error) {
	unsigned single = single_line(update, abilities);
	if (single) {
		return position_check("line", single, abilities->rows, error) &&
		       line_check(&update->lines.lines[0], single - 1, abilities, error);
	}
	if (update->line_count > abilities->rows) {
		return error_set(error, "lines: the display has %u, got %zu", abilities->rows,
				 update->line_count);
	}
	for (unsigned row = 0; row < update->line_count; row++) {
		const struct line *line = &update->lines.lines[row];
		if (MAX(line->text.length, line->right.length) > TEXT_MAX) {
			return error_refuse(error, ERROR_TOO_LARGE,
					    "line %u: at most %d characters", row + 1, TEXT_MAX);
		}
		if (!line_check(line, row, abilities, error)) {
			return error_prefix(error, "line %u", row + 1);
		}
	}
	return true;
}

static bool check_brightness(unsigned level, const struct display *display, struct error *error) {
	const struct scene *scene = display_scene(display);
	// A unit that cannot dim is at full brightness, and that is also the way back from 0.
	bool relights = scene->brightness == 0 && level == BRIGHTNESS_MAX;
	return level == 0 || relights || scene->abilities->can & CAN_DIM ||
	       refuse_unsupported(display, "level",
				  "cannot dim: 0 darkens it, and 4 only lights it again", error);
}

static bool check_blink(unsigned interval, struct error *error) {
	return interval == 0 || (interval >= BLINK_FASTEST_MS && interval <= BLINK_SLOWEST_MS) ||
	       error_set(error, "interval: expected 0, or %d to %d, got %u", BLINK_FASTEST_MS,
			 BLINK_SLOWEST_MS, interval);
}

static bool check_marks(uint64_t marks, const struct display *display, struct error *error) {
	const struct abilities *abilities = &display_profile(display)->abilities;
	if (!(abilities->can & CAN_MARK)) {
		return refuse_unsupported(display, "marks", "has no annunciators", error);
	}
	unsigned last_column = marks ? 64 - (unsigned)__builtin_clzll(marks) : 0;
	return position_check("columns", last_column, abilities_mark_count(abilities), error);
}

static bool check_glyph(const struct update *update, const struct display *display,
			struct error *error) {
	const struct profile *profile = display_profile(display);
	const struct glyphs *glyphs = &display_scene(display)->glyphs;
	if (profile->abilities.repertoire.glyph_slots == 0) {
		const char *lack = profile->driver->define_glyphs
					   ? "has no glyphs unless the configuration sets glyphs"
					   : "has no glyphs";
		return refuse_unsupported(display, "glyph", lack, error);
	}
	return update->removes || glyphs->count < CUSTOM_GLYPHS_MAX ||
	       glyphs_find(glyphs, update->glyph.ch) ||
	       error_refuse(error, ERROR_TOO_LARGE, "char: a display keeps at most %d glyphs",
			    CUSTOM_GLYPHS_MAX);
}

bool update_check(const struct update *update, const struct display *display, struct error *error) {
	const struct scene *scene = display_scene(display);
	switch (update->kind) {
	case UPDATE_SHOW:
	case UPDATE_CLEAR:
	case UPDATE_IDLE:
	case UPDATE_TEST:
		return check_lines(update, scene->abilities, error);
	case UPDATE_BRIGHTNESS:
		return check_brightness(update->brightness, display, error);
	case UPDATE_BLINK:
		return check_blink(update->blink_ms, error);
	case UPDATE_MARKS:
		return check_marks(update->marks, display, error);
	case UPDATE_GLYPH:
		return check_glyph(update, display, error);
	default:
		return terminal_update_check(update, scene, error);
	}
}

// Puts the rows on the main screen or, if the update has a `ttl`, on top of it.
static void show_rows(const struct update *update, struct scene *scene, const struct layer *layer,
		      unsigned rows) {
	struct moment now = clock_now();
	if (update->ttl) {
		scene_show_message(scene, layer, rows, now.steady, now.steady + update->ttl);
	} else {
		scene_show(scene, layer, rows, now.steady);
	}
	render_review(scene, update->ttl ? &scene->message : &scene->main, rows, now,
		      update->warnings);
}

static void go_idle(const struct update *update, struct scene *scene) {
	struct moment now = clock_now();
	scene_go_idle(scene, now.steady);
	if (update->sets_idle_screen) {
		scene_set_idle(scene, &update->lines, now.steady);
		render_review(scene, &scene->idle, ALL_ROWS, now, update->warnings);
	}
}

// The glass has "#lane1 epson      F#" over "#9600 äéñçł     $£€#". What is most useful comes first
// in each row, because a row that is too long loses the end of its left part.
static void make_test_pattern(struct update *pattern, const struct display *display) {
	const struct abilities *abilities = &display_profile(display)->abilities;
	const char *name = display_name(display), *driver = display_profile(display)->driver->name;
	const struct port_settings *port = &display_settings(display)->port;
	struct buffer top = {0}, corner = {0}, rate = {0}, bottom = {0};
	buffer_add_format(&top, "#%s %s", name + strlen(name) - MIN(strlen(name), TEST_NAME_MAX),
			  driver);
	if (abilities->repertoire.glyph_slots > 0) {
		unicode_add(&corner, TEST_GLYPH);
	}
	buffer_add_string(&corner, "#");
	buffer_add_format(&rate, port->kind->is_usb ? "USB" : "%u", port->baud);
	buffer_add_format(&bottom, "#%s äéñçł", buffer_string(&rate));

	if (abilities->digits) {
		update_add_pair(pattern, driver, buffer_string(&rate));
	} else {
		update_add_pair(pattern, buffer_string(&top), buffer_string(&corner));
		pattern->line_count = MAX(abilities->rows - 1, 1);
		update_add_pair(pattern, buffer_string(&bottom), "$£€#");
	}
	buffer_finish(&top);
	buffer_finish(&corner);
	buffer_finish(&rate);
	buffer_finish(&bottom);
}

static void show_test_pattern(const struct update *update, const struct display *display) {
	struct update pattern = {0};
	make_test_pattern(&pattern, display);
	show_rows(update, display_scene(display), &pattern.lines, ALL_ROWS);
	update_finish(&pattern);
}

// Returns the rows and screen_part values that it changed.
static unsigned change_scene(const struct update *update, const struct display *display) {
	struct scene *scene = display_scene(display);
	unsigned single = single_line(update, scene->abilities);
	unsigned rows = single ? 1U << (single - 1) : ALL_ROWS;
	struct layer layer = update->lines; // This copy only borrows the texts.
	switch (update->kind) {
	case UPDATE_SHOW:
		if (single) {
			layer.lines[single - 1] = update->lines.lines[0];
		}
		show_rows(update, scene, &layer, rows);
		return rows;
	case UPDATE_CLEAR:
		scene_clear(scene, rows, clock_steady());
		return rows;
	case UPDATE_IDLE:
		go_idle(update, scene);
		return ALL_ROWS;
	case UPDATE_TEST:
		show_test_pattern(update, display);
		return ALL_ROWS;
	case UPDATE_BRIGHTNESS:
		scene->brightness = update->brightness;
		return PART_BRIGHTNESS;
	case UPDATE_BLINK:
		scene->blink_ms = update->blink_ms;
		scene->blink_started = clock_steady();
		return PART_BLINK;
	case UPDATE_MARKS:
		scene->marks = update->marks;
		return PART_MARKS;
	case UPDATE_GLYPH:
		scene_set_glyph(scene, update->glyph.ch,
				update->removes ? NULL : &update->glyph.shape);
		return 0;
	default:
		return terminal_update_apply(update, scene);
	}
}

struct update_effect update_apply(const struct update *update, struct display *display) {
	struct scene *scene = display_scene(display);
	unsigned changed = change_scene(update, display);
	unsigned off_glass = ALL_ROWS & ALL_ROWS << scene->abilities->rows;
	// What lies under a timed message neither reaches the glass now nor supersedes the message.
	unsigned covered = update->ttl ? 0 : changed & scene_covered_rows(scene);
	unsigned visible = changed & ~off_glass & ~covered;
	// Writing and moving the cursor add to the screen, so they supersede no earlier update.
	bool adds = update->kind == UPDATE_WRITE || update->kind == UPDATE_CURSOR;
	display_touch(display, adds ? 0 : visible);

	struct display_status status = display_get_status(display);
	bool is_message = update->ttl || update->kind == UPDATE_TEST;
	if (changed & ALL_ROWS && !is_message && !scene->is_idle) {
		scene->revision = status.counters.updates;
	}
	if (status.is_offline) {
		warnings_add(update->warnings, "the display is absent: %s", status.reason);
	}
	return (struct update_effect){visible, covered != 0};
}
