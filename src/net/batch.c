#include "net/batch.h"

#include <string.h>

// This many bytes at once make a batch large, until that long has passed without another such lot.
#define LARGE_SIZE (4 << 10)
#define LARGE_GAP (250 * MILLISECOND)
#define FETCH_AHEAD (256 << 10)
// A client's first reply waits for this much silence, but not beyond its first second.
#define OPENING_GAP (3 * MILLISECOND)
#define OPENING_MAX SECOND
// A program that has closed its socket leaves at most 4 MiB for Linux to send, and those come
// without a pause. A new connection waits only briefly to see whether they do.
#define LEFTOVER_MAX (5 << 20)
#define LEFTOVER_GAP (50 * MILLISECOND)

void batch_init(struct batch *batch, struct connection *connection) {
	*batch = (struct batch){.connection = connection, .began = NEVER};
}

static void set_listed(struct batch *batch, bool listed) {
	struct hub *hub = batch->connection->listener->hub;
	if (listed && batch->began == NEVER) {
		batch->began = clock_steady();
		TAILQ_INSERT_TAIL(&hub->batches, batch, entry);
	} else if (!listed && batch->began != NEVER) {
		batch->began = NEVER;
		TAILQ_REMOVE(&hub->batches, batch, entry);
	}
}

void batch_finish(struct batch *batch) {
	set_listed(batch, false);
}

void batch_note_served(struct batch *batch) {
	const struct connection *connection = batch->connection;
	usec_t now = clock_steady();
	if (connection->input.length >= LARGE_SIZE) {
		batch->large_until = now + LARGE_GAP;
	}
	if (connection->written_at == 0) {
		batch->opening_until =
			MIN(now + OPENING_GAP, connection->peer.connected_at + OPENING_MAX);
	}
}

// If a client closes without reading, any reply makes TCP reset the connection, which drops the
// requests that are still on their way. So a batch is fetched faster than it is served, and the
// replies wait for its end. Any new client may be beginning one.
static void hold_replies(struct batch *batch, usec_t now) {
	struct connection *connection = batch->connection;
	bool may_hold =
		connection->is_tcp && !connection->closing && !connection_is_backed_up(connection);
	if (may_hold && now < MAX(batch->large_until, batch->opening_until)) {
		connection_read_ahead(connection, FETCH_AHEAD);
	}
	usec_t until =
		MAX(batch->opening_until, connection->input.length > 0 ? batch->large_until : 0);
	connection->corked = may_hold && now < until && !connection->input_ended;
	if (connection->corked) {
		connection_wake(connection, until);
	}
}

void batch_update(struct batch *batch, bool may_write) {
	struct connection *connection = batch->connection;
	usec_t now = clock_steady();
	bool has_backlog = connection->paused && connection->input.length > 0;
	hold_replies(batch, now);
	set_listed(batch,
		   may_write && !connection->closing && (has_backlog || now < batch->large_until));
	if (batch->began != NEVER && !has_backlog) {
		connection_wake(connection, batch->large_until);
	}
}

// Over TCP a close travels behind the requests, so a till's next connection can arrive before it.
// A reply settles the question, because a closed socket answers it with a reset.
static bool may_have_closed(const struct batch *batch, const struct peer *peer) {
	struct connection *older = batch->connection;
	if (!older->is_tcp || older->written_at > batch->began ||
	    strcmp(older->peer.name, peer->name) != 0 ||
	    older->peer.connected_at > peer->connected_at ||
	    clock_steady() > peer->connected_at + BATCH_CLOSE_WAIT) {
		return false;
	}
	connection_read_ahead(older, LEFTOVER_MAX);
	return !older->input_ended && older->input.length < LEFTOVER_MAX &&
	       clock_steady() < older->read_at + LEFTOVER_GAP;
}

static bool has_closed_unserved(const struct connection *older) {
	return older->input_ended ? older->input.length > 0 : connection_peer_has_closed(older);
}

bool batch_is_left_behind(struct batch *batch) {
	connection_read_ahead(batch->connection, LEFTOVER_MAX);
	return has_closed_unserved(batch->connection);
}

// A client that is still connected is never waited for, or one flood would stop every till.
bool batch_holds_up(const struct listener *listener, const struct peer *peer, usec_t since) {
	if (listener->policy.access < ACCESS_WRITE) {
		return false;
	}
	const struct batch *batch;
	TAILQ_FOREACH(batch, &listener->hub->batches, entry) {
		struct connection *older = batch->connection;
		// One that leaves its replies unread has only stopped sending, and may take long.
		bool is_stuck = older->backed_up_since < clock_steady() - LARGE_GAP;
		if (batch->began < since && !is_stuck &&
		    policy_overlaps(&older->listener->policy, &listener->policy) &&
		    (may_have_closed(batch, peer) || has_closed_unserved(older))) {
			return true;
		}
	}
	return false;
}
