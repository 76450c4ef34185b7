// Makes the frame that a scene shows at a given time.
#pragma once

#include "screen/scene.h"

// Returns when the frame next changes by a scroll, a clock or a blink, or NEVER. The frame's
// characters are those of `scene->palette`.
usec_t render_frame(struct scene *scene, struct moment now, struct frame *frame);

// Adds a warning for each thing in these rows that the display cannot show as asked. `layer` must
// be one of the scene's.
void render_review(struct scene *scene, const struct layer *layer, unsigned rows, struct moment now,
		   struct warnings *warnings);
