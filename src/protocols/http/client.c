#include "protocols/http/client.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/liveness.h"
#include "net/room.h"

// A request must arrive this soon after its first byte, or after connecting.
#define REQUEST_TIME (10 * SECOND)
// A client has this long to take a reply and begin its next request.
#define IDLE_TIME (60 * SECOND)
#define HEARTBEAT (2 * SECOND)
#define UNACKNOWLEDGED_MS 40000
#define STREAM_UNSENT_MAX (1 << 20)
// With its default buffer, the kernel would hide megabytes of stale events from that limit.
#define STREAM_KERNEL_BUFFER (64 << 10)
// A token is looked at only once the body has come, so strangers must not be able to fill the
// memory. Past the shared limit, only requests of ordinary size are let in.
#define UNPARSED_ORDINARY (HTTP_HEADERS_MAX + REQUEST_MAX)
#define UNPARSED_EACH_MAX (HTTP_HEADERS_MAX + HTTP_BODY_MAX)
#define UNPARSED_SHARED_MAX (32 << 20)

#define REFUSAL(status, code, message)                                                       \
	"HTTP/1.1 " status "\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n" \
	"{\"ok\":false,\"error\":{\"code\":\"" code "\",\"message\":\"" message "\"}}\n"

static size_t unsent_bytes(const struct http_client *client) {
	return evbuffer_get_length(bufferevent_get_output(client->socket));
}

// This goes past evhttp, which can only answer a whole request. The connection must end next.
static void send_directly(struct http_client *client, const void *bytes, size_t length) {
	send(bufferevent_getfd(client->socket), bytes, length, MSG_NOSIGNAL);
}

static void send_refusal(struct http_client *client, const char *reply) {
	if (client->phase == HTTP_READING && unsent_bytes(client) == 0) {
		send_directly(client, reply, strlen(reply));
	}
}

static void set_option(struct http_client *client, int level, int name, int value) {
	setsockopt(bufferevent_getfd(client->socket), level, name, &value, sizeof(value));
}

static void set_unparsed(struct http_client *client, size_t bytes) {
	client->shared->unparsed = client->shared->unparsed - client->unparsed + bytes;
	client->unparsed = bytes;
}

static void on_input(struct evbuffer *input MAYBE_UNUSED, const struct evbuffer_cb_info *change,
		     void *context) {
	struct http_client *client = context;
	if (change->n_added == 0 || client->phase == HTTP_DROPPED) {
		return;
	}
	set_unparsed(client, client->unparsed + change->n_added);
	if (client->unparsed > UNPARSED_EACH_MAX) {
		send_refusal(client, REFUSAL("413 Content Too Large", "too_large",
					     "the request is too long"));
		http_client_enter(client, HTTP_DROPPED);
	} else if (client->unparsed > UNPARSED_ORDINARY &&
		   client->shared->unparsed > UNPARSED_SHARED_MAX) {
		send_refusal(client, REFUSAL("503 Service Unavailable", "busy",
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
		http_client_stream(client, ":\n\n");
		return;
	}
	if (client->unparsed > 0) {
		send_refusal(client, REFUSAL("408 Request Timeout", "timeout",
					     "the request did not arrive within 10 s"));
	}
	evhttp_connection_free(client->connection);
}

void http_client_init(struct http_client *client, struct listener *listener,
		      struct http_shared *shared) {
	struct loop *loop = listener->hub->loop;
	*client = (struct http_client){.shared = shared, .listener = listener};
	// evhttp closes the socket by itself only up to libevent 2.1.
	client->socket = alloc_check(bufferevent_socket_new(loop->base, -1, BEV_OPT_CLOSE_ON_FREE));
	bufferevent_incref(client->socket); // evhttp may let go of it before it is admitted.
	alloc_check(evbuffer_add_cb(bufferevent_get_input(client->socket), on_input, client));
	timer_init(&client->timer, loop, on_timer, client);
}

void http_client_finish(struct http_client *client) {
	if (client->connection) {
		room_leave(client->listener);
	}
	evbuffer_remove_cb(bufferevent_get_input(client->socket), on_input, client);
	bufferevent_decref(client->socket);
	set_unparsed(client, 0);
	timer_finish(&client->timer);
}

static bool may_enter(struct http_client *client) {
	struct listener *listener = client->listener;
	struct sockaddr_storage storage = {0};
	struct sockaddr *peer = (struct sockaddr *)&storage;
	socklen_t length = sizeof(storage);
	if (getpeername(bufferevent_getfd(client->socket), peer, &length) < 0 ||
	    !listener_allows(listener, peer)) {
		return false;
	}
	if (!room_admits(listener)) {
		send_refusal(client,
			     REFUSAL("503 Service Unavailable", "busy", "max_clients is reached"));
		return false;
	}
	peer_init(&client->peer, bufferevent_getfd(client->socket));
	return true;
}

bool http_client_admit(struct http_client *client) {
	// libevent 2.1 has no other way from a new socket to its connection.
	void *connection;
	bufferevent_getcb(client->socket, NULL, NULL, NULL, &connection);
	if (!connection) {
		return false;
	}
	if (!may_enter(client)) {
		evhttp_connection_free(connection);
		return false;
	}
	client->connection = connection;
	room_enter(client->listener);
	set_option(client, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_MS);
	timer_set(&client->timer, clock_steady() + REQUEST_TIME);
	return true;
}

void http_client_note_request(struct http_client *client) {
	set_unparsed(client, evbuffer_get_length(bufferevent_get_input(client->socket)));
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

void http_client_open_stream(struct http_client *client, struct evhttp_request *request) {
	client->stream = request;
	evhttp_send_reply_start(request, HTTP_OK, NULL);
	http_client_enter(client, HTTP_STREAMING);
}

void http_client_stream(struct http_client *client, const char *text) {
	if (client->phase != HTTP_STREAMING) {
		return;
	}
	if (unsent_bytes(client) > STREAM_UNSENT_MAX) {
		log_warning(NULL, "dropped a watcher at %s that fell behind", client->peer.name);
		http_client_enter(client, HTTP_DROPPED);
		return;
	}
	struct evbuffer *chunk = alloc_check(evbuffer_new());
	evbuffer_add(chunk, text, strlen(text));
	evhttp_send_reply_chunk(client->stream, chunk);
	evbuffer_free(chunk);
}

int http_client_detach(struct http_client *client, struct buffer *early) {
	int own = bufferevent_getfd(client->socket);
	int placeholder = eventfd(0, EFD_CLOEXEC);
	int fd = placeholder < 0 ? -1 : fcntl(own, F_DUPFD_CLOEXEC, 0);
	if (fd >= 0) {
		struct evbuffer *input = bufferevent_get_input(client->socket);
		buffer_add(early, evbuffer_pullup(input, -1), evbuffer_get_length(input));
		set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, 0);
		liveness_enable_probes(fd);
		bufferevent_disable(client->socket, EV_READ | EV_WRITE);
		// evhttp will shut its descriptor down, which must not hit the socket.
		dup3(placeholder, own, O_CLOEXEC);
		http_client_enter(client, HTTP_DROPPED);
	}
	if (placeholder >= 0) {
		close(placeholder);
	}
	return fd;
}

void http_client_flush(struct http_client *client) {
	size_t length = unsent_bytes(client);
	if (length > 0) {
		send_directly(client, evbuffer_pullup(bufferevent_get_output(client->socket), -1),
			      length);
	}
}
