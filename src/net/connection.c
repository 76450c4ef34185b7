#include "net/connection.h"

#include <errno.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"

#define READ_SIZE (16 << 10)
#define HANGUP_CHECK (2 * SECOND)

bool looks_like_http(const uint8_t *bytes, size_t length) {
	static const char *const methods[] = {"GET ",	 "POST ",  "PUT ",   "HEAD ",	 "OPTIONS ",
					      "DELETE ", "PATCH ", "TRACE ", "CONNECT ", "PRI "};
	const uint8_t *end = memchr(bytes, '\n', length);
	length = end ? (size_t)(end - bytes) : length;
	for (size_t i = 0; i < COUNT_OF(methods); i++) {
		size_t size = strlen(methods[i]);
		if (length > size && memcmp(bytes, methods[i], size) == 0 && bytes[size] == '/') {
			return true;
		}
	}
	// Any other method: one word, a target, the version.
	const uint8_t *first = memchr(bytes, ' ', length);
	const uint8_t *second =
		first ? memchr(first + 1, ' ', length - (size_t)(first + 1 - bytes)) : NULL;
	return second && bytes[0] >= 'A' && bytes[0] <= 'Z' &&
	       length - (size_t)(second - bytes) > 6 && memcmp(second, " HTTP/", 6) == 0;
}

bool connection_refuses_http(struct connection *connection, const char *peer) {
	const struct buffer *input = &connection->input;
	if (!connection->vetted && input->length > 0 &&
	    looks_like_http(input->data, input->length)) {
		log_warning(NULL, "closed a connection from %s that spoke HTTP", peer);
		connection->closing = true;
	}
	connection->vetted |= input->length > 0;
	return connection->closing;
}

// False if there was nothing to read.
static bool receive(struct connection *connection) {
	uint8_t bytes[READ_SIZE];
	ssize_t length = read(connection->fd, bytes, sizeof(bytes));
	if (length > 0) {
		buffer_add(&connection->input, bytes, (size_t)length);
	}
	connection->input_ended = length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR);
	return length > 0 || connection->input_ended;
}

void connection_read_ahead(struct connection *connection, size_t limit) {
	while (connection->input.length < limit && !connection->input_ended &&
	       receive(connection)) {
		connection_wake(connection, 0);
	}
}

static void flush(struct connection *connection) {
	struct buffer *output = &connection->output;
	if (output->length > 0 && !connection->broken && !connection->corked) {
		hub_announce_scenes(connection->listener->hub);
		ssize_t written = write(connection->fd, output->data, output->length);
		if (written > 0) {
			buffer_drop(output, (size_t)written);
			connection->has_written = true;
		}
		connection->broken = written < 0 && errno != EAGAIN && errno != EINTR;
		// After a reply Linux delays its ACKs. Nagle's algorithm then keeps the client's
		// next small writes back, and they are lost if it closes without reading.
		if (connection->is_tcp) {
			setsockopt(connection->fd, IPPROTO_TCP, TCP_QUICKACK, &(int){1},
				   sizeof(int));
		}
	}
	if (output->length == 0 || connection->broken) {
		buffer_finish(output);
	}
}

static void want(struct event *event, bool wanted) {
	if (wanted) {
		event_add(event, NULL);
	} else {
		event_del(event);
	}
}

// A client that has only stopped sending may still be listening. Whether it has gone shows no
// other way than by asking.
static void check_hangup(struct connection *connection) {
	struct pollfd state = {.fd = connection->fd};
	connection->broken |= poll(&state, 1, 0) > 0;
	if (!connection->broken) {
		connection_wake(connection, clock_steady() + HANGUP_CHECK);
	}
}

static void take_turn(struct connection *connection) {
	flush(connection);
	if (connection->input_ended && !connection->broken) {
		check_hangup(connection);
	}
	bool was_broken = connection->broken;
	if (!connection->aborted && !connection->closing) {
		connection->in_turn = true;
		connection->ops->process(connection);
		connection->in_turn = false;
	}
	size_t unsent = connection->output.length;
	flush(connection);
	bool may_close = connection->output.length == 0 || connection->impatient;
	if (connection->aborted || (connection->closing && may_close)) {
		connection_destroy(connection);
		return;
	}
	// The protocol may have been waiting for just this.
	if (connection->broken != was_broken ||
	    (connection->paused && connection->output.length < unsent)) {
		connection_wake(connection, 0);
	}
	if (connection->input.length == 0) {
		buffer_finish(&connection->input);
	}
	want(connection->readable,
	     !connection->paused && !connection->closing && !connection->input_ended);
	want(connection->writable, connection->output.length > 0 && !connection->corked);
}

static void on_ready(evutil_socket_t fd MAYBE_UNUSED, short what, void *context) {
	struct connection *connection = context;
	if (what & EV_READ) {
		receive(connection);
	}
	take_turn(connection);
}

static void on_timer(void *context) {
	take_turn(context);
}

void connection_init(struct connection *connection, const struct connection_ops *ops,
		     struct listener *listener, int fd) {
	struct loop *loop = listener->hub->loop;
	sa_family_t family = listener->socket.local.ss_family;
	*connection = (struct connection){
		.ops = ops,
		.listener = listener,
		.is_tcp = family == AF_INET || family == AF_INET6,
		.fd = fd,
		.readable = alloc_check(
			event_new(loop->base, fd, EV_READ | EV_PERSIST, on_ready, connection)),
		.writable = alloc_check(
			event_new(loop->base, fd, EV_WRITE | EV_PERSIST, on_ready, connection)),
	};
	timer_init(&connection->timer, loop, on_timer, connection);
	event_add(connection->readable, NULL);
	LIST_INSERT_HEAD(&listener->connections, connection, entry);
	listener->hub->clients++;
}

void connection_destroy(struct connection *connection) {
	connection->corked = false;
	flush(connection);
	if (connection->aborted) {
		setsockopt(connection->fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
			   sizeof(struct linger));
	}
	connection->broken = connection->ended = true;
	connection->listener->hub->clients--;
	LIST_REMOVE(connection, entry);
	event_free(connection->readable);
	event_free(connection->writable);
	timer_finish(&connection->timer);
	close(connection->fd);
	buffer_finish(&connection->input);
	buffer_finish(&connection->output);
	connection->ops->destroy(connection);
}

void connection_send(struct connection *connection, const void *bytes, size_t length) {
	if (!connection->broken && !connection->aborted) {
		buffer_add(&connection->output, bytes, length);
	}
	if (!connection->in_turn) {
		connection_wake(connection, 0);
	}
}

void connection_wake(struct connection *connection, usec_t deadline) {
	if (!connection->ended) {
		timer_set(&connection->timer, MIN(deadline, connection->timer.deadline));
	}
}

void connection_abort(struct connection *connection) {
	connection->aborted = true;
	connection_wake(connection, 0);
}
