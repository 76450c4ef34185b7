// Random changes to a scene: what tills send, and what they should not.
#pragma once

#include "screen/scene.h"

// Adds up to `most` pieces: words, prices, gaps, accents, other scripts, commands of every set.
void random_text(struct buffer *out, unsigned most);
void random_change(struct scene *scene, struct moment now);
