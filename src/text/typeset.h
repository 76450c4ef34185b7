// Text to the cells that a display will show. Only after this is its width known.
#pragma once

#include "base/warnings.h"
#include "text/cells.h"
#include "text/palette.h"

// Replaces the contents of `cells`, which are then in the order of the text: see text/bidi.h. Warns
// once of each word that needs a stand-in. Returns false if a word had to be spelled in ASCII, or a
// character has no stand-in at all.
bool typeset(struct cells *cells, const struct palette *palette, const struct text *text,
	     struct warnings *warnings);
