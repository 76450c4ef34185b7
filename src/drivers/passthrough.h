// A receipt on its way through the display, which watches it for its own select code.
#pragma once

#include "base/warnings.h"
#include "drivers/profile.h"

// Changes one dot wherever an image holds a select code, and warns. Refuses a job that holds one
// anywhere else, except at its very end or right before the code that selects the printer.
bool passthrough_guard(const struct profile *profile, uint8_t *data, size_t length,
		       struct warnings *warnings, struct error *error);
// Whether the first `sent` bytes of a job end in the start of a select code.
bool passthrough_is_half_way(const struct profile *profile, const uint8_t *data, size_t sent);
// Adds what selects the display after the first `sent` bytes of a job.
void passthrough_return(const struct profile *profile, const uint8_t *data, size_t sent,
			struct buffer *out);

// A printer obeys real-time commands even while the display that is plugged into it is selected.
// This adds one dot to a glyph download wherever its columns would spell one, such as a drawer
// kick.
void passthrough_guard_glyphs(const struct profile *profile, uint8_t *download, size_t length);
