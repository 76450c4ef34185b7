// A display's counters, as both `status` and the metrics report them.
#pragma once

#include "display/display.h"

enum counter {
	COUNTER_BYTES,
	COUNTER_BYTES_RECEIVED,
	COUNTER_RECONNECTS,
	COUNTER_BLOCKED, // This one is a duration, in microseconds.
	COUNTER_UPDATES,
	COUNTER_FRAMES_DRAWN,
	COUNTER_FRAMES_SUPERSEDED,
	COUNTER_REFRESHES,
	COUNTER_JOBS_DONE,
	COUNTER_JOBS_FAILED,
	COUNTER_LEGACY_SKIPPED,
	COUNTER_COUNT,
};

struct counter_names {
	const char *member; // Its name in `status`.
	const char *metric, *help;
};

extern const struct counter_names counter_names[COUNTER_COUNT];

uint64_t counter_value(const struct display *display, enum counter counter);
