#include "protocols/http/client.h"

#include <assert.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define REQUEST_TIME (10 * SECOND) // from its first byte, or from connecting
#define IDLE_TIME (60 * SECOND)	   // to take a reply and begin the next request
#define HEARTBEAT (2 * SECOND)
#define UNACKNOWLEDGED_MS 40000
// Left to itself the kernel would hide megabytes of stale events from the stream's own limit.
#define STREAM_KERNEL_BUFFER (64 << 10)
// A token is looked at only once the body has come, so strangers must not be able to fill the
// memory. Past the shared limit only ordinary requests are let in.
#define HELD_ORDINARY (HTTP_HEADERS_MAX + REQUEST_MAX)
#define HELD_EACH_MAX (HTTP_HEADERS_MAX + HTTP_BODY_MAX)
#define HELD_SHARED_MAX (32 << 20)

#define FAREWELL(status, code, message)                                                      \
	"HTTP/1.1 " status "\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n" \
	"{\"ok\":false,\"error\":{\"code\":\"" code "\",\"message\":\"" message "\"}}\n"

// For when evhttp has no request to answer. The connection is about to end.
static void send_directly(struct http_client *client, const void *bytes, size_t length) {
	send(bufferevent_getfd(client->socket), bytes, length, MSG_NOSIGNAL);
}

static void say_farewell(struct http_client *client, const char *reply) {
	if (client->phase == HTTP_READING && http_client_unsent(client) == 0) {
		send_directly(client, reply, strlen(reply));
	}
}

static void set_option(struct http_client *client, int level, int name, int value) {
	setsockopt(bufferevent_getfd(client->socket), level, name, &value, sizeof(value));
}

static void hold(struct http_client *client, size_t bytes) {
	client->server->held = client->server->held - client->held + bytes;
	client->held = bytes;
}

static void on_input(struct evbuffer *input MAYBE_UNUSED, const struct evbuffer_cb_info *change,
		     void *context) {
	struct http_client *client = context;
	if (change->n_added == 0 || client->phase == HTTP_DROPPED) {
		return;
	}
	hold(client, client->held + change->n_added);
	if (client->held > HELD_EACH_MAX) {
		say_farewell(client, FAREWELL("413 Content Too Large", "too_large",
					      "the request is too long"));
		http_client_enter(client, HTTP_DROPPED);
	} else if (client->held > HELD_ORDINARY && client->server->held > HELD_SHARED_MAX) {
		say_farewell(client, FAREWELL("503 Service Unavailable", "busy",
					      "too many long requests are arriving at once"));
		http_client_enter(client, HTTP_DROPPED);
	} else if (client->phase == HTTP_READING) {
		timer_set(&client->timer,
			  MIN(client->timer.deadline, clock_steady() + REQUEST_TIME));
	}
}

static void on_timer(void *context) {
	struct http_client *client = context;
	if (client->phase == HTTP_STREAMING) {
		timer_set(&client->timer, clock_steady() + HEARTBEAT);
		exchange_stream(&client->exchange, ":\n\n");
		return;
	}
	if (client->held > 0) {
		say_farewell(client, FAREWELL("408 Request Timeout", "timeout",
					      "the request did not arrive within 10 s"));
	}
	evhttp_connection_free(client->connection);
}

static void destroy(struct http_client *client) {
	evbuffer_remove_cb(bufferevent_get_input(client->socket), on_input, client);
	bufferevent_decref(client->socket);
	hold(client, 0);
	timer_finish(&client->timer);
	free(client);
}

static void on_closed(struct evhttp_connection *connection MAYBE_UNUSED, void *context) {
	struct http_client *client = context;
	http_queue_forget(&client->server->queue, &client->exchange);
	exchange_finish(&client->exchange);
	client->server->listener->hub->clients--;
	LIST_REMOVE(client, entry);
	destroy(client);
}

