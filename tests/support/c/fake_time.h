// Simulated time. A test that links this gets it in place of base/clock.c, loop/timer.c and
// loop/task.c.
#pragma once

#include <stdbool.h>

#include "base/clock.h"

// Fires every timer that comes due on the way, in order.
void fake_time_pass(usec_t duration);
// Likewise, but stops after the first timer that makes `condition` true. False if none did.
bool fake_time_pass_until(bool (*condition)(void *context), void *context, usec_t limit);
// Steps the wall clock alone, as an admin or NTP does.
void fake_time_set_wall(usec_t wall);
uint64_t fake_time_wakeups(void);
// How long the tasks started from now on take; at first, no time. Their work is done at the end.
void fake_time_set_task_duration(usec_t duration);
