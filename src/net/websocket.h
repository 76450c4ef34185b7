// The server's side of a WebSocket (RFC 6455), framed by wslay. It does no I/O: the caller passes
// in what has arrived, and frames are added to an output buffer.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

enum websocket_close_code {
	WEBSOCKET_DONE = 1000,
	WEBSOCKET_GOING_AWAY = 1001,
	WEBSOCKET_TOO_BIG = 1009,
};

struct websocket_ends {
	struct buffer *input;  // Takes each message's bytes as they arrive.
	struct buffer *output; // Takes the frames to be sent.
	// Called when the last byte of a message has been added to `input`.
	void (*message_ended)(void *context, bool is_text);
	void *context;
};

// Adds the Sec-WebSocket-Accept that answers `key`. Returns false if that is no valid key.
bool websocket_add_accept(struct buffer *out, const char *key);

struct websocket *websocket_create(const struct websocket_ends *ends);
// It also takes NULL.
void websocket_destroy(struct websocket *websocket);

// Answers pings and a close. Returns false once no more messages can come.
bool websocket_receive(struct websocket *websocket, const uint8_t *bytes, size_t length);
bool websocket_is_inside_message(const struct websocket *websocket);

// These do nothing after either side has closed.
void websocket_send(struct websocket *websocket, bool is_text, const void *bytes, size_t length);
void websocket_ping(struct websocket *websocket);
void websocket_close(struct websocket *websocket, enum websocket_close_code code);
