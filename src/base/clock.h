// Time, in microseconds. Tests simulate it by linking their own versions of these functions.
#pragma once

#include <stdint.h>
#include <sys/time.h>

typedef int64_t usec_t;

#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)
#define NEVER INT64_MAX

struct moment {
	usec_t steady; // is never set, so deadlines use it
	usec_t wall;   // counts from 1970, and is for showing the time
};

usec_t clock_steady(void);
usec_t clock_wall(void);

// The members of a timeval have only 32 bits on some machines, so a duration is capped at 68 years.
static inline struct timeval duration_to_timeval(usec_t duration) {
	usec_t seconds = duration / SECOND;
	return (struct timeval){.tv_sec = seconds < INT32_MAX ? (int32_t)seconds : INT32_MAX,
				.tv_usec = (int32_t)(duration % SECOND)};
}

static inline struct moment clock_now(void) {
	return (struct moment){clock_steady(), clock_wall()};
}
