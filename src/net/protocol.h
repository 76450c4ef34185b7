// What a listener speaks.
#pragma once

#include "api/policy.h"
#include "base/buffer.h"
#include "base/error.h"

struct listener;

// Any function may be missing.
struct protocol {
	const char *name;
	enum access needs; // the least that makes it useful
	bool takes_tokens;
	bool is_web; // it takes `origins`, `hosts` and `compat`
	// Once in a listener's life, to make and to end `listener->state`. `stop` also ends
	// whatever clients are not connections.
	void (*start)(struct listener *listener);
	void (*stop)(struct listener *listener);
	// Takes a client that was admitted, with its descriptor, which does not block. On a pty,
	// the one client is the master side.
	void (*serve)(struct listener *listener, int fd, const char *peer);
	// What to tell a client that there is no room for.
	const char *full;
	// A protocol whose library accepts for itself has these in place of `serve`: the listening
	// socket `listener->socket.fd` has opened, or is about to close.
	void (*opened)(struct listener *listener);
	void (*closing)(struct listener *listener);
};
