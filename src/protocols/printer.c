// The `printer` protocol: a raw port-9100 printer. A clean close tells the sender that everything
// was printed. Every other end of the connection is a reset.
#include <stdlib.h>

#include "base/alloc.h"
#include "net/connection.h"
#include "port/tcp.h"
#include "protocols/feed.h"
#include "protocols/protocols.h"

// The connection stays for this long after the last job, for whatever the printer says to it.
#define LINGER (100 * MILLISECOND)
#define REPLIES_MAX (64 << 10)

struct sender {
	struct connection connection;
	struct session session;
	struct feed feed;
	usec_t close_at; // NEVER until everything is printed.
};

static void follow_feed(void *context) {
	struct sender *sender = context;
	struct connection *connection = &sender->connection;
	bool is_over = connection->input_ended && connection->input.length == 0;
	if (feed_is_idle(&sender->feed) && sender->feed.has_failed) {
		connection_abort(connection);
	} else if (feed_is_idle(&sender->feed) && is_over && sender->close_at == NEVER) {
		tcp_reset_on_close(connection->fd, false);
		sender->close_at = clock_steady() + LINGER;
	}
	bool pauses = feed_is_waiting(&sender->feed) || sender->feed.has_failed;
	connection_wake(connection, connection->paused && !pauses ? 0 : sender->close_at);
	connection->paused = pauses;
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	struct sender *sender = context;
	if (sender->connection.output.length < REPLIES_MAX) {
		connection_send(&sender->connection, bytes, length);
	}
}

static void process(struct connection *connection) {
	struct sender *sender = CONTAINER_OF(connection, struct sender, connection);
	struct buffer *input = &connection->input;
	if (connection_refuses_browser(connection)) {
		return;
	}
	if (input->length > 0) {
		feed_add(&sender->feed, input->data, input->length);
		input->length = 0;
	}
	if (connection->input_ended) {
		feed_close(&sender->feed);
	}
	follow_feed(sender);
	connection->closing = connection->close_without_flush = clock_steady() >= sender->close_at;
}

static void destroy(struct connection *connection) {
	struct sender *sender = CONTAINER_OF(connection, struct sender, connection);
	feed_finish(&sender->feed);
	session_finish(&sender->session);
	free(sender);
}

static void serve(struct listener *listener, int fd) {
	static const struct connection_ops ops = {process, destroy};
	struct sender *sender = alloc_zeroed(sizeof(*sender));
	struct feed_settings settings = {
		.job_timeout = listener->settings.job_timeout,
		.is_exclusive = true,
		.context = sender,
		.changed = follow_feed,
		.replied = on_replied,
	};
	sender->close_at = NEVER;
	connection_init(&sender->connection, &ops, listener, fd);
	session_init(&sender->session, listener->hub, &listener->policy,
		     sender->connection.peer.name, NULL);
	feed_init(&sender->feed, &sender->session, &settings);
	tcp_reset_on_close(fd, true);
}

static bool is_busy(struct listener *listener) {
	struct connection *connection;
	LIST_FOREACH(connection, &listener->connections, entry) {
		const struct sender *sender = CONTAINER_OF(connection, struct sender, connection);
		connection_read_ahead(connection, 1);
		if (connection->input.length > 0 || connection->input_ended ||
		    feed_is_busy(&sender->feed)) {
			return true;
		}
	}
	return false;
}

const struct protocol protocol_printer = {
	.name = "printer",
	.needs = ACCESS_PRINT,
	.serve = serve,
	.is_busy = is_busy,
};
