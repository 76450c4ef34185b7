// The `json` protocol: a request a line, as JSON or in plain words.
#include "protocols/lines.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/dispatch.h"
#include "api/watch.h"
#include "base/alloc.h"
#include "base/log.h"
#include "console/console.h"
#include "console/prose.h"
#include "console/telnet.h"
#include "net/batch.h"
#include "protocols/indented.h"
#include "protocols/protocols.h"
#include "protocols/signpost.h"
#include "protocols/unread.h"

#define AUTH_LIMIT (10 * SECOND)
// An object that spans lines is refused when its next line takes this long.
#define INDENTED_LIMIT (5 * SECOND)
// One client's turn, so that a long pipeline delays no display and no other client.
#define TURN (2 * MILLISECOND)
// A watcher with this much unread is dropped.
#define EVENTS_UNREAD_MAX (1 << 20)
#define RESET_ADVICE_PAUSE (600 * SECOND)

enum style { STYLE_JSON, STYLE_WORDS };

struct client {
	struct connection connection;
	struct session session;
	struct batch batch;
	struct unread unread;
	struct indented indented;
	struct prose prose;
	struct telnet telnet;
	size_t searched; // This much of the input is known to hold no newline.
	bool skipping;	 // The input begins with the rest of a line that was too long.
};

// Frees `text`. A WebSocket's message needs no newline to end it.
static void send_lines(struct connection *connection, struct buffer *text) {
	bool drops_newline = connection->websocket && text->length > 0;
	connection_send(connection, text->data, text->length - (drops_newline ? 1 : 0));
	buffer_finish(text);
}

