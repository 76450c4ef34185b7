// Starts and stops the scroll and the clock that a unit runs by itself.
#pragma once

#include "planner/shadow.h"

// Each adds at most one command, and says whether it did.

// Stops what the target no longer wants, and with `disturbed` whatever other bytes would end.
bool native_stop(struct shadow *shadow, bool disturbed, struct buffer *out);
// What must start before the cells are drawn, because it clears them.
bool native_start_early(struct shadow *shadow, struct buffer *out);
bool native_start(struct shadow *shadow, struct buffer *out);

// At the start of a refresh: repeats a stop whose loss would have left the unit deaf.
void native_restate_stop(struct shadow *shadow, struct buffer *out);
// After a silent reset they would be gone: has them started again.
void native_doubt(struct shadow *shadow);
// Whether a refresh must leave this cell alone.
bool native_guards(const struct shadow *shadow, unsigned cell);
// For a set that writes whole rows: call with the codes of the last row as it is written.
void native_keep_clock(struct shadow *shadow, uint8_t *codes);
