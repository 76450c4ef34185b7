// Fits a line to the display's width without ever showing a false amount. docs/protocol.md has
// the steps.
#pragma once

#include "text/typeset.h"

// Typesets a line into at most `columns` cells, in visual order, which replace the contents of
// `cells`. If `right` is empty, `left` is a text on its own. Warns of stand-ins and of what is cut.
// Returns true if nothing was cut and `left` is shown in its own script.
bool fit_line(struct cells *cells, const struct text *left, const struct text *right,
	      const struct palette *palette, unsigned columns, struct warnings *warnings);
