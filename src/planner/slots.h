// Keeps the glyphs that the target needs in the unit's few slots.
#pragma once

#include "planner/shadow.h"

// Adds one step. Returns false once every glyph of the target is in a slot.
bool slots_step(struct shadow *shadow, struct buffer *out);
// Downloads a slot's glyph again, in case a power cut has erased it. It may add nothing.
void slots_restate(struct shadow *shadow, size_t slot, struct buffer *out);

// Returns how many bytes the unit may still take for glyph data, if a download lost some bytes.
size_t slots_may_swallow(const struct shadow *shadow);
