// Starts and stops the scroll and the clock that a unit runs by itself.
#pragma once

#include "drivers/shadow.h"

// Each adds at most one command, and says whether it did.

// Stops what the target no longer wants, and with `disturbed` whatever other bytes would end.
bool native_stop(struct shadow *shadow, bool disturbed, struct buffer *out);
// What must start before the cells are drawn, because it clears them.
bool native_start_early(struct shadow *shadow, struct buffer *out);
bool native_start(struct shadow *shadow, struct buffer *out);
// After a silent reset they would be gone: has them started again.
void native_doubt(struct shadow *shadow);
