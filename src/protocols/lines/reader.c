#include "protocols/lines/reader.h"

#include <string.h>

#include "api/dispatch.h"
#include "api/watch.h"
#include "base/log.h"
#include "console/console.h"
#include "net/sniff.h"
#include "protocols/lines/signpost.h"
#include "protocols/lines/writer.h"

// An object that spans lines is refused when its next line takes this long.
#define INDENTED_LIMIT (5 * SECOND)
// After an object with no clear end, a request waits this long for any rest of that object.
#define DOUBT_LIMIT SECOND

// A person who types plain words is always answered.
static void set_style(struct reader *reader, enum style style) {
	reader->session->style = (int)style;
	reader->session->replies =
		style == STYLE_WORDS ? REPLIES_ALL : reader->connection->listener->settings.replies;
}

void reader_init(struct reader *reader, struct connection *connection, struct session *session,
		 struct telnet *telnet) {
	*reader = (struct reader){.connection = connection, .session = session, .telnet = telnet};
	set_style(reader, STYLE_JSON);
}

void reader_finish(struct reader *reader) {
	indented_finish(&reader->indented);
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

static void refuse_indented(struct reader *reader, const struct error *error) {
	struct buffer *text = &reader->indented.text;
	session_refuse_text(reader->session, buffer_string(text), text->length, error);
	buffer_finish(text);
}

static void abandon_indented(struct reader *reader) {
	struct error error;
	if (indented_abandon(&reader->indented, &error)) {
		refuse_indented(reader, &error);
	}
}

static void handle_indented(struct reader *reader, size_t indent, const char *line, size_t length) {
	struct indented *object = &reader->indented;
	struct error error;
	set_style(reader, STYLE_JSON);
	enum indented_result result = indented_add(object, indent, line, length,
						   session_request_max(reader->session), &error);
	if (result == INDENTED_WHOLE) {
		session_handle_text(reader->session, (const char *)object->text.data,
				    object->text.length);
		indented_finish(object);
	} else if (result == INDENTED_BROKEN) {
		refuse_indented(reader, &error);
	}
}

// Forgets the object in hand if the first line of `input` begins another request. Returns false if
// only more input can tell.
static bool settle_indented(struct reader *reader, const char *input, size_t length) {
	size_t indent = skip_blanks(input, length), max = session_request_max(reader->session);
	if (indent == length || input[indent] == '\n') {
		return true;
	}
	enum indented_cut cut = indented_cut_by(&reader->indented, indent, input + indent,
						MIN(length - indent, max));
	if (cut == INDENTED_IN_DOUBT && length <= max && !reader->connection->input_ended) {
		usec_t now = clock_steady();
		reader->doubt_ends = reader->doubt_ends ? reader->doubt_ends : now + DOUBT_LIMIT;
		if (now < reader->doubt_ends) {
			connection_wake(reader->connection, reader->doubt_ends);
			return false;
		}
	}
	reader->doubt_ends = 0;
	if (cut != INDENTED_NOT_CUT) {
		abandon_indented(reader);
		indented_finish(&reader->indented);
	}
	return true;
}

static void handle_line(struct reader *reader, const char *line, size_t length) {
	struct session *session = reader->session;
	length -= length > 0 && line[length - 1] == '\r';
	bool too_long = length > session_request_max(session);
	size_t indent = skip_blanks(line, length);
	line += indent;
	length -= indent;
	if (looks_like_http((const uint8_t *)line, length)) {
		log_warning(NULL, "closed a connection from %s that spoke HTTP", session->peer);
		signpost_send(reader->connection);
		reader->connection->closing = reader->connection->close_without_flush = true;
		return;
	}
	if (length > 0 && indented_takes(&reader->indented, line, length) &&
	    (!too_long || reader->indented.state != INDENTED_OUTSIDE)) {
		handle_indented(reader, indent, line, length);
		return;
	}
	if (length > 0) {
		set_style(reader, style_of(line, length));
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
static bool was_cut_by_reset(const struct reader *reader, const char *line, size_t length) {
	size_t indent = skip_blanks(line, length);
	if (!reader->connection->tcp_error || indent == length) {
		return false;
	}
	if (reader->indented.state == INDENTED_GATHERING) {
		return false; // It is refused unless this line completes it.
	}
	struct error ignored;
	json_object *whole =
		json_parse_object(line + indent, length - indent, JSON_VALUES_MAX, &ignored);
	json_object_put(whole);
	return whole == NULL;
}

static void log_cut_request(const struct reader *reader) {
	log_warning(NULL,
		    "listener %s: a reset cut a request from %s, so it was not carried out; a "
		    "till that closes without reading needs replies = none, or \"reply\":false",
		    reader->connection->listener->settings.name, reader->session->peer);
}

// Takes any Telnet commands at the start of `input`, and returns how many bytes they were.
static size_t take_telnet(struct reader *reader, const char *input, size_t length) {
	struct buffer answer = {0}, notice = {0};
	bool interrupted;
	size_t taken =
		telnet_take(reader->telnet, (const uint8_t *)input, length, &answer, &interrupted);
	if (taken == 0) {
		return 0;
	}
	if (interrupted && reader->session->watch && reader->session->style == STYLE_WORDS) {
		watch_end(reader->session);
		buffer_add_string(&notice, "\nthe watch has ended\n");
		telnet_mend_line_ends(reader->telnet, &notice);
	}
	buffer_add(&answer, notice.data, notice.length);
	connection_send(reader->connection, answer.data, answer.length);
	buffer_finish(&answer);
	buffer_finish(&notice);
	reader->searched = 0;
	return taken;
}

size_t reader_take(struct reader *reader, const char *input, size_t length) {
	size_t telnet_length = reader->skipping ? 0 : take_telnet(reader, input, length);
	if (telnet_length > 0) {
		return telnet_length;
	}
	const char *newline = memchr(input + reader->searched, '\n', length - reader->searched);
	size_t size = newline ? (size_t)(newline - input) : length;
	bool too_long = size > session_request_max(reader->session) + 1; // It may end in CR.
	if (!newline && !too_long && !reader->skipping && !reader->connection->input_ended) {
		reader->searched = length;
		return 0;
	}
	if (!newline && !too_long && was_cut_by_reset(reader, input, size)) {
		log_cut_request(reader);
	} else if (!reader->skipping) {
		if (!settle_indented(reader, input, length)) {
			return 0;
		}
		handle_line(reader, input, size);
	}
	reader->searched = 0;
	reader->skipping = !newline;
	return size + (newline != NULL);
}

void reader_await_rest(struct reader *reader) {
	if (reader->indented.state != INDENTED_GATHERING) {
		return;
	}
	struct connection *connection = reader->connection;
	usec_t deadline = connection->read_at + INDENTED_LIMIT;
	if (connection->input_ended && connection->tcp_error) {
		log_cut_request(reader);
		indented_finish(&reader->indented);
	} else if (connection->input_ended || clock_steady() >= deadline) {
		abandon_indented(reader);
	} else {
		connection_wake(connection, deadline);
	}
}
