#include "protocols/http/client.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/batch.h"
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

static bool has_input(const struct http_client *client) {
	int count = 0;
	return evbuffer_get_length(bufferevent_get_input(client->socket)) > 0 ||
	       (ioctl(bufferevent_getfd(client->socket), FIONREAD, &count) == 0 && count > 0);
}

// evhttp reads the next request only when the reply has left, and if it cannot leave, evhttp drops
// the requests that have come. So the reply is sent from here, and evhttp is told that it has left.
static void pass_reply(struct http_client *client) {
	struct evbuffer *output = bufferevent_get_output(client->socket);
	evbuffer_unfreeze(output, 1);
	if (evbuffer_write(output, bufferevent_getfd(client->socket)) < 0 && errno != EAGAIN &&
	    errno != EINTR) {
		evbuffer_drain(output, SIZE_MAX);
	}
	evbuffer_freeze(output, 1);
	if (unsent_bytes(client) > 0) {
		struct timeval patience = duration_to_timeval(UNREAD_PATIENCE);
		event_add(client->writable, &patience);
	} else {
		bufferevent_trigger(client->socket, EV_WRITE, BEV_TRIG_DEFER_CALLBACKS);
	}
}

// HTTP cannot leave a reply out, so the client gets no more at all. If it ever reads, it comes to
// the end of the stream.
static void stop_replying(struct http_client *client) {
	shutdown(bufferevent_getfd(client->socket), SHUT_WR);
	set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, 0);
	hub_set_trouble(
		client->listener->hub, &client->trouble,
		"listener %s: the client at %s does not read its replies, so they are dropped",
		client->listener->settings.name, client->peer.name);
	log_warning(NULL, "%s", client->trouble.text);
}

static void on_writable(evutil_socket_t fd MAYBE_UNUSED, short what, void *context) {
	struct http_client *client = context;
	if (!(what & EV_WRITE) && has_input(client)) {
		stop_replying(client);
	}
	pass_reply(client);
}

static void on_input(struct evbuffer *input MAYBE_UNUSED, const struct evbuffer_cb_info *change,
		     void *context) {
	struct http_client *client = context;
	if (change->n_added == 0 || client->phase == HTTP_DROPPED) {
		return;
	}
	client->arriving_since = MIN(client->arriving_since, clock_steady());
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
	*client = (struct http_client){
		.shared = shared, .listener = listener, .arriving_since = clock_steady()};
	// evhttp closes the socket by itself only up to libevent 2.1.
	client->socket = alloc_check(bufferevent_socket_new(loop->base, -1, BEV_OPT_CLOSE_ON_FREE));
	bufferevent_incref(client->socket); // evhttp may let go of it before it is admitted.
	alloc_check(evbuffer_add_cb(bufferevent_get_input(client->socket), on_input, client));
	timer_init(&client->timer, loop, on_timer, client);
}

void http_client_finish(struct http_client *client) {
	if (client->connection) {
		room_leave(client->listener);
		LIST_REMOVE(client, entry);
		event_free(client->writable);
	}
	hub_clear_trouble(&client->trouble);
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
	client->arriving_since = has_input(client) ? client->arriving_since : NEVER;
	client->writable = alloc_check(event_new(client->listener->hub->loop->base,
						 bufferevent_getfd(client->socket), EV_WRITE,
						 on_writable, client));
	LIST_INSERT_HEAD(&client->shared->clients, client, entry);
	room_enter(client->listener);
	set_option(client, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_MS);
	timer_set(&client->timer, clock_steady() + REQUEST_TIME);
	return true;
}

void http_client_note_request(struct http_client *client) {
	set_unparsed(client, evbuffer_get_length(bufferevent_get_input(client->socket)));
	client->request_began = client->arriving_since;
	client->arriving_since = has_input(client) ? client->arriving_since : NEVER;
}

// An older client goes first if it has closed. One that stays does not, or a flood would stop every
// till. But over TCP a close travels behind the request, so one on the same host gets a moment.
static bool goes_before(const struct http_client *older, const struct http_client *client) {
	if (older == client || older->arriving_since >= client->request_began ||
	    older->phase != HTTP_READING || unsent_bytes(older) > 0) {
		return false;
	}
	return (strcmp(older->peer.name, client->peer.name) == 0 &&
		clock_steady() < older->arriving_since + BATCH_CLOSE_WAIT) ||
	       liveness_has_closed(bufferevent_getfd(older->socket));
}

bool http_client_is_behind(const struct http_client *client) {
	const struct http_client *other;
	LIST_FOREACH(other, &client->shared->clients, entry) {
		if (goes_before(other, client)) {
			return true;
		}
	}
	return false;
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
		bufferevent_disable(client->socket, EV_READ | EV_WRITE);
		timer_set(&client->timer, clock_steady() + IDLE_TIME);
		pass_reply(client);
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
