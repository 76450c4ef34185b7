// What the unit is believed to show, beside what it should. Each call here adds the bytes of one
// change to `out` and records it, so the two cannot drift apart.
#pragma once

#include "drivers/look.h"
#include "planner/routes.h"

#define SETTING_UNKNOWN UINT32_MAX
#define SLOT_EMPTY ((look_t)0)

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
	bool doubted[CELLS_MAX]; // to be written again when nothing else waits
	unsigned cursor;	 // a position of `routes`
	unsigned settings[SETTING_COUNT];
	size_t page; // of the repertoire: the one selected, or the one to select
	uint64_t marks, marks_doubted;
	look_t slots[GLYPH_SLOTS_MAX];
	// What was ever used. A refresh covers no more, and a reset, which may be lost, no less.
	uint32_t slots_used;
	bool marks_used;
	struct marquee marquee;
	bool marquee_doubted, stop_doubted;
	struct native_clock clock;
};

// Adds nothing, and returns false, if the unit lacks the setting or has that value already.
bool shadow_set(struct shadow *shadow, enum setting setting, unsigned value, struct buffer *out);
bool shadow_select_page(struct shadow *shadow, size_t page, struct buffer *out);
void shadow_move(struct shadow *shadow, unsigned cell, struct buffer *out);
// Moves there and writes it. A glyph must be in a slot already.
void shadow_write(struct shadow *shadow, unsigned cell, look_t look, struct buffer *out);

// The code that shows `look` on the page that is selected, or 0.
uint8_t shadow_code(const struct shadow *shadow, look_t look);
// Records a change that some other command made.
void shadow_fill(struct shadow *shadow, unsigned first, unsigned count, look_t look);
