// One client's descriptor, with its buffers. What a client sent is served even if it has gone, and
// one that does not read slows nobody but itself.
#pragma once

#include "net/listener.h"

// A client that has taken no reply for this long is served without replies.
#define UNREAD_PATIENCE (5 * SECOND)

struct connection_ops {
	// Called after any change: input, its end, room for output, or connection_wake. It takes
	// from `input` what it can use.
	void (*process)(struct connection *connection);
	// Frees what the connection is embedded in.
	void (*destroy)(struct connection *connection);
};

struct connection {
	const struct connection_ops *ops;
	struct listener *listener;
	struct peer peer;
	struct buffer input, output;
	struct websocket *websocket; // NULL on a plain stream.
	bool is_tcp;
	bool input_ended;
	int tcp_error;	   // Unless it is 0, TCP ended without a close and input may be missing.
	bool broken;	   // The client takes nothing more, and output is dropped.
	usec_t read_at;	   // When input last came.
	usec_t written_at; // When output last left, or 0.
	usec_t backed_up_since; // NEVER unless connection_is_backed_up.

	// A protocol that may be carried by a WebSocket sets this. It is called when `input` ends
	// with the last byte of a message.
	void (*message_ended)(struct connection *connection, bool is_text);

	// `process` sets these.
	bool paused;		  // Read nothing for now.
	bool corked;		  // Write nothing for now.
	bool closing;		  // Read nothing more, and end when the output has gone.
	bool close_without_flush; // With `closing`, end after one try at the output.
	// Write no more than the peer has room for. That costs two system calls a write, and lets
	// its death be noticed in time even when it does not read.
	bool watches_closely;

	// The rest is private.
	LIST_ENTRY(connection) entry;
	int fd;
	struct event *readable, *writable;
	struct timer timer;
	usec_t check_liveness_at, pinged_at;
	bool waits_for_window, in_turn, aborted, ended, was_sniffed;
};

// Takes `fd`.
void connection_init(struct connection *connection, const struct connection_ops *ops,
		     struct listener *listener, int fd);
// Only its listener calls this. Others set `closing`, or abort.
void connection_destroy(struct connection *connection);
// From now on the bytes travel in WebSocket frames: `input` gets the messages' contents, and each
// connection_send makes a text message. `early` holds frames that were read already.
void connection_start_websocket(struct connection *connection, const struct buffer *early);

// Reads what has come, until `input` holds `limit` bytes, and has `process` called for it.
void connection_read_ahead(struct connection *connection, size_t limit);
// Whether the client has closed, even if some of its input has not been read yet.
bool connection_peer_has_closed(const struct connection *connection);
// Whether so much output is waiting that no more should be made.
bool connection_is_backed_up(const struct connection *connection);

// These three are safe at any time: what they set off happens in a later turn of the loop.
void connection_send(struct connection *connection, const void *bytes, size_t length);
// Has `process` called by then at the latest.
void connection_wake(struct connection *connection, usec_t deadline);
// Ends it with a reset, so that the client cannot take the end for a success.
void connection_abort(struct connection *connection);

// A protocol of raw bytes calls this before it takes any. If the first ones are HTTP or TLS, it
// logs that, sets `closing` and returns true.
bool connection_refuses_browser(struct connection *connection);
