// A numeric display has digits and nothing else. Tills write to it as to any other, and it shows
// the last amount on their screen.
#pragma once

#include "screen/frame.h"
#include "screen/scene.h"

// Replaces the frame's cells by the amount alone, at the end of the last row. The point has a cell
// of its own there. An amount that has too many digits, or can be read in two ways, becomes dashes.
void numeric_reduce(const struct scene *scene, struct frame *frame);
