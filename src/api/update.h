// An update is one change to a display's scene, whichever protocol brought it. It is checked
// against every display that it is for, and only then applied to any of them.
#pragma once

#include <limits.h>

#include "display/display.h"

#define TEXT_MAX 1024
#define BLINK_SLOWEST_MS 12700
#define LAST_LINE UINT_MAX

// The comments name the members of `struct update` that each kind uses.
enum update_kind {
	UPDATE_SHOW,	   // lines, ttl; with `line`, the first of `lines` replaces only that line
	UPDATE_CLEAR,	   // line
	UPDATE_IDLE,	   // sets_idle_screen, lines
	UPDATE_TEST,	   // ttl
	UPDATE_BRIGHTNESS, // brightness
	UPDATE_BLINK,	   // blink_ms
	UPDATE_MARKS,	   // marks
	UPDATE_GLYPH,	   // glyph, removes
	UPDATE_WRITE,	   // text, window, line, column
	UPDATE_MODE,	   // mode
	UPDATE_CURSOR,	   // line, column, has_move, move, has_visible, visible
	UPDATE_WINDOW,	   // window, line, column, width, height, removes
};

// Lines, columns and windows count from 1. A position, a size or a `ttl` of 0 was not given.
struct update {
	enum update_kind kind;
	struct warnings *warnings; // It takes what could not be done as asked, and may be NULL.

	struct layer lines;
	size_t line_count; // It counts all that were given, even beyond what `lines` holds.
	bool sets_idle_screen;
	usec_t ttl;
	unsigned line, column, window, width, height;

	unsigned brightness, blink_ms;
	uint64_t marks; // Bit 0 is the first column.
	struct glyph glyph;
	bool removes;

	struct text text;
	enum edge_mode mode;
	enum cursor_move move;
	bool has_move, has_visible, visible;
};

// What an update did to one display, for a client that waits for the glass.
struct update_effect {
	unsigned parts;	 // The rows and screen_part values that will now be drawn.
	bool is_covered; // A timed message hides some of what the update changed.
};

void update_finish(struct update *update);
// Each of these appends to `lines`. The first takes over the texts of `line`.
void update_add_line(struct update *update, struct line line);
void update_add_text(struct update *update, const char *utf8, size_t length);
void update_add_pair(struct update *update, const char *left, const char *right);
// Like text_init, but it warns of the changes that a customer would notice.
void text_from_client(struct text *text, const char *utf8, size_t length, unsigned options,
		      struct warnings *warnings);

// Refuses what this display cannot do. Access is not checked here: see session_update.
bool update_check(const struct update *update, const struct display *display, struct error *error);
// The update must have passed update_check for this display.
struct update_effect update_apply(const struct update *update, struct display *display);

// Refuses with `unsupported` and the message "WHAT: model M LACK".
bool refuse_unsupported(const struct display *display, const char *what, const char *lack,
			struct error *error);
