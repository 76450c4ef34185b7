// Legacy input: a till writes a command set's bytes to what it takes for a display. This file has
// the connections and the receipts, and screen.c has the screen.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "net/connection.h"
#include "protocols/legacy/screen.h"
#include "protocols/protocols.h"
#include "protocols/spool.h"

#define IMAGE_PATIENCE (5 * SECOND)
#define REPLIES_MAX 4096

// One screen serves all the connections, because tills reconnect for every write.
struct legacy {
	struct listener *listener;
	struct legacy_screen *screen;
	struct session session; // For the receipts.
	struct spool spool;
	struct connection *speaker; // Who sent the latest bytes, or NULL.
};

struct till {
	struct connection connection;
	char peer[INET6_ADDRSTRLEN];
};

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	struct legacy *legacy = context;
	spool_add(&legacy->spool, bytes, length);
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct legacy *legacy = context;
	if (legacy->speaker && legacy->speaker->output.length < REPLIES_MAX) {
		connection_send(legacy->speaker, bytes, length);
	}
}

static void wake_paused(const struct legacy *legacy) {
	struct connection *connection;
	LIST_FOREACH(connection, &legacy->listener->connections, entry) {
		if (connection->paused) {
			connection_wake(connection, 0);
		}
	}
}

static void on_spool_changed(void *context, bool lost MAYBE_UNUSED) {
	wake_paused(context);
}

static void on_print_ended(void *context) {
	spool_seal(&((struct legacy *)context)->spool);
}

static bool in_image(void *context) {
	return ((struct legacy *)context)->spool.in_image;
}

static bool is_paused(void *context) {
	return spool_is_full(&((struct legacy *)context)->spool);
}

// What a till sent before it reconnected comes first. The list has the newest at its head.
static bool older_has_bytes(const struct connection *connection) {
	for (struct connection *older = LIST_NEXT(connection, entry); older;
	     older = LIST_NEXT(older, entry)) {
		connection_read_ahead(older, 1);
		if (older->input.length > 0) {
			return true;
		}
	}
	return false;
}

static void process(struct connection *connection) {
	struct till *till = CONTAINER_OF(connection, struct till, connection);
	struct legacy *legacy = connection->listener->state;
	struct buffer *input = &connection->input;
	bool is_pty = connection->listener->settings.address.kind == ADDRESS_PTY;
	if (!is_pty && connection_refuses_http(connection, till->peer)) {
		return;
	}
	if (input->length > 0 && !spool_is_full(&legacy->spool) && !older_has_bytes(connection)) {
		legacy->speaker = connection;
		memcpy(legacy->session.peer, till->peer, sizeof(till->peer));
		legacy_screen_feed(legacy->screen, input->data, input->length);
		input->length = 0;
		wake_paused(legacy);
	}
	connection->paused = input->length > 0;
	connection->closing = connection->impatient =
		connection->input_ended && !connection->paused;
}

static void destroy(struct connection *connection) {
	struct legacy *legacy = connection->listener->state;
	if (legacy->speaker == connection) {
		legacy->speaker = NULL;
	}
	wake_paused(legacy);
	free(CONTAINER_OF(connection, struct till, connection));
}

static void serve(struct listener *listener, int fd, const char *peer) {
	static const struct connection_ops ops = {process, destroy};
	struct till *till = alloc_zeroed(sizeof(*till));
	snprintf(till->peer, sizeof(till->peer), "%s", peer);
	connection_init(&till->connection, &ops, listener, fd);
}

static void start(struct listener *listener) {
	struct legacy *legacy = listener->state = alloc_zeroed(sizeof(*legacy));
	struct legacy_screen_hooks hooks = {legacy,	    on_replied, on_printed,
					    on_print_ended, in_image,	is_paused};
	legacy->listener = listener;
	legacy->screen =
		legacy_screen_create(&listener->settings, listener->hub, &listener->policy, &hooks);
	session_init(&legacy->session, listener->hub, &listener->policy, "local", NULL);
	spool_init(&legacy->spool, &legacy->session,
		   &(struct spool_hooks){legacy, on_spool_changed, on_replied}, IMAGE_PATIENCE);
}

static void stop(struct listener *listener) {
	struct legacy *legacy = listener->state;
	legacy_screen_destroy(legacy->screen);
	spool_finish(&legacy->spool);
	session_finish(&legacy->session);
	free(legacy);
}

const struct protocol protocol_legacy = {
	.name = "legacy",
	.needs = ACCESS_WRITE,
	.start = start,
	.stop = stop,
	.serve = serve,
};
