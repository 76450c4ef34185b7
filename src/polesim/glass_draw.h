// A simulated glass as text for people.
#pragma once

#include "sim/sim.h"

// Adds the glass in a box, and under it whatever a box cannot show. `styled` uses the terminal's
// own reverse, blink and underline.
void glass_draw(const struct glass *glass, bool styled, struct buffer *out);
// Adds one row of a glyph, with "#" for a lit dot.
void glass_draw_dots(const struct shape *shape, unsigned row, struct buffer *out);
void glass_draw_marquee(const struct glass_marquee *marquee, struct buffer *out);
