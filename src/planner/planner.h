// Turns the difference between the shadow and the frame into bytes. The planner hands out one short
// step at a time and commits to nothing beyond it, so a newer frame takes over at once.
#pragma once

#include "planner/shadow.h"

enum plan_result {
	PLAN_DRAWING,	 // The step draws a part of the frame.
	PLAN_REFRESHING, // The frame is drawn, and the step belongs to a refresh.
	PLAN_DONE,	 // Nothing is left to send.
};

struct planner {
	struct shadow shadow;
	enum { PLANNER_NEEDS_RESET, PLANNER_NEEDS_SETUP, PLANNER_READY } state;
	bool in_sweep;	    // Some of the wrong cells have been written, but not all.
	unsigned position;  // The cell that the sweep has reached.
	bool frame_changed; // The frame has changed since the last step.
	enum {
		REFRESH_NONE,
		REFRESH_MODES,
		REFRESH_SETTINGS,
		REFRESH_GLYPHS,
		REFRESH_MARKS,
		REFRESH_CELLS
	} refresh;
	size_t padding; // How many more bytes must go out before the refresh can count on being
			// heard.
	unsigned refresh_index;
	bool refresh_is_urgent;
};

// `profile` must outlive the planner. The first step resets the unit.
void planner_init(struct planner *planner, const struct profile *profile);
void planner_finish(struct planner *planner);

// Makes a copy of the frame and its palette the target. Returns false if they are the target
// already.
bool planner_aim(struct planner *planner, const struct frame *frame, const struct palette *palette);
// Adds the next step to `out`. The caller must send all of it, and then nothing for `*pause`.
enum plan_result planner_step(struct planner *planner, struct buffer *out, usec_t *pause);

// Resets the unit and draws everything. Call this when the unit's state is unknown.
void planner_start_over(struct planner *planner);
// Begins a refresh, which sends the modes, settings, glyphs and cells again without a reset or
// flicker. Its steps go out whenever no update is waiting.
void planner_refresh(struct planner *planner);
// Puts the refresh ahead of updates, for when a stream of them would keep it from ending.
void planner_hurry(struct planner *planner);
// Prepares the unit for someone else's bytes, such as a print job.
void planner_step_aside(struct planner *planner, struct buffer *out);
// Returns the character that the unit now shows for `code`, or U+FFFD if that is unknown.
uint32_t planner_character(const struct planner *planner, uint8_t code);
// Copies one row of the shadow to `cells`. Cells whose content is unknown come out blank.
void planner_sent_row(const struct planner *planner, unsigned row, struct cell *cells);
