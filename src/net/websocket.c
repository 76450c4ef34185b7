#include "net/websocket.h"

#include <sha1.h>
#include <stdlib.h>
#include <string.h>
#include <wslay/wslay.h>

#include "base/alloc.h"
#include "base/base64.h"

#define KEY_BYTES 16
#define KEY_SUFFIX "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"

struct websocket {
	wslay_event_context_ptr wslay;
	struct websocket_ends ends;
	const uint8_t *arrived; // What wslay has yet to take, during websocket_receive.
	size_t arrived_length;
	bool in_control_frame, in_message;
};

bool websocket_add_accept(struct buffer *out, const char *key) {
	struct buffer decoded = {0};
	size_t offset;
	bool valid =
		base64_decode(&decoded, key, strlen(key), &offset) && decoded.length == KEY_BYTES;
	buffer_finish(&decoded);
	if (valid) {
		SHA1_CTX hash;
		uint8_t digest[SHA1_DIGEST_LENGTH];
		SHA1Init(&hash);
		SHA1Update(&hash, (const uint8_t *)key, strlen(key));
		SHA1Update(&hash, (const uint8_t *)KEY_SUFFIX, strlen(KEY_SUFFIX));
		SHA1Final(digest, &hash);
		base64_encode(out, digest, sizeof(digest));
	}
	return valid;
}

static ssize_t give_bytes(wslay_event_context_ptr wslay, uint8_t *bytes, size_t room,
			  int flags MAYBE_UNUSED, void *context) {
	struct websocket *websocket = context;
	size_t length = MIN(room, websocket->arrived_length);
	if (length == 0) {
		wslay_event_set_error(wslay, WSLAY_ERR_WOULDBLOCK);
		return -1;
	}
	memcpy(bytes, websocket->arrived, length);
	websocket->arrived += length;
	websocket->arrived_length -= length;
	return (ssize_t)length;
}

static ssize_t take_bytes(wslay_event_context_ptr wslay MAYBE_UNUSED, const uint8_t *bytes,
			  size_t length, int flags MAYBE_UNUSED, void *context) {
	const struct websocket *websocket = context;
	buffer_add(websocket->ends.output, bytes, length);
	return (ssize_t)length;
}

// A control frame may come between the frames of a message.
static void on_frame(wslay_event_context_ptr wslay MAYBE_UNUSED,
		     const struct wslay_event_on_frame_recv_start_arg *frame, void *context) {
	struct websocket *websocket = context;
	websocket->in_control_frame = wslay_is_ctrl_frame(frame->opcode);
	websocket->in_message |= !websocket->in_control_frame;
}

static void on_chunk(wslay_event_context_ptr wslay MAYBE_UNUSED,
		     const struct wslay_event_on_frame_recv_chunk_arg *chunk, void *context) {
	const struct websocket *websocket = context;
	if (!websocket->in_control_frame) {
		buffer_add(websocket->ends.input, chunk->data, chunk->data_length);
	}
}

static void on_message(wslay_event_context_ptr wslay MAYBE_UNUSED,
		       const struct wslay_event_on_msg_recv_arg *message, void *context) {
	struct websocket *websocket = context;
	if (!wslay_is_ctrl_frame(message->opcode)) {
		websocket->in_message = false;
		websocket->ends.message_ended(websocket->ends.context,
					      message->opcode == WSLAY_TEXT_FRAME);
	}
}

struct websocket *websocket_create(const struct websocket_ends *ends) {
	static const struct wslay_event_callbacks callbacks = {
		.recv_callback = give_bytes,
		.send_callback = take_bytes,
		.on_frame_recv_start_callback = on_frame,
		.on_frame_recv_chunk_callback = on_chunk,
		.on_msg_recv_callback = on_message,
	};
	struct websocket *websocket = alloc_zeroed(sizeof(*websocket));
	websocket->ends = *ends;
	int failure = wslay_event_context_server_init(&websocket->wslay, &callbacks, websocket);
	alloc_check(failure ? NULL : websocket->wslay);
	// Messages are passed on as they arrive, so the protocol's own limits apply to them.
	wslay_event_config_set_no_buffering(websocket->wslay, true);
	return websocket;
}

void websocket_destroy(struct websocket *websocket) {
	if (websocket) {
		wslay_event_context_free(websocket->wslay);
	}
	free(websocket);
}

bool websocket_receive(struct websocket *websocket, const uint8_t *bytes, size_t length) {
	websocket->arrived = bytes;
	websocket->arrived_length = length;
	bool failed = wslay_event_recv(websocket->wslay) != 0;
	wslay_event_send(websocket->wslay);
	return !failed && wslay_event_want_read(websocket->wslay);
}

bool websocket_is_inside_message(const struct websocket *websocket) {
	return websocket->in_message;
}

static void send_frame(struct websocket *websocket, uint8_t opcode, const void *bytes,
		       size_t length) {
	wslay_event_queue_msg(websocket->wslay, &(struct wslay_event_msg){opcode, bytes, length});
	wslay_event_send(websocket->wslay);
}

void websocket_send(struct websocket *websocket, bool is_text, const void *bytes, size_t length) {
	send_frame(websocket, is_text ? WSLAY_TEXT_FRAME : WSLAY_BINARY_FRAME, bytes, length);
}

void websocket_ping(struct websocket *websocket) {
	send_frame(websocket, WSLAY_PING, NULL, 0);
}

void websocket_close(struct websocket *websocket, enum websocket_close_code code) {
	wslay_event_queue_close(websocket->wslay, (uint16_t)code, NULL, 0);
	wslay_event_send(websocket->wslay);
}
