// A sweep goes once round the glass and writes the cells that are due. This file chooses where it
// starts, and whether to clear first, so that it takes the fewest bytes.
#pragma once

#include "planner/shadow.h"

enum sweep_goal {
	SWEEP_BEGIN,	// Start at the best cell, after clearing if that is cheaper.
	SWEEP_CONTINUE, // Go on from `position`, so that a flood of updates starves no cell.
	SWEEP_REFRESH,	// Write the doubted cells instead of the wrong ones.
};

// Adds one step and advances `position`. Returns false if no cell is due.
bool sweep_step(struct shadow *shadow, enum sweep_goal goal, unsigned *position,
		struct buffer *out);
