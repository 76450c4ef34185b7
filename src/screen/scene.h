// All that clients have asked of one display. Three layers make the glass: the idle screen, the
// main screen, and a timed message on top.
#pragma once

#include "screen/line.h"
#include "screen/terminal.h"

#define CUSTOM_GLYPHS_MAX 256
#define ALL_ROWS ((1U << ROWS_MAX) - 1)

// A zeroed layer is blank.
struct layer {
	struct line lines[ROWS_MAX];
};

// The fields from `brightness` on may be set directly.
struct scene {
	const struct abilities *abilities;
	struct layer idle, main, message;
	bool is_idle;
	usec_t message_until[ROWS_MAX]; // 0 for a row with no timed message
	usec_t last_update;
	uint64_t revision; // names the main screen that a client last set; 0 once it is gone
	uint64_t restored_revision; // that of the main screen that came from the state file
	struct glyphs glyphs;
	// The visible lines, typeset. They are made anew when `stale` is set. It stays set while a
	// word is postponed.
	bool stale;
	struct palette palette;
	struct typeset_line typeset[ROWS_MAX];

	unsigned brightness;
	unsigned blink_ms;
	usec_t blink_started;
	uint64_t marks;
	usec_t idle_after; // 0 for never
	struct terminal terminal;
};

void layer_copy(struct layer *copy, const struct layer *layer);
void layer_finish(struct layer *layer);
bool layer_equal(const struct layer *a, const struct layer *b);

// `abilities` must outlive the scene.
void scene_init(struct scene *scene, const struct abilities *abilities);
void scene_finish(struct scene *scene);
// Call after `abilities` changed. What no longer fits is forgotten, and a line that the unit can no
// longer run is left to the daemon.
void scene_adapt(struct scene *scene, const struct abilities *before);
// Prepares the last frame before poled stops. It ends timed messages and blinking, because nothing
// would be left to end the one or to light the other again.
void scene_freeze(struct scene *scene);

// These copy the lines of `layer` whose bits are set in `rows`.
void scene_show(struct scene *scene, const struct layer *layer, unsigned rows, usec_t now);
void scene_show_message(struct scene *scene, const struct layer *layer, unsigned rows, usec_t now,
			usec_t until);
// Blanks the rows of the main screen, and takes any message off them.
void scene_clear(struct scene *scene, unsigned rows, usec_t now);
void scene_set_idle(struct scene *scene, const struct layer *layer, usec_t now);
// Also forgets the main screen: the last customer's total must not come back.
void scene_go_idle(struct scene *scene, usec_t now);

// These work on the main screen at the terminal's cursor. They return the rows that they changed.
// A scroll or a clock in such a row becomes plain text.
unsigned scene_write(struct scene *scene, const struct text *text, struct moment now,
		     struct warnings *warnings);
unsigned scene_move_cursor(struct scene *scene, enum cursor_move move, struct moment now);

// A NULL shape gives the character its usual look again. The caller checks CUSTOM_GLYPHS_MAX.
void scene_set_glyph(struct scene *scene, uint32_t ch, const struct shape *shape);

// Lets timed messages and `idle_after` run out. Returns when that next happens, or NEVER.
usec_t scene_advance(struct scene *scene, usec_t now);
// The rows that a timed message covers.
unsigned scene_covered_rows(const struct scene *scene);
const struct line *scene_visible_line(const struct scene *scene, unsigned row);
