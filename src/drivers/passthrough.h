// A receipt on its way through the display, which watches it for its own select code.
#pragma once

#include "base/warnings.h"
#include "drivers/profile.h"

// Changes one dot wherever an image holds a select code, and warns. Refuses a job that holds one
// anywhere else.
bool passthrough_guard(const struct profile *profile, uint8_t *data, size_t length,
		       struct warnings *warnings, struct error *error);
// Adds what selects the display after the first `sent` bytes of a job.
void passthrough_return(const struct profile *profile, const uint8_t *data, size_t sent,
			struct buffer *out);
