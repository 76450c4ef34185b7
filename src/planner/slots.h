// Keeps the glyphs that the target needs in the unit's few slots.
#pragma once

#include "planner/shadow.h"

// Adds one step. False once every cell of the target has its code.
bool slots_step(struct shadow *shadow, struct buffer *out);
// Downloads a slot's glyph again, as after a power cut. It may add nothing.
void slots_restate(struct shadow *shadow, size_t slot, struct buffer *out);
