// The shadow is what poled believes is on the glass. Each function here adds the bytes of one
// change to `out` and records that change, so the shadow cannot drift from what was sent.
#pragma once

#include "planner/look.h"
#include "planner/routes.h"

#define SETTING_UNKNOWN UINT32_MAX
#define SLOT_EMPTY ((look_t)0)

// What the glass should show.
struct target {
	struct frame frame;
	struct palette palette;
	look_t looks[CELLS_MAX];
};

struct shadow {
	const struct profile *profile;
	struct routes routes;
	struct target target;

	look_t looks[CELLS_MAX];
	bool doubted[CELLS_MAX]; // The refresh has yet to write these cells again.
	unsigned cursor;	 // A cell, or `routes.unknown`.
	unsigned settings[SETTING_COUNT];
	size_t page; // The index of the page that is selected, or is about to be.
	uint64_t marks, marks_doubted;
	look_t slots[GLYPH_SLOTS_MAX]; // The glyph that each slot holds.
	// A refresh covers only the slots that were ever used. A reset does not forget them,
	// because the reset itself may be lost on the cable.
	uint32_t slots_used;
	bool number_doubted; // A numeric display may still be waiting for the end of its last
			     // number.
	usec_t pause;	     // How long the unit needs after the step that is being made.
	struct marquee marquee;
	bool marquee_doubted; // The marquee must be started again.
	bool stop_doubted;    // The next refresh must repeat the command that stopped it.
	struct native_clock clock;
};

// Adds nothing, and returns false, if the unit lacks the setting or has that value already.
bool shadow_set(struct shadow *shadow, enum setting setting, unsigned value, struct buffer *out);
bool shadow_select_page(struct shadow *shadow, size_t page, struct buffer *out);
void shadow_move(struct shadow *shadow, unsigned cell, struct buffer *out);
// Moves the cursor to `cell` and writes `look` there. A glyph must be in a slot already.
void shadow_write(struct shadow *shadow, unsigned cell, look_t look, struct buffer *out);

// Returns the code that shows `look` with the present page and glyphs, or 0 if there is none.
uint8_t shadow_code(const struct shadow *shadow, look_t look);
// Records, without adding bytes, that another command has changed these cells.
void shadow_fill(struct shadow *shadow, unsigned first, unsigned count, look_t look);
