#include "display/display_private.h"

#define WAIT_LIMIT (5 * SECOND)
#define NOT_WRITTEN UINT64_MAX

void display_wait(struct display *display, struct waiter *waiter, unsigned parts) {
	waiter->parts = parts;
	waiter->deadline = clock_steady() + WAIT_LIMIT;
	waiter->end = NOT_WRITTEN;
	TAILQ_INSERT_TAIL(&display->waiters, waiter, entry);
	display_wake(display);
}

void display_forget_waiter(struct display *display, struct waiter *waiter) {
	TAILQ_REMOVE(&display->waiters, waiter, entry);
}

static void finish(struct display *display, struct waiter *waiter, enum wait_outcome outcome) {
	display_forget_waiter(display, waiter);
	waiter->finished(waiter, outcome);
}

void waiters_supersede(struct display *display, unsigned parts) {
	for (struct waiter *waiter = TAILQ_FIRST(&display->waiters), *next; waiter; waiter = next) {
		next = TAILQ_NEXT(waiter, entry);
		if (waiter->parts & parts && waiter->end == NOT_WRITTEN) {
			finish(display, waiter, WAIT_SUPERSEDED);
		}
	}
}

void waiters_fail(struct display *display) {
	while (!TAILQ_EMPTY(&display->waiters)) {
		finish(display, TAILQ_FIRST(&display->waiters), WAIT_OFFLINE);
	}
}

usec_t waiters_advance(struct display *display, usec_t now) {
	if (display->port.state == PORT_ABSENT) {
		waiters_fail(display);
	}
	usec_t due = NEVER;
	for (struct waiter *waiter = TAILQ_FIRST(&display->waiters), *next; waiter; waiter = next) {
		next = TAILQ_NEXT(waiter, entry);
		if (waiter->end == NOT_WRITTEN && display->drawn && !display->touched) {
			waiter->end = display->drawn_end;
		}
		usec_t left_at = port_left_at(&display->port, waiter->end, now);
		if (left_at <= now || waiter->deadline <= now) {
			finish(display, waiter, left_at <= now ? WAIT_SHOWN : WAIT_TIMEOUT);
		} else {
			due = MIN(due, MIN(left_at, waiter->deadline));
		}
	}
	return due;
}
