// Starts and stops the scroll and the clock that a unit runs by itself.
#pragma once

#include "planner/shadow.h"

// Each of these three adds at most one command, and returns whether it did.

// Stops a scroll or clock that the target no longer has. If other `bytes_follow`, it also stops one
// that those bytes would end.
bool native_stop(struct shadow *shadow, bool bytes_follow, struct buffer *out);
// Starts a clock that clears the glass, and so must come before the cells are drawn.
bool native_start_early(struct shadow *shadow, struct buffer *out);
// Starts any other scroll or clock. Call it once the cells are drawn.
bool native_start(struct shadow *shadow, struct buffer *out);

// Repeats the last stop command, on a unit that ignores all other commands if it missed that one.
// A refresh begins with this.
void native_restate_stop(struct shadow *shadow, struct buffer *out);
// Has the scroll and the clock started again, in case a power cut has ended them.
void native_doubt(struct shadow *shadow);
// Returns whether writing this cell would end the scroll or the clock.
bool native_protects(const struct shadow *shadow, unsigned cell);
// Puts the time into `codes`, the last row, when a set that writes whole rows is about to send it.
void native_keep_clock(struct shadow *shadow, uint8_t *codes);
