// The `printer` protocol: a raw port-9100 printer.
#include <stdlib.h>

#include "base/alloc.h"
#include "net/connection.h"
#include "protocols/protocols.h"
#include "protocols/spool.h"

// For the printer's answer to the last bytes of the last job.
#define LINGER (100 * MILLISECOND)
#define REPLIES_MAX (64 << 10)

struct sender {
	struct connection connection;
	struct session session;
	struct spool spool;
	usec_t close_at; // 0 until all is printed
};

static void on_changed(void *context, bool lost) {
	struct sender *sender = context;
	if (lost) {
		connection_abort(&sender->connection);
	} else {
		connection_wake(&sender->connection, 0);
	}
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
	if (connection_refuses_http(connection, sender->session.peer)) {
		return;
	}
	if (input->length > 0) {
		spool_add(&sender->spool, input->data, input->length);
		input->length = 0;
	}
	if (connection->input_ended) {
		spool_seal(&sender->spool);
	}
	connection->paused = spool_is_full(&sender->spool);
	if (connection->input_ended && spool_is_idle(&sender->spool)) {
		sender->close_at = sender->close_at ? sender->close_at : clock_steady() + LINGER;
		connection->closing = connection->impatient = clock_steady() >= sender->close_at;
		connection_wake(connection, sender->close_at);
	}
}

static void destroy(struct connection *connection) {
	struct sender *sender = CONTAINER_OF(connection, struct sender, connection);
	spool_finish(&sender->spool);
	session_finish(&sender->session);
	free(sender);
}

static void serve(struct listener *listener, int fd, const char *peer) {
	static const struct connection_ops ops = {process, destroy};
	struct sender *sender = alloc_zeroed(sizeof(*sender));
	connection_init(&sender->connection, &ops, listener, fd);
	session_init(&sender->session, listener->hub, &listener->policy, peer, NULL);
	spool_init(&sender->spool, &sender->session,
		   &(struct spool_hooks){sender, on_changed, on_replied}, NEVER);
}

const struct protocol protocol_printer = {.name = "printer", .needs = ACCESS_PRINT, .serve = serve};
