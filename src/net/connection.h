// One client's descriptor, with its buffers. What a client sent is served even if it has gone, and
// one that does not read slows nobody but itself.
#pragma once

#include "net/listener.h"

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
	struct buffer input, output;
	bool input_ended;
	bool is_tcp;
	bool has_written;
	bool broken; // the client takes nothing more; output is dropped
	// `process` sets these.
	bool paused;	// read nothing for now
	bool corked;	// write nothing for now
	bool closing;	// read nothing more, and end when the output has gone
	bool impatient; // or, with this, after one try at it

	LIST_ENTRY(connection) entry;
	int fd;
	struct event *readable, *writable;
	struct timer timer;
	bool in_turn, aborted, ended, vetted;
};

// Takes `fd`.
void connection_init(struct connection *connection, const struct connection_ops *ops,
		     struct listener *listener, int fd);
// Only for its listener. Others set `closing`, or abort.
void connection_destroy(struct connection *connection);

// Reads what has come, until `input` holds `limit` bytes, and has `process` called for it.
void connection_read_ahead(struct connection *connection, size_t limit);

// These three are safe at any time: what they set off happens in a later turn of the loop.
void connection_send(struct connection *connection, const void *bytes, size_t length);
// Has `process` called by then at the latest.
void connection_wake(struct connection *connection, usec_t deadline);
// Ends it with a reset, so that the client cannot take the end for a success.
void connection_abort(struct connection *connection);

// Whether bytes begin as a web browser's request does. A page on any site can have one sent to
// this machine, with a body of its choice.
bool looks_like_http(const uint8_t *bytes, size_t length);
// For a protocol of raw bytes: closes the connection, and says so, if its first ones look like
// that.
bool connection_refuses_http(struct connection *connection, const char *peer);
