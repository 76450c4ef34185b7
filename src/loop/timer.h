// A deadline on the steady clock. Tests replace timer.c to simulate time.
#pragma once

#include "base/clock.h"
#include "loop/loop.h"

struct timer {
	struct event *event;
	usec_t deadline;
	void (*fire)(void *context);
	void *context;
};

void timer_init(struct timer *timer, struct loop *loop, void (*fire)(void *context), void *context);
void timer_finish(struct timer *timer);
// NEVER cancels. A deadline that has passed fires in the loop's next turn, never inside this call.
void timer_set(struct timer *timer, usec_t deadline);
