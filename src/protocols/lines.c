// The `json` protocol: a request a line, as JSON or in plain words.
#include <stdlib.h>
#include <string.h>

#include "api/session.h"
#include "base/alloc.h"
#include "base/log.h"
#include "console/prose.h"
#include "console/words.h"
#include "net/connection.h"
#include "protocols/protocols.h"

#define AUTH_LIMIT (10 * SECOND)
// One client's turn, so that a long pipeline delays no display and no other client.
#define TURN (2 * MILLISECOND)
// With this much unread, a client's requests wait; with the second, a watcher is dropped.
#define OUTPUT_PAUSE (256 << 10)
#define OUTPUT_LIMIT (1 << 20)
// This many bytes of requests at once are a batch, which is over after this long without another.
#define BATCH_SIZE (4 << 10)
#define BATCH_GAP (250 * MILLISECOND)
#define BATCH_AHEAD (256 << 10)
// A client's first reply waits for this much silence, but not beyond its first second.
#define OPENING_GAP (3 * MILLISECOND)
#define OPENING_MAX SECOND

enum style { STYLE_JSON, STYLE_WORDS };

struct client {
	struct connection connection;
	struct session session;
	struct prose prose;
	usec_t connected_at, opening_until, batch_until;
	size_t searched; // how much of the input is known to hold no newline
	bool skipping;	 // the rest of a line that was too long
};

static void send_message(struct session *session, const struct message *message) {
	struct client *client = CONTAINER_OF(session, struct client, session);
	struct connection *connection = &client->connection;
	if (!message->command && connection->output.length > OUTPUT_LIMIT) {
		if (!connection->aborted) {
			log_warning(NULL, "dropped a watcher at %s that fell behind",
				    session->peer);
		}
		connection_abort(connection);
		return;
	}
	struct buffer text = {0};
	if (message->style == STYLE_WORDS) {
		prose_add(&client->prose, message->command, message->json, &text);
	} else {
		json_add_text(&text, message->json);
		BUFFER_ADD(&text, '\n');
	}
	connection_send(connection, text.data, text.length);
	buffer_finish(&text);
}

static size_t skip_blanks(const char *line, size_t length) {
	size_t at = 0;
	for (;;) {
		if (length - at >= 3 && memcmp(line + at, "\xef\xbb\xbf", 3) == 0) {
			at += 3; // files that were joined each bring a byte-order mark
		} else if (at < length &&
			   (line[at] == ' ' || line[at] == '\t' || line[at] == '\r')) {
			at++;
		} else {
			return at;
		}
	}
}

// A NUL or the mark of UTF-16 comes from a program, and the JSON parser explains those best.
static enum style style_of(const char *line, size_t length) {
	return line[0] == '{' || memchr(line, '\0', MIN(length, 4)) ? STYLE_JSON : STYLE_WORDS;
}

static void handle_words(struct session *session, const char *line, size_t length) {
	struct error error;
	json_object *request = words_from_line(line, length, &error);
	if (request) {
		session_handle(session, request);
		json_object_put(request);
	} else {
		session_refuse(session, &error);
	}
}

static void handle_line(struct client *client, const char *line, size_t length) {
	struct session *session = &client->session;
	length -= length > 0 && line[length - 1] == '\r';
	size_t start = skip_blanks(line, length);
	if (looks_like_http((const uint8_t *)line + start, length - start)) {
		log_warning(NULL, "closed a connection from %s that spoke HTTP", session->peer);
		client->connection.closing = true;
		return;
	}
	if (start < length) {
		session->style = (int)style_of(line + start, length - start);
	}
	if (length > session_request_max(session)) {
		struct error error;
		error_format(&error, ERROR_TOO_LARGE, "a request line has at most %zu bytes",
			     session_request_max(session));
		session_refuse(session, &error);
	} else if (start < length && session->style == STYLE_WORDS) {
		handle_words(session, line + start, length - start);
	} else if (start < length) {
		session_handle_text(session, line + start, length - start);
	}
}

// Takes the line at the start of `input`, or as much as must go of one that is too long. Returns
// how many bytes that was: 0 if more must come first.
static size_t take_line(struct client *client, const char *input, size_t length) {
	const char *newline = memchr(input + client->searched, '\n', length - client->searched);
	size_t size = newline ? (size_t)(newline - input) : length;
	bool too_long = size > session_request_max(&client->session) + 1; // it may end in CR
	if (!newline && !too_long && !client->skipping && !client->connection.input_ended) {
		client->searched = length;
		return 0;
	}
	if (!client->skipping) {
		handle_line(client, input, size);
	}
	client->searched = 0;
	client->skipping = !newline;
	return size + (newline != NULL);
}

