#include "protocols/http/bridge.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/websocket.h"
#include "protocols/http/dolibarr.h"
#include "protocols/http/routes.h"
#include "protocols/http/upgrade.h"
#include "protocols/legacy/screen.h"

// Epson's commands, which are what the bridge's screen reads. The first selects the display,
// chooses the mode that does not scroll, and clears, whatever an earlier client has left behind.
static const uint8_t start_afresh[] = {0x1b, '=', 2, 0x1f, 0x01, 0x0c};
static const uint8_t go_to_second_row[] = {0x1f, 0x24, 1, 2};

struct bridge {
	const struct listener *listener;
	struct policy policy; // The listener's, without the token that each handshake has shown.
	struct legacy_screen *screen;
	struct connection *speaker; // Who sent the latest message, or NULL.
	bool has_warned_of_receipt;
};

struct bridge_client {
	struct connection connection;
	struct bridge *bridge;
};

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct connection *speaker = ((struct bridge *)context)->speaker;
	if (speaker && !connection_is_backed_up(speaker)) {
		websocket_send(speaker->websocket, false, bytes, length);
		connection_wake(speaker, 0);
	}
}

static void on_printed(void *context, const uint8_t *bytes MAYBE_UNUSED,
		       size_t length MAYBE_UNUSED) {
	struct bridge *bridge = context;
	if (!bridge->has_warned_of_receipt) {
		log_warning(NULL,
			    "listener %s: dropped bytes for the printer: the bridge is for the "
			    "display only",
			    bridge->listener->settings.name);
	}
	bridge->has_warned_of_receipt = true;
}

static void on_print_ended(void *context) {
	((struct bridge *)context)->has_warned_of_receipt = false;
}

struct bridge *bridge_create(struct listener *listener) {
	struct bridge *bridge = alloc_zeroed(sizeof(*bridge));
	bridge->listener = listener;
	bridge->policy.access = listener->policy.access;
	bridge->policy.displays = listener->policy.displays;
	struct legacy_screen_hooks hooks = {.context = bridge,
					    .replied = on_replied,
					    .printed = on_printed,
					    .print_ended = on_print_ended};
	bridge->screen =
		legacy_screen_create(&listener->settings, listener->hub, &bridge->policy, &hooks);
	return bridge;
}

void bridge_destroy(struct bridge *bridge) {
	if (bridge) {
		legacy_screen_destroy(bridge->screen);
	}
	free(bridge);
}

// Returns where the second row begins if the text is Dolibarr's whole screen, and otherwise 0.
static size_t find_second_row(const struct buffer *text) {
	for (size_t i = 0; i < text->length; i++) {
		if (text->data[i] < ' ') {
			return 0;
		}
	}
	const char *utf8 = (const char *)text->data;
	size_t first_columns, second_columns;
	size_t first = dolibarr_line_length(utf8, text->length, &first_columns);
	size_t second = dolibarr_line_length(utf8 + first, text->length - first, &second_columns);
	bool is_whole = first + second == text->length &&
			first_columns + second_columns == (size_t)2 * DOLIBARR_COLUMNS;
	return is_whole ? first : 0;
}

static void feed_text(struct legacy_screen *screen, const struct buffer *text) {
	size_t second_row = find_second_row(text);
	if (second_row == 0) {
		legacy_screen_feed_utf8(screen, text->data, text->length);
		return;
	}
	legacy_screen_flush(screen);
	legacy_screen_feed(screen, start_afresh, sizeof(start_afresh));
	legacy_screen_feed_utf8(screen, text->data, second_row);
	legacy_screen_feed(screen, go_to_second_row, sizeof(go_to_second_row));
	legacy_screen_feed_utf8(screen, text->data + second_row, text->length - second_row);
	legacy_screen_publish(screen);
}

static void refuse_long_message(struct connection *connection) {
	if (connection->input.length > REQUEST_MAX && !connection->closing) {
		log_warning(NULL, "listener %s: closed a WebSocket whose message has over %d bytes",
			    connection->listener->settings.name, REQUEST_MAX);
		websocket_close(connection->websocket, WEBSOCKET_TOO_BIG);
		connection->closing = true;
	}
}

static void take_message(struct connection *connection, bool is_text) {
	struct bridge *bridge = CONTAINER_OF(connection, struct bridge_client, connection)->bridge;
	refuse_long_message(connection);
	bridge->speaker = connection;
	if (connection->closing || connection->input.length == 0) {
		return;
	}
	if (is_text) {
		feed_text(bridge->screen, &connection->input);
	} else {
		legacy_screen_feed(bridge->screen, connection->input.data,
				   connection->input.length);
	}
	connection->input.length = 0;
}

// Whole messages have been taken by now, so any input is the start of one.
static void process(struct connection *connection) {
	refuse_long_message(connection);
	connection->closing |= connection->input_ended;
}

static void destroy(struct connection *connection) {
	struct bridge_client *client = CONTAINER_OF(connection, struct bridge_client, connection);
	if (client->bridge->speaker == connection) {
		client->bridge->speaker = NULL;
	}
	free(client);
}

static struct connection *serve_client(struct exchange *exchange, int fd) {
	static const struct connection_ops ops = {process, destroy};
	struct bridge_client *client = alloc_zeroed(sizeof(*client));
	connection_init(&client->connection, &ops, exchange->client->listener, fd);
	client->connection.message_ended = take_message;
	client->bridge = exchange->client->shared->bridge;
	return &client->connection;
}

// The client stays while the unit is unplugged, so that the newest screen is drawn at its return.
void serve_bridge(struct exchange *exchange) {
	struct error error;
	if (session_allows(&exchange->session, "the bridge", ACCESS_WRITE, &error)) {
		upgrade_to_websocket(exchange, serve_client);
	} else {
		exchange_fail(exchange, &error);
	}
}
