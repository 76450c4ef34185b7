// `watch` as server-sent events.
#include <string.h>

#include "protocols/http/query.h"
#include "protocols/http/routes.h"

// This tells a browser's EventSource how soon to reconnect, in milliseconds.
#define PREAMBLE "retry: 1000\n\n"

static void add_event(struct buffer *out, json_object *event) {
	buffer_add_format(out, "event: %s\ndata: ", json_get_string(event, "event"));
	json_add_text(out, event);
	buffer_add_string(out, "\n\n");
}

// The reply to `watch` has the current screens. They are sent as events, so that a reader needs no
// separate code for them.
static void add_screen(struct buffer *out, json_object *screen) {
	json_object *event = json_object_new_object();
	json_set_string(event, "event", "screen");
	json_object_object_foreach(screen, key, value) {
		json_object_object_add(event, strcmp(key, "name") == 0 ? "display" : key,
				       json_object_get(value));
	}
	add_event(out, event);
	json_object_put(event);
}

static void answer_event(struct exchange *exchange, const struct message *event) {
	struct buffer text = {0};
	add_event(&text, event->json);
	http_client_stream(exchange->client, buffer_string(&text));
	buffer_finish(&text);
}

static void answer_watch(struct exchange *exchange, const struct message *reply) {
	if (reply->error) {
		exchange_relay(exchange, reply);
		return;
	}
	struct buffer text = {0};
	buffer_add_string(&text, PREAMBLE);
	json_object *screens = json_get(reply->json, "displays");
	for (size_t i = 0; i < json_length(screens); i++) {
		add_screen(&text, json_object_array_get_idx(screens, i));
	}
	exchange_open_stream(exchange, "text/event-stream");
	http_client_stream(exchange->client, buffer_string(&text));
	exchange->answer = answer_event;
	buffer_finish(&text);
}

void serve_events(struct exchange *exchange) {
	query_ask(exchange, "watch", answer_watch);
}
