// One attempt to connect to HOST:PORT: each of its addresses in turn, within time limits.
#pragma once

#include "loop/timer.h"
#include "port/lookup.h"
#include "port/transport.h"

struct dial {
	struct transport_host *host;
	// `fd` is a connected, non-blocking socket to keep, or else -1 with a trouble.
	void (*done)(struct dial *dial, int fd, const struct trouble *trouble);
	struct timer timer;
	struct lookup *lookup;
	size_t tried;		// of the addresses
	struct event *writable; // while a socket is connecting
};

// Calls `done` once, never inside this call. It must not finish the dial.
void dial_init(struct dial *dial, struct transport_host *host,
	       void (*done)(struct dial *dial, int fd, const struct trouble *trouble));
void dial_finish(struct dial *dial);
