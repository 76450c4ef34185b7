// Legacy input: a till writes a command set's bytes to what it takes for a display. This file has
// the connections and the receipts, and screen.c has the screen.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "net/batch.h"
#include "protocols/feed.h"
#include "protocols/legacy/screen.h"
#include "protocols/protocols.h"

#define REPLIES_MAX 4096

// One screen serves all the connections, because tills reconnect for every write.
struct legacy {
	struct listener *listener;
	struct legacy_screen *screen;
	struct session session; // For the receipts.
	struct feed feed;
	bool is_printing; // The till has not deselected the printer since it last printed.
	struct connection *speaker; // Who sent the latest bytes, or NULL.
};

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	struct legacy *legacy = context;
	legacy->is_printing = true;
	feed_add(&legacy->feed, bytes, length);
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

static void on_print_ended(void *context) {
	struct legacy *legacy = context;
	legacy->is_printing = false;
	feed_flush(&legacy->feed);
}

// What the till drew before a receipt must be on the glass before the receipt takes the line.
static void on_submitting(void *context) {
	legacy_screen_publish(((struct legacy *)context)->screen);
}

static bool in_image(void *context) {
	return feed_is_in_image(&((struct legacy *)context)->feed);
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
	struct legacy *legacy = connection->listener->state;
	struct buffer *input = &connection->input;
	bool is_pty = connection->listener->settings.address.kind == ADDRESS_PTY;
	if (!is_pty && connection_refuses_browser(connection)) {
		return;
	}
	if (input->length > 0 &&
	    batch_holds_up(connection->listener, &connection->peer, connection->read_at)) {
		connection_wake(connection, clock_steady() + BATCH_RETRY);
	} else if (input->length > 0 && !older_has_bytes(connection)) {
		legacy->speaker = connection;
		memcpy(legacy->session.peer, connection->peer.name, sizeof(connection->peer.name));
		legacy_screen_feed(legacy->screen, input->data, input->length);
		input->length = 0;
		wake_paused(legacy);
	}
	connection->paused = input->length > 0;
	connection->closing = connection->close_without_flush =
		connection->input_ended && !connection->paused;
}

static void destroy(struct connection *connection) {
	struct legacy *legacy = connection->listener->state;
	if (legacy->speaker == connection) {
		legacy->speaker = NULL;
		// A till that reconnects for every write may go on with its receipt.
		if (legacy->is_printing) {
			feed_note_hangup(&legacy->feed);
		} else {
			feed_close(&legacy->feed);
		}
	}
	wake_paused(legacy);
	free(connection);
}

static void serve(struct listener *listener, int fd) {
	static const struct connection_ops ops = {process, destroy};
	connection_init(alloc_zeroed(sizeof(struct connection)), &ops, listener, fd);
}

// A till does not notice a reload that edits its listener. It will not set its display up again,
// and if it is in the middle of a receipt, the rest must go to the printer and not to the glass.
static void take_over(struct legacy *legacy, struct legacy *old) {
	const struct bytes select = legacy->listener->settings.legacy_set->select_printer;
	if (!legacy_screen_take_over(legacy->screen, old->screen) && old->is_printing) {
		legacy_screen_feed(legacy->screen, (const uint8_t *)select.data, select.length);
	}
	if (old->is_printing) {
		feed_take_over(&legacy->feed, &old->feed);
		legacy->is_printing = true;
		old->is_printing = false;
	}
}

// The listener that this one replaces, if the same till's bytes go on here. Otherwise NULL.
static struct legacy *find_predecessor(const struct listener *listener) {
	bool is_pty = listener->settings.address.kind == ADDRESS_PTY;
	const struct listener *other;
	LIST_FOREACH(other, &listener->hub->listeners, entry) {
		if (other != listener && other->state &&
		    (is_pty || LIST_EMPTY(&other->connections)) &&
		    other->settings.legacy_set == listener->settings.legacy_set &&
		    strcmp(other->settings.address.text, listener->settings.address.text) == 0) {
			return other->state;
		}
	}
	return NULL;
}

static void start(struct listener *listener) {
	struct legacy *legacy = listener->state = alloc_zeroed(sizeof(*legacy));
	struct legacy_screen_hooks hooks = {legacy, on_replied, on_printed, on_print_ended,
					    in_image};
	struct feed_settings feed = {
		.job_timeout = listener->settings.job_timeout,
		.context = legacy,
		.submitting = on_submitting,
		.replied = on_replied,
	};
	legacy->listener = listener;
	legacy->screen =
		legacy_screen_create(&listener->settings, listener->hub, &listener->policy, &hooks);
	session_init(&legacy->session, listener->hub, &listener->policy, "local", NULL);
	feed_init(&legacy->feed, &legacy->session, &feed);
	struct legacy *old = find_predecessor(listener);
	if (old) {
		take_over(legacy, old);
	}
}

// A screen that is still settling must be applied before a stop saves the state.
static void closing(struct listener *listener) {
	struct legacy *legacy = listener->state;
	legacy_screen_publish(legacy->screen);
}

static void stop(struct listener *listener) {
	struct legacy *legacy = listener->state;
	feed_close(&legacy->feed);
	feed_finish(&legacy->feed);
	legacy_screen_destroy(legacy->screen);
	session_finish(&legacy->session);
	free(legacy);
}

// Jobs that are in the queue need no listener.
static bool is_busy(struct listener *listener) {
	const struct legacy *legacy = listener->state;
	struct connection *connection;
	LIST_FOREACH(connection, &listener->connections, entry) {
		connection_read_ahead(connection, 1);
		if (connection->input.length > 0 || legacy->feed.bytes.length > 0 ||
		    legacy->feed.receipt) {
			return true;
		}
	}
	return false;
}

const struct protocol protocol_legacy = {
	.name = "legacy",
	.needs = ACCESS_WRITE,
	.start = start,
	.closing = closing,
	.stop = stop,
	.is_busy = is_busy,
	.serve = serve,
};