// When the next line may be looked at. NEVER means: once the client has read more.
static usec_t may_go_on_at(const struct client *client, usec_t turn_ends) {
	const struct session *session = &client->session;
	if (client->connection.output.length > OUTPUT_PAUSE) {
		return NEVER;
	}
	usec_t now = clock_steady();
	usec_t attempt = policy_next_attempt(session->policy, session->peer);
	if (session->access == ACCESS_NONE && attempt > now) {
		return attempt;
	}
	return now >= turn_ends ? now : 0;
}

// Call before the lines that were served leave the input.
static void note_requests(struct client *client) {
	usec_t now = clock_steady();
	if (client->connection.input.length >= BATCH_SIZE) {
		client->batch_until = now + BATCH_GAP;
	}
	if (!client->connection.has_written) {
		client->opening_until = MIN(now + OPENING_GAP, client->connected_at + OPENING_MAX);
	}
}

static void take_lines(struct client *client) {
	struct connection *connection = &client->connection;
	struct buffer *input = &connection->input;
	usec_t turn_ends = clock_steady() + TURN;
	size_t used = 0;
	connection->paused = false;
	while (used < input->length && !connection->closing && !client->session.has_quit) {
		usec_t later = may_go_on_at(client, turn_ends);
		if (later) {
			connection->paused = true;
			connection_wake(connection, later);
			break;
		}
		size_t taken =
			take_line(client, (const char *)input->data + used, input->length - used);
		if (taken == 0) {
			break;
		}
		used += taken;
	}
	if (used > 0) {
		note_requests(client);
		buffer_drop(input, used);
	}
}

// A client may write its requests and close without reading. Any reply then makes TCP reset the
// connection, which drops those that are still on their way. So a batch is fetched faster than it
// is served, and the replies wait for its end. Any new client may be beginning one.
static void keep_up_with_batch(struct client *client) {
	struct connection *connection = &client->connection;
	usec_t now = clock_steady();
	bool may_hold = connection->is_tcp && !connection->closing && !client->session.has_quit &&
			connection->output.length <= OUTPUT_PAUSE;
	if (may_hold && now < MAX(client->batch_until, client->opening_until)) {
		connection_read_ahead(connection, BATCH_AHEAD);
	}
	usec_t until =
		MAX(client->opening_until, connection->input.length > 0 ? client->batch_until : 0);
	connection->corked = may_hold && now < until && !connection->input_ended;
	if (connection->corked) {
		connection_wake(connection, until);
	}
}

static void process(struct connection *connection) {
	struct client *client = CONTAINER_OF(connection, struct client, connection);
	struct session *session = &client->session;
	usec_t auth_deadline = client->connected_at + AUTH_LIMIT;
	take_lines(client);

	if (session->access == ACCESS_NONE && clock_steady() >= auth_deadline) {
		struct error error;
		error_format(&error, ERROR_DENIED, "no valid token within 10 s");
		session_refuse(session, &error);
		// It may be reading nothing, so the close cannot wait for it.
		connection->closing = connection->impatient = true;
	} else if (session->access == ACCESS_NONE) {
		connection_wake(connection, auth_deadline);
	}
	if (session->has_quit || (connection->input_ended && connection->input.length == 0)) {
		// It can ask for nothing more, but is still owed waiting replies and events.
		bool is_owed = session->pending_count > 0 || (session->watch && !session->has_quit);
		session_release_claims(session);
		connection->paused = true;
		connection->closing |= !is_owed || connection->broken;
	}
	keep_up_with_batch(client);
}

static void destroy(struct connection *connection) {
	struct client *client = CONTAINER_OF(connection, struct client, connection);
	session_finish(&client->session);
	prose_finish(&client->prose);
	free(client);
}

static void serve(struct listener *listener, int fd, const char *peer) {
	static const struct connection_ops ops = {process, destroy};
	struct client *client = alloc_zeroed(sizeof(*client));
	connection_init(&client->connection, &ops, listener, fd);
	session_init(&client->session, listener->hub, &listener->policy, peer, send_message);
	client->connected_at = clock_steady();
	if (client->session.access == ACCESS_NONE) {
		connection_wake(&client->connection, client->connected_at + AUTH_LIMIT);
	}
}

const struct protocol protocol_json = {
	.name = "json",
	.needs = ACCESS_READ,
	.takes_tokens = true,
	.serve = serve,
	.full = "{\"ok\":false,\"error\":{\"code\":\"busy\",\"message\":\"max_clients is "
		"reached\"}}\n",
};
