// (scene, time) to frame.
#pragma once

#include "screen/scene.h"

// Returns when the frame next changes by a scroll, a clock or a blink, or NEVER. The frame's
// characters are those of `scene->palette`.
usec_t render_frame(struct scene *scene, struct moment now, struct frame *frame);

// Warns of what the given rows of one of the scene's layers lose on this display.
void render_review(struct scene *scene, const struct layer *layer, unsigned rows, struct moment now,
		   struct warnings *warnings);
