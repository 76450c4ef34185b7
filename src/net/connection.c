#include "net/connection.h"

#include <errno.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/liveness.h"
#include "net/room.h"
#include "net/sniff.h"
#include "net/websocket.h"
#include "port/tcp.h"

#define READ_SIZE (16 << 10)
#define BACKED_UP_SIZE (256 << 10)
#define PEER_CHECK_PAUSE (2 * SECOND)
#define PING_AFTER (15 * SECOND)
#define PONG_WITHIN (20 * SECOND)
// No event tells that a peer has room again, so it is asked at this interval.
#define WINDOW_CHECK_PAUSE (20 * MILLISECOND)

bool connection_refuses_browser(struct connection *connection) {
	const struct buffer *input = &connection->input;
	if (!connection->was_sniffed && input->length > 0) {
		bool is_tls = looks_like_tls(input->data, input->length);
		if (is_tls || looks_like_http(input->data, input->length)) {
			log_warning(NULL, "closed a connection from %s that spoke %s",
				    connection->peer.name, is_tls ? "TLS" : "HTTP");
			connection->closing = true;
		}
		connection->was_sniffed = true;
	}
	return connection->closing;
}

// Returns whether `errno` ends the connection. EPIPE follows a proper close, and loses no input.
static bool note_failure(struct connection *connection) {
	bool failed = errno != EAGAIN && errno != EINTR;
	if (failed && connection->is_tcp && errno != EPIPE) {
		connection->tcp_error = errno;
	}
	return failed;
}

static void end_input(struct connection *connection) {
	connection->input_ended = true;
	if (connection->websocket && websocket_is_inside_message(connection->websocket)) {
		connection->tcp_error = ECONNABORTED;
	}
}

static void add_input(struct connection *connection, const uint8_t *bytes, size_t length) {
	connection->read_at = clock_steady();
	if (!connection->websocket) {
		buffer_add(&connection->input, bytes, length);
		return;
	}
	size_t unsent = connection->output.length;
	if (!websocket_receive(connection->websocket, bytes, length)) {
		end_input(connection);
	}
	if (unsent > BACKED_UP_SIZE) {
		connection->output.length = unsent; // The answers to pings must not pile up.
	}
}

// Returns false if there was nothing to read.
static bool receive(struct connection *connection) {
	uint8_t bytes[READ_SIZE];
	ssize_t length = read(connection->fd, bytes, sizeof(bytes));
	if (length > 0) {
		add_input(connection, bytes, (size_t)length);
	} else if (length == 0 || note_failure(connection)) {
		end_input(connection);
	}
	return length > 0 || connection->input_ended;
}

static void on_message_ended(void *context, bool is_text) {
	struct connection *connection = context;
	connection->message_ended(connection, is_text);
}

void connection_start_websocket(struct connection *connection, const struct buffer *early) {
	connection->websocket = websocket_create(&(struct websocket_ends){
		&connection->input, &connection->output, on_message_ended, connection});
	add_input(connection, early->data, early->length);
	connection_wake(connection, 0);
}

void connection_read_ahead(struct connection *connection, size_t limit) {
	while (connection->input.length < limit && !connection->input_ended &&
	       receive(connection)) {
		connection_wake(connection, 0);
	}
}

bool connection_peer_has_closed(const struct connection *connection) {
	return liveness_has_closed(connection->fd);
}

bool connection_is_backed_up(const struct connection *connection) {
	return connection->output.length > BACKED_UP_SIZE;
}

static void write_output(struct connection *connection) {
	struct buffer *output = &connection->output;
	size_t length = output->length;
	if (connection->is_tcp && connection->watches_closely) {
		size_t room = liveness_window_left(connection->fd);
		length = MIN(length, room);
	}
	connection->waits_for_window = length < output->length;
	hub_announce_scenes(connection->listener->hub);
	ssize_t written = write(connection->fd, output->data, length);
	connection->broken = written < 0 && note_failure(connection);
	if (written <= 0) {
		return;
	}
	buffer_drop(output, (size_t)written);
	connection->written_at = clock_steady();
	if (connection->is_tcp) {
		// After a reply Linux delays its ACKs. Nagle's algorithm then keeps the client's
		// next small writes back, and they are lost if it closes without reading.
		setsockopt(connection->fd, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
		connection->check_liveness_at = MIN(connection->check_liveness_at,
						    connection->written_at + PEER_CHECK_PAUSE);
	}
}

static void flush(struct connection *connection) {
	if (connection->output.length > 0 && !connection->broken && !connection->corked) {
		write_output(connection);
	}
	if (connection->output.length == 0 || connection->broken) {
		buffer_finish(&connection->output);
	}
	connection->backed_up_since = connection_is_backed_up(connection)
					      ? MIN(connection->backed_up_since, clock_steady())
					      : NEVER;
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
		connection_wake(connection, clock_steady() + PEER_CHECK_PAUSE);
	}
}

