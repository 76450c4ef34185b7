// The clients that wait for an update to reach the glass.
#pragma once

#include <sys/queue.h>

#include "port/port.h"

// Stands for a count of the port's bytes while the update has not been written yet.
#define NOT_WRITTEN UINT64_MAX

enum wait_outcome { WAIT_SHOWN, WAIT_SUPERSEDED, WAIT_OFFLINE, WAIT_TIMEOUT };

// Whoever waits embeds this and sets `finished`.
struct waiter {
	void (*finished)(struct waiter *waiter, enum wait_outcome outcome);
	TAILQ_ENTRY(waiter) entry;
	unsigned parts;
	usec_t deadline;
	uint64_t end; // The port's count of bytes after the update's last byte.
};

TAILQ_HEAD(waiters, waiter);

void waiters_add(struct waiters *waiters, struct waiter *waiter, unsigned parts);
// Ends the waits for any of `parts` whose update has not been written yet.
void waiters_supersede(struct waiters *waiters, unsigned parts);
void waiters_fail(struct waiters *waiters);
// Ends the waits whose update has left the port, or whose time has run out. `frame_end` is the
// port's count of bytes after the newest frame. Returns when to call again, or NEVER.
usec_t waiters_advance(struct waiters *waiters, struct port *port, uint64_t frame_end, usec_t now);