struct http_client *http_client_create(struct http_server *server) {
	struct loop *loop = server->listener->hub->loop;
	struct http_client *client = alloc_zeroed(sizeof(*client));
	client->server = server;
	// evhttp closes the socket by itself only up to libevent 2.1.
	client->socket = alloc_check(bufferevent_socket_new(loop->base, -1, BEV_OPT_CLOSE_ON_FREE));
	bufferevent_incref(client->socket); // evhttp may give up on it before it is admitted
	alloc_check(evbuffer_add_cb(bufferevent_get_input(client->socket), on_input, client));
	timer_init(&client->timer, loop, on_timer, client);
	LIST_INSERT_HEAD(&server->arrivals, client, entry);
	return client;
}

static bool may_enter(struct http_client *client) {
	struct listener *listener = client->server->listener;
	struct sockaddr_storage storage = {0};
	struct sockaddr *peer = (struct sockaddr *)&storage;
	socklen_t length = sizeof(storage);
	if (getpeername(bufferevent_getfd(client->socket), peer, &length) < 0 ||
	    !listener_allows(listener, peer)) {
		return false;
	}
	if (!listener_has_room(listener)) {
		say_farewell(client,
			     FAREWELL("503 Service Unavailable", "busy", "max_clients is reached"));
		return false;
	}
	peer_init(&client->peer, bufferevent_getfd(client->socket));
	return true;
}

void http_client_admit(struct http_client *client) {
	// libevent 2.1 has no other way from a new socket to its connection.
	void *connection;
	bufferevent_getcb(client->socket, NULL, NULL, NULL, &connection);
	LIST_REMOVE(client, entry);
	if (!connection || !may_enter(client)) {
		if (connection) {
			evhttp_connection_free(connection);
		}
		destroy(client);
		return;
	}
	client->connection = connection;
	evhttp_connection_set_closecb(connection, on_closed, client);
	LIST_INSERT_HEAD(&client->server->clients, client, entry);
	client->server->listener->hub->clients++;
	set_option(client, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_MS);
	timer_set(&client->timer, clock_steady() + REQUEST_TIME);
}

struct exchange *http_client_begin(struct http_server *server, struct evhttp_request *request) {
	struct http_client *client;
	LIST_FOREACH(client, &server->clients, entry) {
		if (client->connection == evhttp_request_get_connection(request)) {
			break;
		}
	}
	assert(client);
	hold(client, evbuffer_get_length(bufferevent_get_input(client->socket)));
	exchange_finish(&client->exchange);
	exchange_init(&client->exchange, client, request);
	return &client->exchange;
}

// evhttp stops reading while a reply is due, so it would not see the client leave. What arrives
// meanwhile stays in the buffer.
static void read_without_parsing(struct bufferevent *socket) {
	bufferevent_data_cb on_written;
	bufferevent_event_cb on_event;
	void *context;
	bufferevent_getcb(socket, NULL, &on_written, &on_event, &context);
	bufferevent_setcb(socket, NULL, on_written, on_event, context);
	bufferevent_enable(socket, EV_READ);
}

void http_client_enter(struct http_client *client, enum http_phase phase) {
	if (client->phase == HTTP_DROPPED) {
		return;
	}
	client->phase = phase;
	switch (phase) {
	case HTTP_READING:
		// A client that has shut its sending side is still owed the whole reply. evhttp
		// reads on when that has gone.
		bufferevent_disable(client->socket, EV_READ);
		timer_set(&client->timer, clock_steady() + IDLE_TIME);
		break;
	case HTTP_QUEUED:
		bufferevent_disable(client->socket, EV_READ);
		timer_set(&client->timer, NEVER);
		break;
	case HTTP_WAITING:
		read_without_parsing(client->socket);
		timer_set(&client->timer, NEVER);
		break;
	case HTTP_STREAMING:
		read_without_parsing(client->socket);
		set_option(client, SOL_SOCKET, SO_SNDBUF, STREAM_KERNEL_BUFFER);
		timer_set(&client->timer, clock_steady() + HEARTBEAT);
		break;
	case HTTP_DROPPED:
		timer_set(&client->timer, 0);
		break;
	}
}

size_t http_client_unsent(const struct http_client *client) {
	return evbuffer_get_length(bufferevent_get_output(client->socket));
}

void http_client_flush(struct http_client *client) {
	size_t length = http_client_unsent(client);
	if (length > 0) {
		send_directly(client, evbuffer_pullup(bufferevent_get_output(client->socket), -1),
			      length);
	}
}
