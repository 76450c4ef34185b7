// The limits and traps of real units, which a driver must keep clear of.
#pragma once

#include "glass/controller.h"
#include "sim/sim.h"

struct rules {
	unsigned glyph_slots; // 0 if they are the model's.
	bool string_mode;     // After ESC Q, a CD5220 unit ignores most commands until a clear.
};

// Applies an operation if the unit would.
enum sim_verdict rules_apply(struct rules *rules, struct controller *controller,
			     const struct operation *op);
