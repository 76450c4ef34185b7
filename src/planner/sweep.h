// Which cells to write next, and how to get there in the fewest bytes.
#pragma once

#include "planner/shadow.h"

enum sweep_goal {
	SWEEP_BEGIN, // a new pass: it may start anywhere, and clear what is cheaper cleared
	SWEEP_ON,    // onward from the cursor, so that a flood of updates starves no cell
	SWEEP_HEAL,  // the doubted cells
};

// Adds one step, and moves `position`, where the pass has got to, on. False if no cell is due.
bool sweep_step(struct shadow *shadow, enum sweep_goal goal, unsigned *position,
		struct buffer *out);
