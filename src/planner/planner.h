// (shadow, frame) to bytes. The planner hands out one short step at a time and commits to nothing
// beyond it, so a newer frame takes over at once.
#pragma once

#include "planner/shadow.h"

enum plan_result {
	PLAN_DRAWING, // a step towards the frame
	PLAN_HEALING, // the frame is there; a step of the refresh
	PLAN_DONE,    // no bytes
};

struct planner {
	struct shadow shadow;
	enum { PLANNER_LOST, PLANNER_RESET, PLANNER_READY } state;
	bool in_pass;	   // some, but not all, of the cells that differ have been written
	unsigned position; // where the pass has got to
	bool disturbed;	   // the frame changed since a native scroll or clock began
	enum { HEAL_NONE, HEAL_MODES, HEAL_SETTINGS, HEAL_GLYPHS, HEAL_MARKS, HEAL_CELLS } heal;
	unsigned heal_index;
	bool heal_is_urgent;
};

// `profile` must outlive the planner. It begins by starting over.
void planner_init(struct planner *planner, const struct profile *profile);
void planner_finish(struct planner *planner);

// Copies both. False if that is what it aims at already.
bool planner_aim(struct planner *planner, const struct frame *frame, const struct palette *palette);
// Every byte of a step must be sent, then nothing for `*pause`.
enum plan_result planner_step(struct planner *planner, struct buffer *out, usec_t *pause);

// The unit's state is unknown: reset it and draw everything.
void planner_start_over(struct planner *planner);
// Restates everything, without a reset or flicker, whenever no update waits.
void planner_heal(struct planner *planner);
// Lets a refresh that updates keep from finishing go first.
void planner_hurry(struct planner *planner);
// Readies the unit for bytes that are not the planner's.
void planner_step_aside(struct planner *planner, struct buffer *out);
// What the unit shows for `code` now. U+FFFD if that is not known.
uint32_t planner_character(const struct planner *planner, uint8_t code);
// One row as it was last sent. What is unknown is blank.
void planner_sent_row(const struct planner *planner, unsigned row, struct cell *cells);
