#include "protocols/lines/writer.h"

#include <inttypes.h>

#include "base/log.h"

// A watcher with this much unread is disconnected.
#define EVENTS_UNREAD_MAX (1 << 20)

void writer_init(struct writer *writer, struct connection *connection, struct telnet *telnet) {
	*writer = (struct writer){.connection = connection, .telnet = telnet};
}

void writer_finish(struct writer *writer) {
	hub_clear_trouble(&writer->trouble);
	prose_finish(&writer->prose);
}

// Frees `text`. A WebSocket's message needs no newline to end it.
static void send_lines(const struct writer *writer, struct buffer *text) {
	telnet_mend_line_ends(writer->telnet, text);
	bool drops_newline = writer->connection->websocket && text->length > 0;
	connection_send(writer->connection, text->data, text->length - (drops_newline ? 1 : 0));
	buffer_finish(text);
}

void writer_send(struct writer *writer, const struct message *message) {
	struct connection *connection = writer->connection;
	if (writer->is_dropping) {
		writer->dropped++;
		return;
	}
	if (!message->command && connection->output.length > EVENTS_UNREAD_MAX) {
		if (!connection->aborted) {
			log_warning(NULL, "dropped a watcher at %s that fell behind",
				    connection->peer.name);
		}
		connection_abort(connection);
		return;
	}
	struct buffer text = {0};
	if (message->style == STYLE_WORDS) {
		prose_add(&writer->prose, message->command, message->json, &text);
	} else {
		json_add_text(&text, message->json);
		BUFFER_ADD(&text, '\n');
	}
	send_lines(writer, &text);
}

usec_t writer_holds_until(struct writer *writer) {
	const struct connection *connection = writer->connection;
	if (writer->is_dropping || !connection_is_backed_up(connection)) {
		return 0;
	}
	usec_t now = clock_steady();
	usec_t deadline = MIN(connection->backed_up_since, now) + UNREAD_PATIENCE;
	if (now < deadline) {
		return deadline;
	}
	writer->is_dropping = true;
	hub_set_trouble(connection->listener->hub, &writer->trouble,
			"listener %s: the client at %s does not read its replies, so they are "
			"dropped; set replies = none, or have it send \"reply\":false",
			connection->listener->settings.name, connection->peer.name);
	log_warning(NULL, "%s", writer->trouble.text);
	return 0;
}

void writer_resume(struct writer *writer, enum style style) {
	if (!writer->is_dropping || writer->connection->output.length > 0) {
		return;
	}
	struct buffer text = {0};
	buffer_add_format(&text,
			  style == STYLE_WORDS
				  ? "warning: %" PRIu64 " unread replies and events were dropped\n"
				  : "{\"event\":\"dropped\",\"messages\":%" PRIu64 "}\n",
			  writer->dropped);
	send_lines(writer, &text);
	writer->is_dropping = false;
	writer->dropped = 0;
	hub_clear_trouble(&writer->trouble);
}
