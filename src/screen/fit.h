// Fits a line to the display's width without ever showing a false amount. docs/text.md has the
// rules.
#pragma once

#include "text/typeset.h"

// Typesets a line into at most `columns` cells, which replace the contents of `cells`. If `right`
// is empty, `left` is a text on its own. Warns of stand-ins and of all that is left out. Returns
// false if a word or a number had to be cut.
bool fit_line(struct cells *cells, const struct text *left, const struct text *right,
	      const struct palette *palette, unsigned columns, struct warnings *warnings);
