// Finds a host's addresses without blocking: as a number, in /etc/hosts, or by DNS.
#pragma once

#include <netinet/in.h>

#include "loop/loop.h"
#include "port/endpoint.h"

enum { LOOKUP_ADDRESSES_MAX = 8 };

// The last answer. A port keeps it between its attempts to connect, which come far more often than
// a name server should be asked. A zeroed one is ready for use.
struct lookup_answer {
	struct sockaddr_in6 addresses[LOOKUP_ADDRESSES_MAX]; // or a sockaddr_in each
	size_t count;
	const char *failure; // why there is none
	usec_t expires_at;
	usec_t lifetime; // it grows while the port keeps asking
};

struct lookup;

// Brings `answer` up to date, and calls `done` once. Returns NULL if it has done so already;
// otherwise the look-up lasts until then.
struct lookup *lookup_start(struct loop *loop, const struct endpoint *endpoint,
			    struct lookup_answer *answer, void (*done)(void *context),
			    void *context);
// `done` will not be called, and the answer is that it took too long.
void lookup_cancel(struct lookup *lookup);
