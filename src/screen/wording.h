// Chooses the palette for a screen, and each line's wording with it: what the display can show
// depends on the page and the glyphs, and those depend on what is shown.
#pragma once

#include "screen/line.h"

// `lines` has a shallow copy of a line for each row. Each one's `text` is set to the first wording
// that the display can show whole and in its own script, if there is one. `extra` is a text that is
// about to be written, or NULL.
void wording_choose(struct line *lines, struct palette *palette, const struct abilities *abilities,
		    const struct glyphs *custom, const struct text *extra);
