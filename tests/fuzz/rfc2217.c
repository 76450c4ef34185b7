// What an RFC 2217 server sends. It means the same however it is split, it cannot make the client
// say much more than it said itself, and a device's bytes come through whatever they are.
#include <string.h>

#include "fuzz/support/fuzz.h"
#include "port/rfc2217.h"

// The line settings, in answer to a DO of three bytes, and rounded up.
#define ANSWER_FACTOR_MAX 24

struct client {
	struct rfc2217 codec;
	struct buffer from_device, to_server;
};

static void client_init(struct client *client, const uint8_t *data, size_t size, size_t piece) {
	struct port_settings settings;
	port_settings_init(&settings);
	*client = (struct client){0};
	rfc2217_init(&client->codec, &settings, &client->to_server);
	port_settings_finish(&settings);
	client->to_server.length = 0;

	struct buffer *kept = &client->from_device;
	for (size_t at = 0; at < size; at += piece) {
		size_t start = kept->length, length = MIN(piece, size - at);
		buffer_add(kept, data + at, length);
		kept->length = start + rfc2217_receive(&client->codec, kept->data + start, length,
						       &client->to_server);
		REQUIRE(kept->length <= start + length, "more bytes came out than went in");
	}
}

static void client_finish(struct client *client) {
	buffer_finish(&client->from_device);
	buffer_finish(&client->to_server);
}

static bool holds(const struct buffer *buffer, const uint8_t *data, size_t size) {
	return buffer->length == size && (size == 0 || memcmp(buffer->data, data, size) == 0);
}

static void require_same_in_pieces(const uint8_t *data, size_t size) {
	struct client a, b;
	client_init(&a, data, size, size);
	client_init(&b, data, size, 1);
	REQUIRE(holds(&a.from_device, b.from_device.data, b.from_device.length) &&
			holds(&a.to_server, b.to_server.data, b.to_server.length) &&
			a.codec.modem == b.codec.modem && a.codec.suspended == b.codec.suspended &&
			rfc2217_is_settled(&a.codec) == rfc2217_is_settled(&b.codec) &&
			strcmp(a.codec.refusal, b.codec.refusal) == 0,
		"in pieces it means something else");
	REQUIRE(a.to_server.length <= size * ANSWER_FACTOR_MAX, "%zu bytes in answer to %zu",
		a.to_server.length, size);
	require_printable(a.codec.refusal, strlen(a.codec.refusal), "");
	client_finish(&a);
	client_finish(&b);
}

static void require_transparent(const uint8_t *data, size_t size) {
	struct buffer escaped = {0};
	struct client client;
	rfc2217_escape(data, size, &escaped);
	client_init(&client, escaped.data, escaped.length, escaped.length);
	REQUIRE(holds(&client.from_device, data, size) && client.to_server.length == 0,
		"a device's bytes were taken for commands");
	client_finish(&client);
	buffer_finish(&escaped);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	require_same_in_pieces(data, size);
	require_transparent(data, size);
	return 0;
}
