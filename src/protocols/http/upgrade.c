#include "protocols/http/upgrade.h"

#include <errno.h>
#include <string.h>

#include "net/websocket.h"

#define WEBSOCKET_VERSION "13"

static bool header_has(const struct exchange *exchange, const char *name, const char *word) {
	const char *value = exchange_header(exchange, name);
	struct names words = {0};
	names_split(&words, value ? value : "");
	bool found = false;
	for (size_t i = 0; i < words.count; i++) {
		found |= strcasecmp(words.items[i], word) == 0;
	}
	names_finish(&words);
	return found;
}

// Returns false if it has refused the request.
static bool add_response(struct exchange *exchange, struct buffer *response) {
	const char *key = exchange_header(exchange, "Sec-WebSocket-Key");
	if (!header_has(exchange, "Upgrade", "websocket") ||
	    !header_has(exchange, "Connection", "upgrade") ||
	    !header_has(exchange, "Sec-WebSocket-Version", WEBSOCKET_VERSION)) {
		exchange_set_header(exchange, "Upgrade", "websocket");
		exchange_set_header(exchange, "Sec-WebSocket-Version", WEBSOCKET_VERSION);
		return exchange_refuse(exchange, HTTP_STATUS_UPGRADE_REQUIRED, ERROR_BAD_REQUEST,
				       "this path takes a WebSocket; a proxy must pass on the "
				       "headers Upgrade and Connection");
	}
	buffer_add_string(response, "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n"
				    "Connection: Upgrade\r\nSec-WebSocket-Accept: ");
	if (!key || !websocket_add_accept(response, key)) {
		return exchange_refuse(exchange, HTTP_BADREQUEST, ERROR_BAD_REQUEST,
				       "Sec-WebSocket-Key: expected 16 bytes in base64");
	}
	buffer_add_string(response, "\r\n\r\n");
	return true;
}

static void hand_over(struct exchange *exchange, const struct buffer *response,
		      upgrade_server *serve) {
	struct buffer early = {0};
	int fd = http_client_detach(exchange->client, &early);
	if (fd < 0) {
		exchange_refuse(exchange, HTTP_SERVUNAVAIL, ERROR_BUSY, "%s", strerror(errno));
		return;
	}
	struct connection *connection = serve(exchange, fd);
	connection_send(connection, response->data, response->length);
	connection_start_websocket(connection, &early);
	buffer_finish(&early);
}

void upgrade_to_websocket(struct exchange *exchange, upgrade_server *serve) {
	struct buffer response = {0};
	if (add_response(exchange, &response)) {
		hand_over(exchange, &response, serve);
	}
	buffer_finish(&response);
}
