#include "display/waiters.h"

#define WAIT_LIMIT (5 * SECOND)

void waiters_add(struct waiters *waiters, struct waiter *waiter, unsigned parts) {
	waiter->parts = parts;
	waiter->deadline = clock_steady() + WAIT_LIMIT;
	waiter->end = NOT_WRITTEN;
	TAILQ_INSERT_TAIL(waiters, waiter, entry);
}

static void end_wait(struct waiters *waiters, struct waiter *waiter, enum wait_outcome outcome) {
	TAILQ_REMOVE(waiters, waiter, entry);
	waiter->finished(waiter, outcome);
}

void waiters_supersede(struct waiters *waiters, unsigned parts) {
	for (struct waiter *waiter = TAILQ_FIRST(waiters), *next; waiter; waiter = next) {
		next = TAILQ_NEXT(waiter, entry);
		if (waiter->parts & parts && waiter->end == NOT_WRITTEN) {
			end_wait(waiters, waiter, WAIT_SUPERSEDED);
		}
	}
}

void waiters_fail(struct waiters *waiters) {
	while (!TAILQ_EMPTY(waiters)) {
		end_wait(waiters, TAILQ_FIRST(waiters), WAIT_OFFLINE);
	}
}

usec_t waiters_advance(struct waiters *waiters, struct port *port, uint64_t frame_end, usec_t now) {
	if (port_is_offline(port)) {
		waiters_fail(waiters);
	}
	usec_t due = NEVER;
	for (struct waiter *waiter = TAILQ_FIRST(waiters), *next; waiter; waiter = next) {
		next = TAILQ_NEXT(waiter, entry);
		waiter->end = MIN(waiter->end, frame_end);
		usec_t left_at = port_left_at(port, waiter->end, now);
		if (left_at <= now || waiter->deadline <= now) {
			end_wait(waiters, waiter, left_at <= now ? WAIT_SHOWN : WAIT_TIMEOUT);
		} else {
			due = MIN(due, MIN(left_at, waiter->deadline));
		}
	}
	return due;
}