static void drop_as_dead(struct connection *connection) {
	log_warning(NULL, "listener %s: dropped the client at %s, which no longer answers",
		    connection->listener->settings.name, connection->peer.name);
	connection->aborted = true;
}

static void check_liveness(struct connection *connection) {
	enum liveness liveness = liveness_check(connection->fd);
	connection->check_liveness_at =
		liveness == LIVENESS_OWING ? clock_steady() + PEER_CHECK_PAUSE : NEVER;
	if (liveness == LIVENESS_DEAD) {
		drop_as_dead(connection);
	}
}

// TCP shows only that a proxy or a browser is alive. A ping has to reach the client itself.
static void check_websocket(struct connection *connection) {
	usec_t now = clock_steady();
	if (connection->input_ended || connection->closing) {
		// A WebSocket cannot be half closed, so no reply can follow the end of the input.
		connection->closing |= connection->input.length == 0;
	} else if (connection->paused) {
		connection->pinged_at = 0; // Its answer would not be read.
	} else if (connection->pinged_at <= connection->read_at) {
		if (now >= connection->read_at + PING_AFTER) {
			connection->pinged_at = now;
			websocket_ping(connection->websocket);
		}
		connection_wake(connection,
				MAX(connection->read_at, connection->pinged_at) + PING_AFTER);
	} else if (now < connection->pinged_at + PONG_WITHIN) {
		connection_wake(connection, connection->pinged_at + PONG_WITHIN);
	} else {
		drop_as_dead(connection);
	}
	if (connection->closing) {
		websocket_close(connection->websocket, WEBSOCKET_DONE);
	}
}

static void take_turn(struct connection *connection) {
	flush(connection);
	if (clock_steady() >= connection->check_liveness_at) {
		check_liveness(connection);
	}
	if (connection->input_ended && !connection->broken) {
		check_hangup(connection);
	}
	bool was_broken = connection->broken;
	bool had_output = connection->output.length > 0;
	if (!connection->aborted && !connection->closing) {
		connection->in_turn = true;
		connection->ops->process(connection);
		connection->in_turn = false;
	}
	if (connection->websocket) {
		check_websocket(connection);
	}
	size_t unsent = connection->output.length;
	flush(connection);
	bool may_close = connection->output.length == 0 || connection->close_without_flush;
	if (connection->aborted || (connection->closing && may_close)) {
		connection_destroy(connection);
		return;
	}
	// The protocol may have been waiting for just this.
	if (connection->broken != was_broken ||
	    ((connection->paused || had_output) && connection->output.length < unsent)) {
		connection_wake(connection, 0);
	}
	if (connection->input.length == 0) {
		buffer_finish(&connection->input);
	}
	want(connection->readable,
	     !connection->paused && !connection->closing && !connection->input_ended);
	bool has_output = connection->output.length > 0 && !connection->corked;
	want(connection->writable, has_output && !connection->waits_for_window);
	connection_wake(connection, has_output && connection->waits_for_window
					    ? clock_steady() + WINDOW_CHECK_PAUSE
					    : connection->check_liveness_at);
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
		.backed_up_since = NEVER,
		.check_liveness_at = NEVER,
		.fd = fd,
		.readable = alloc_check(
			event_new(loop->base, fd, EV_READ | EV_PERSIST, on_ready, connection)),
		.writable = alloc_check(
			event_new(loop->base, fd, EV_WRITE | EV_PERSIST, on_ready, connection)),
	};
	peer_init(&connection->peer, fd);
	timer_init(&connection->timer, loop, on_timer, connection);
	event_add(connection->readable, NULL);
	LIST_INSERT_HEAD(&listener->connections, connection, entry);
	room_enter(listener);
}

void connection_destroy(struct connection *connection) {
	connection->corked = connection->watches_closely = false;
	if (connection->websocket) {
		websocket_close(connection->websocket, WEBSOCKET_GOING_AWAY);
	}
	flush(connection);
	if (connection->aborted) {
		tcp_reset_on_close(connection->fd, true);
	}
	connection->broken = connection->ended = true;
	room_leave(connection->listener);
	LIST_REMOVE(connection, entry);
	event_free(connection->readable);
	event_free(connection->writable);
	timer_finish(&connection->timer);
	close(connection->fd);
	websocket_destroy(connection->websocket);
	buffer_finish(&connection->input);
	buffer_finish(&connection->output);
	connection->ops->destroy(connection);
}

void connection_send(struct connection *connection, const void *bytes, size_t length) {
	bool is_wanted = !connection->broken && !connection->aborted && length > 0;
	if (is_wanted && connection->websocket) {
		websocket_send(connection->websocket, true, bytes, length);
	} else if (is_wanted) {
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
