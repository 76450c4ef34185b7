// Deals with a client that sends requests and never reads the replies. Its requests first wait for
// it to read. If it does not, they are served again and what it would be sent is dropped.
#pragma once

#include "net/connection.h"

// A zeroed one belongs to a client that reads.
struct unread {
	bool is_dropping;
	uint64_t dropped;
	struct hub_trouble trouble;
};

// Call it before serving a request. Returns 0, or how long the request must wait at most.
usec_t unread_holds_until(struct unread *unread, struct connection *connection);
// Stops dropping. Returns how many messages were dropped.
uint64_t unread_finish(struct unread *unread);
