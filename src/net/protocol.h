// What a listener speaks.
#pragma once

#include "api/policy.h"
#include "base/buffer.h"
#include "base/error.h"

struct listener;

// Any function may be missing.
struct protocol {
	const char *name;
	enum access needs; // With less access than this, the protocol is of no use.
	bool takes_tokens;
	bool is_web; // It takes the keys `origins`, `hosts` and `compat`.
	// These create and destroy `listener->state`, once in a listener's life. `stop` also ends
	// any clients that are not in `listener->connections`.
	void (*start)(struct listener *listener);
	void (*stop)(struct listener *listener);
	// Whether a listener that a reload has replaced still has a receipt or a batch under way.
	bool (*is_busy)(struct listener *listener);
	// Takes a client that was admitted, with its descriptor, which does not block. On a pty,
	// the one client is the master side.
	void (*serve)(struct listener *listener, int fd);
	// A client that there is no room for is sent this.
	const char *busy_reply;
	// A protocol whose library accepts clients by itself has these in place of `serve`. They
	// are called when `listener->socket.fd` has opened, and just before it closes.
	void (*opened)(struct listener *listener);
	void (*closing)(struct listener *listener);
};
