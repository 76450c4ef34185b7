// The `json` protocol: a request a line, as JSON or in plain words.
#include "protocols/lines/lines.h"

#include <errno.h>
#include <stdlib.h>

#include "api/dispatch.h"
#include "base/alloc.h"
#include "base/log.h"
#include "net/batch.h"
#include "protocols/lines/reader.h"
#include "protocols/lines/writer.h"
#include "protocols/protocols.h"

#define AUTH_LIMIT (10 * SECOND)
// One client's turn, so that a long pipeline delays no display and no other client.
#define TURN (2 * MILLISECOND)
#define RESET_ADVICE_PAUSE (600 * SECOND)

struct client {
	struct connection connection;
	struct session session;
	struct batch batch;
	struct telnet telnet;
	struct reader reader;
	struct writer writer;
};

static void send_message(struct session *session, const struct message *message) {
	writer_send(&CONTAINER_OF(session, struct client, session)->writer, message);
}

// Returns 0 if the next line may be served now, and otherwise when to look again.
static usec_t next_line_at(struct client *client, bool is_first, usec_t turn_ends) {
	struct connection *connection = &client->connection;
	const struct session *session = &client->session;
	usec_t now = clock_steady();
	usec_t attempt = policy_next_attempt(session->policy, session->peer);
	if (session->access == ACCESS_NONE && attempt > now) {
		return attempt;
	}
	if (is_first &&
	    batch_holds_up(connection->listener, &connection->peer, client->batch.began)) {
		return now + BATCH_RETRY;
	}
	return now >= turn_ends ? now : writer_holds_until(&client->writer);
}

static void take_lines(struct client *client) {
	struct connection *connection = &client->connection;
	struct buffer *input = &connection->input;
	usec_t turn_ends = clock_steady() + TURN;
	size_t used = 0;
	connection->paused = false;
	while (used < input->length && !connection->closing && !client->session.has_quit) {
		usec_t later = next_line_at(client, used == 0, turn_ends);
		if (later) {
			connection->paused = true;
			connection_wake(connection, later);
			break;
		}
		size_t taken = reader_take(&client->reader, (const char *)input->data + used,
					   input->length - used);
		if (taken == 0) {
			break;
		}
		used += taken;
	}
	if (used > 0) {
		batch_note_served(&client->batch);
		buffer_drop(input, used);
	}
}

static void await_token(struct client *client) {
	struct connection *connection = &client->connection;
	usec_t deadline = connection->peer.connected_at + AUTH_LIMIT;
	if (clock_steady() < deadline) {
		connection_wake(connection, deadline);
		return;
	}
	struct error error;
	error_format(&error, ERROR_DENIED, "no valid token within 10 s");
	session_refuse(&client->session, &error);
	// The client may be reading nothing, so the close cannot wait for it.
	connection->closing = connection->close_without_flush = true;
}

static void process(struct connection *connection) {
	struct client *client = CONTAINER_OF(connection, struct client, connection);
	struct session *session = &client->session;
	writer_resume(&client->writer, (enum style)session->style);
	take_lines(client);
	if (!connection->paused) {
		reader_await_rest(&client->reader);
	}
	if (session->access == ACCESS_NONE) {
		await_token(client);
	}
	if (session->has_quit || (connection->input_ended && connection->input.length == 0)) {
		// The client can ask nothing more, but may still be owed replies and events.
		bool is_owed = session->pending_count > 0 || client->writer.is_dropping ||
			       (session->watch && !session->has_quit);
		session_release_claims(session);
		connection->paused = true;
		connection->closing |= !is_owed || connection->broken;
	}
	connection->watches_closely = !LIST_EMPTY(&session->claims);
	batch_update(&client->batch, session->access >= ACCESS_WRITE && !session->has_quit);
}

// Whole requests that a reset has dropped leave no trace here, so this can only be a suspicion.
static void advise_on_reset(const struct client *client) {
	struct listener *listener = client->connection.listener;
	if (clock_steady() >= listener->next_reset_advice) {
		listener->next_reset_advice = clock_steady() + RESET_ADVICE_PAUSE;
		log_warning(NULL,
			    "listener %s: %s closed with replies unread, which can lose its last "
			    "requests; set replies = none, or have it send \"reply\":false",
			    listener->settings.name, client->session.peer);
	}
}

static void destroy(struct connection *connection) {
	struct client *client = CONTAINER_OF(connection, struct client, connection);
	if (connection->tcp_error == ECONNRESET && connection->written_at != 0 &&
	    !client->session.watch && client->session.access >= ACCESS_WRITE) {
		advise_on_reset(client);
	}
	session_finish(&client->session);
	batch_finish(&client->batch);
	reader_finish(&client->reader);
	writer_finish(&client->writer);
	free(client);
}

// The end of a WebSocket's message ends its last line.
static void end_line(struct connection *connection, bool is_text MAYBE_UNUSED) {
	BUFFER_ADD(&connection->input, '\n');
}

struct connection *lines_serve(struct listener *listener, int fd, enum access access) {
	static const struct connection_ops ops = {process, destroy};
	struct client *client = alloc_zeroed(sizeof(*client));
	connection_init(&client->connection, &ops, listener, fd);
	session_init(&client->session, listener->hub, &listener->policy,
		     client->connection.peer.name, send_message);
	client->connection.message_ended = end_line;
	client->session.access = access;
	batch_init(&client->batch, &client->connection);
	reader_init(&client->reader, &client->connection, &client->session, &client->telnet);
	writer_init(&client->writer, &client->connection, &client->telnet);
	if (access == ACCESS_NONE) {
		await_token(client);
	}
	return &client->connection;
}

static void serve(struct listener *listener, int fd) {
	lines_serve(listener, fd, listener->policy.token ? ACCESS_NONE : listener->policy.access);
}

// A till that has closed will not send its total again. One that stays sees its connection end.
static bool is_busy(struct listener *listener) {
	struct connection *connection;
	LIST_FOREACH(connection, &listener->connections, entry) {
		struct client *client = CONTAINER_OF(connection, struct client, connection);
		if (client->session.access >= ACCESS_WRITE && !client->session.has_quit &&
		    !connection->closing && batch_is_left_behind(&client->batch)) {
			return true;
		}
	}
	return false;
}

const struct protocol protocol_json = {
	.name = "json",
	.needs = ACCESS_READ,
	.takes_tokens = true,
	.serve = serve,
	.is_busy = is_busy,
	.busy_reply = "{\"ok\":false,\"error\":{\"code\":\"busy\",\"message\":\"max_clients is "
		      "reached\"}}\n",
};
