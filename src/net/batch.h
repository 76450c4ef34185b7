// A batch is a run of requests that a client writes without waiting for replies, often just before
// it closes. This file sees to it that all of a batch arrives, and that no newer request is carried
// out before it.
#pragma once

#include "net/connection.h"

// How soon a client that is held up should ask again.
#define BATCH_RETRY MILLISECOND
// How long a client waits to see whether a close follows what its host is still sending.
#define BATCH_CLOSE_WAIT (250 * MILLISECOND)

struct batch {
	struct connection *connection;
	usec_t opening_until; // The connection's first replies are held back until then.
	usec_t large_until;   // Requests count as part of a large batch until then.
	usec_t began;	      // It is NEVER while the batch is not in the hub's list.
	TAILQ_ENTRY(batch) entry;
};

void batch_init(struct batch *batch, struct connection *connection);
void batch_finish(struct batch *batch);

// Call it when requests were served, before they leave the connection's input.
void batch_note_served(struct batch *batch);
// Call it last in each turn of the connection. Nobody waits for a client that cannot change a
// display.
void batch_update(struct batch *batch, bool may_write);

// Whether the client has closed, and not all of its requests are served.
bool batch_is_left_behind(struct batch *batch);
// Whether a client's requests, which have waited since `since`, must let an older batch go first.
// `since` is NEVER for requests that have only just come.
bool batch_holds_up(const struct listener *listener, const struct peer *peer, usec_t since);