static void send_message(struct session *session, const struct message *message) {
	struct client *client = CONTAINER_OF(session, struct client, session);
	struct connection *connection = &client->connection;
	if (client->unread.is_dropping) {
		client->unread.dropped++;
		return;
	}
	if (!message->command && connection->output.length > EVENTS_UNREAD_MAX) {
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
	telnet_mend_line_ends(&client->telnet, &text);
	send_lines(connection, &text);
}

// The notice stands where the dropped messages would have been.
static void stop_dropping(struct client *client) {
	struct buffer text = {0};
	buffer_add_format(&text,
			  client->session.style == STYLE_WORDS
				  ? "warning: %" PRIu64 " unread replies and events were dropped\n"
				  : "{\"event\":\"dropped\",\"messages\":%" PRIu64 "}\n",
			  unread_finish(&client->unread));
	send_lines(&client->connection, &text);
}

// A person who types plain words is always answered.
static void set_style(struct client *client, enum style style) {
	client->session.style = (int)style;
	client->session.replies =
		style == STYLE_WORDS ? REPLIES_ALL : client->connection.listener->settings.replies;
}

static size_t skip_blanks(const char *line, size_t length) {
	size_t at = 0;
	for (;;) {
		if (length - at >= 3 && memcmp(line + at, "\xef\xbb\xbf", 3) == 0) {
			at += 3; // Files that were joined each bring a byte-order mark.
		} else if (at < length &&
			   (line[at] == ' ' || line[at] == '\t' || line[at] == '\r')) {
			at++;
		} else {
			return at;
		}
	}
}

// A line that begins with a quote is a piece of some JSON, and must not run as a command. A NUL
// means UTF-16, which the JSON parser explains best.
static enum style style_of(const char *line, size_t length) {
	bool is_json = line[0] == '{' || line[0] == '"' || memchr(line, '\0', MIN(length, 4));
	return is_json ? STYLE_JSON : STYLE_WORDS;
}

static void refuse_indented(struct client *client, const struct error *error) {
	struct buffer *text = &client->indented.text;
	session_refuse_text(&client->session, buffer_string(text), text->length, error);
	buffer_finish(text);
}

static void abandon_indented(struct client *client) {
	struct error error;
	if (indented_abandon(&client->indented, &error)) {
		refuse_indented(client, &error);
	}
}

static void handle_indented(struct client *client, size_t indent, const char *line, size_t length) {
	struct indented *object = &client->indented;
	struct error error;
	set_style(client, STYLE_JSON);
	enum indented_result result = indented_add(object, indent, line, length,
						   session_request_max(&client->session), &error);
	if (result == INDENTED_WHOLE) {
		session_handle_text(&client->session, (const char *)object->text.data,
				    object->text.length);
		indented_finish(object);
	} else if (result == INDENTED_BROKEN) {
		refuse_indented(client, &error);
	}
}

static void handle_line(struct client *client, const char *line, size_t length) {
	struct session *session = &client->session;
	length -= length > 0 && line[length - 1] == '\r';
	bool too_long = length > session_request_max(session);
	size_t indent = skip_blanks(line, length);
	line += indent;
	length -= indent;
	if (looks_like_http((const uint8_t *)line, length)) {
		log_warning(NULL, "closed a connection from %s that spoke HTTP", session->peer);
		signpost_send(&client->connection);
		client->connection.closing = client->connection.impatient = true;
		return;
	}
	if (length > 0 && indented_is_cut_by(&client->indented, indent, line)) {
		abandon_indented(client);
		indented_finish(&client->indented);
	}
	if (length > 0 && indented_takes(&client->indented, line, length) &&
	    (!too_long || client->indented.state != INDENTED_OUTSIDE)) {
		handle_indented(client, indent, line, length);
		return;
	}
	if (length > 0) {
		set_style(client, style_of(line, length));
	}
	if (too_long) {
		struct error error;
		error_format(&error, ERROR_TOO_LARGE, "a request line has at most %zu bytes",
			     session_request_max(session));
		session_refuse_text(session, line, length, &error);
	} else if (length > 0 && session->style == STYLE_WORDS) {
		console_handle_line(session, line, length);
	} else if (length > 0) {
		session_handle_text(session, line, length);
	}
}

// Only JSON shows by itself that it is whole. Plain words that were cut could show 12 for 125.
static bool was_cut_by_reset(const struct client *client, const char *line, size_t length) {
	size_t indent = skip_blanks(line, length);
	if (!client->connection.tcp_error || indent == length) {
		return false;
	}
	if (client->indented.state == INDENTED_GATHERING) {
		return false; // It is refused unless this line completes it.
	}
	struct error ignored;
	json_object *whole =
		json_parse_object(line + indent, length - indent, JSON_VALUES_MAX, &ignored);
	json_object_put(whole);
	return whole == NULL;
}

static void log_cut_request(const struct client *client) {
	log_warning(NULL,
		    "listener %s: a reset cut a request from %s, so it was not carried out; a "
		    "till that closes without reading needs replies = none, or \"reply\":false",
		    client->connection.listener->settings.name, client->session.peer);
}

// Takes any Telnet commands at the start of `input`, and returns how many bytes they were.
static size_t take_telnet(struct client *client, const char *input, size_t length) {
	struct buffer answer = {0}, notice = {0};
	bool interrupted;
	size_t taken =
		telnet_take(&client->telnet, (const uint8_t *)input, length, &answer, &interrupted);
	if (taken == 0) {
		return 0;
	}
	if (interrupted && client->session.watch && client->session.style == STYLE_WORDS) {
		watch_end(&client->session);
		buffer_add_string(&notice, "\nthe watch has ended\n");
		telnet_mend_line_ends(&client->telnet, &notice);
	}
	buffer_add(&answer, notice.data, notice.length);
	connection_send(&client->connection, answer.data, answer.length);
	buffer_finish(&answer);
	buffer_finish(&notice);
	client->searched = 0;
	return taken;
}

// Takes the line at the start of `input`, or as much as must go of one that is too long. Returns
// how many bytes that was, which is 0 if more must come first.
static size_t take_line(struct client *client, const char *input, size_t length) {
	size_t telnet_length = client->skipping ? 0 : take_telnet(client, input, length);
	if (telnet_length > 0) {
		return telnet_length;
	}
	const char *newline = memchr(input + client->searched, '\n', length - client->searched);
	size_t size = newline ? (size_t)(newline - input) : length;
	bool too_long = size > session_request_max(&client->session) + 1; // It may end in CR.
	if (!newline && !too_long && !client->skipping && !client->connection.input_ended) {
		client->searched = length;
		return 0;
	}
	if (!newline && !too_long && was_cut_by_reset(client, input, size)) {
		log_cut_request(client);
	} else if (!client->skipping) {
		handle_line(client, input, size);
	}
	client->searched = 0;
	client->skipping = !newline;
	return size + (newline != NULL);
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
	return now >= turn_ends ? now : unread_holds_until(&client->unread, connection);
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
		size_t taken =
			take_line(client, (const char *)input->data + used, input->length - used);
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
	connection->closing = connection->impatient = true;
}

static void await_rest_of_object(struct client *client) {
	struct connection *connection = &client->connection;
	usec_t deadline = connection->read_at + INDENTED_LIMIT;
	if (connection->input_ended && connection->tcp_error) {
		log_cut_request(client);
		indented_finish(&client->indented);
	} else if (connection->input_ended || clock_steady() >= deadline) {
		abandon_indented(client);
	} else {
		connection_wake(connection, deadline);
	}
}

static void process(struct connection *connection) {
	struct client *client = CONTAINER_OF(connection, struct client, connection);
	struct session *session = &client->session;
	if (client->unread.is_dropping && connection->output.length == 0) {
		stop_dropping(client);
	}
	take_lines(client);
	if (client->indented.state == INDENTED_GATHERING && !connection->paused) {
		await_rest_of_object(client);
	}
	if (session->access == ACCESS_NONE) {
		await_token(client);
	}
	if (session->has_quit || (connection->input_ended && connection->input.length == 0)) {
		// The client can ask for nothing more, but is still owed waiting replies and
		// events.
		bool is_owed = session->pending_count > 0 || client->unread.is_dropping ||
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
	if (connection->tcp_error == ECONNRESET && connection->has_written &&
	    !client->session.watch && client->session.access >= ACCESS_WRITE) {
		advise_on_reset(client);
	}
	session_finish(&client->session);
	batch_finish(&client->batch);
	unread_finish(&client->unread);
	indented_finish(&client->indented);
	prose_finish(&client->prose);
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
	set_style(client, STYLE_JSON);
	if (access == ACCESS_NONE) {
		await_token(client);
	}
	return &client->connection;
}

static void serve(struct listener *listener, int fd, const char *peer MAYBE_UNUSED) {
	lines_serve(listener, fd, listener->policy.token ? ACCESS_NONE : listener->policy.access);
}

const struct protocol protocol_json = {
	.name = "json",
	.needs = ACCESS_READ,
	.takes_tokens = true,
	.serve = serve,
	.busy_reply = "{\"ok\":false,\"error\":{\"code\":\"busy\",\"message\":\"max_clients is "
		      "reached\"}}\n",
};
