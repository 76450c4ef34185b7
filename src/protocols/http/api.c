// The line protocol over HTTP: one request in each POST, or all of it over a WebSocket.
#include <string.h>

#include "api/schema.h"
#include "protocols/http/query.h"
#include "protocols/http/routes.h"
#include "protocols/http/upgrade.h"
#include "protocols/lines/lines.h"

#define CLAIM_ADVICE "a claim lasts as long as a connection to a json listener or to /api/ws"

// The commands whose effect would end with the request.
static const struct {
	const char *command, *advice;
} needing_a_connection[] = {
	{"watch", "use GET /api/events"},
	{"claim", CLAIM_ADVICE},
	{"release", CLAIM_ADVICE},
	{"auth", "send Authorization: Bearer TOKEN with each request"},
	{"quit", "just close the connection"},
};

void serve_api(struct exchange *exchange) {
	if (!exchange_read_body(exchange)) {
		return;
	}
	const char *command = json_get_string(exchange->body, "cmd");
	bool ends_anothers_claim =
		strcmp(command, "release") == 0 && json_get_bool(exchange->body, "force");
	for (size_t i = 0; !ends_anothers_claim && i < COUNT_OF(needing_a_connection); i++) {
		if (strcmp(command, needing_a_connection[i].command) == 0) {
			exchange_refuse(exchange, HTTP_STATUS_UNPROCESSABLE, ERROR_UNSUPPORTED,
					"%s does not work over HTTP: %s", command,
					needing_a_connection[i].advice);
			return;
		}
	}
	exchange_ask(exchange, json_object_get(exchange->body), exchange_relay);
	// The request had "reply":false, but HTTP needs a response all the same.
	if (exchange->request && exchange->session.pending_count == 0) {
		exchange_send(exchange, HTTP_NOCONTENT, NULL, NULL, 0);
	}
}

// Like `help`, the schema needs no token.
void serve_schema(struct exchange *exchange) {
	struct buffer text = {0};
	schema_add_text(&text);
	exchange_send(exchange, HTTP_OK, "application/schema+json", text.data, text.length);
	buffer_finish(&text);
}

void serve_status(struct exchange *exchange) {
	query_ask(exchange, "status", exchange_relay);
}

// A browser cannot send a token with its handshake, so it sends `auth` afterwards.
static struct connection *serve_lines(struct exchange *exchange, int fd) {
	return lines_serve(exchange->client->listener, fd, exchange->session.access);
}

void serve_websocket(struct exchange *exchange) {
	upgrade_to_websocket(exchange, serve_lines);
}
