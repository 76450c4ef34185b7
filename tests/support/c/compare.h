// A frame against a simulated glass, worked out without the planner's help.
#pragma once

#include "drivers/profile.h"
#include "sim/sim.h"

bool cell_is_shown(struct cell cell, const struct palette *palette, const struct glass_cell *shown);
// NULL if the glass shows the frame, else the first thing that differs.
const char *glass_difference(const struct glass *glass, const struct frame *frame,
			     const struct palette *palette, const struct profile *profile);
// Prints both, for a test that is about to fail.
void print_difference(const struct glass *glass, const struct frame *frame);
