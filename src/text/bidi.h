// A display draws its cells from left to right, so Hebrew and Arabic must be sent in that order.
#pragma once

#include "text/cells.h"
#include "text/palette.h"

// Puts the cells, which were typeset from `text`, into visual order by the Unicode bidirectional
// algorithm. It departs from that to keep each number whole and forwards, and padding in its place.
// Returns true if the text as a whole reads from right to left. Each cell keeps its origin.
bool bidi_reorder(struct cells *cells, const struct text *text, const struct palette *palette);
