#include "protocols/lines/signpost.h"

#include <string.h>

static bool is_wildcard(const char *host) {
	return strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0;
}

// Returns false unless the listener serves the page on a TCP port.
static bool add_page_address(struct buffer *out, const struct listener *web, int asked_fd) {
	const struct sockaddr *local = (const struct sockaddr *)&web->socket.local;
	if (!web->settings.protocol->is_web || web->socket.fd < 0 || local->sa_family == AF_UNIX) {
		return false;
	}
	char host[INET6_ADDRSTRLEN];
	socket_address_name(local, host);
	if (is_wildcard(host)) {
		struct sockaddr_storage reached = {0};
		getsockname(asked_fd, (struct sockaddr *)&reached, &(socklen_t){sizeof(reached)});
		socket_address_name((struct sockaddr *)&reached, host);
	}
	// Both families keep the port in the same place.
	unsigned port = ntohs(((const struct sockaddr_in *)local)->sin_port);
	bool is_ipv6 = strchr(host, ':') != NULL;
	buffer_add_format(out, "The live page is at http://%s%s%s:%u/\n", is_ipv6 ? "[" : "",
			  strcmp(host, "local") == 0 ? "localhost" : host, is_ipv6 ? "]" : "",
			  port);
	return true;
}

void signpost_send(struct connection *connection) {
	struct buffer text = {0};
	buffer_add_string(&text, "HTTP/1.1 400 Bad Request\r\nConnection: close\r\n"
				 "Content-Type: text/plain\r\n\r\n"
				 "This port of poled takes lines of JSON, not HTTP. Nothing was "
				 "carried out.\n");
	bool has_page = false;
	const struct listener *listener;
	LIST_FOREACH(listener, &connection->listener->hub->listeners, entry) {
		has_page |= add_page_address(&text, listener, connection->fd);
	}
	if (!has_page) {
		buffer_add_string(&text,
				  "For the live page, add a listener with protocol = http, or "
				  "start poled with --http tcp:127.0.0.1:5280.\n");
	}
	connection_send(connection, text.data, text.length);
	buffer_finish(&text);
}
