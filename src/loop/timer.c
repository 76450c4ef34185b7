#include "loop/timer.h"

#include <event2/event.h>

#include "base/alloc.h"

static void on_timeout(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct timer *timer = context;
	timer->deadline = NEVER;
	timer->fire(timer->context);
}

void timer_init(struct timer *timer, struct loop *loop, void (*fire)(void *context),
		void *context) {
	*timer = (struct timer){
		.event = alloc_check(evtimer_new(loop->base, on_timeout, timer)),
		.deadline = NEVER,
		.fire = fire,
		.context = context,
	};
}

void timer_finish(struct timer *timer) {
	event_free(timer->event);
}

void timer_set(struct timer *timer, usec_t deadline) {
	if (deadline == timer->deadline) {
		return;
	}
	timer->deadline = deadline;
	if (deadline == NEVER) {
		evtimer_del(timer->event);
		return;
	}
	usec_t delay = deadline - clock_steady();
	struct timeval timeout = duration_to_timeval(MAX(delay, 0));
	evtimer_add(timer->event, &timeout);
}
