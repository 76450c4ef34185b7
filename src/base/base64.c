#include "base/base64.h"

#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(struct buffer *out, const uint8_t *data, size_t length) {
	for (size_t at = 0; at < length; at += 3) {
		size_t size = MIN(length - at, 3);
		uint32_t bits = 0;
		for (size_t i = 0; i < 3; i++) {
			bits = bits << 8 | (i < size ? data[at + i] : 0U);
		}
		for (size_t i = 0; i < 4; i++) {
			buffer_add(out, i <= size ? &alphabet[bits >> (18 - 6 * i) & 63] : "=", 1);
		}
	}
}

bool base64_decode(struct buffer *out, const char *text, size_t length, size_t *offset) {
	// Other displays wait while a job of a megabyte is decoded, so this uses a lookup table and
	// adds the bytes in batches.
	uint8_t values[UINT8_MAX + 1] = {0}, batch[1024] = {0};
	for (uint8_t i = 0; i < 64; i++) {
		values[(uint8_t)alphabet[i]] = i + 1;
	}
	uint32_t bits = 0;
	size_t digits = 0, padding = 0, batched = 0, at = 0;
	for (; at < length; at++) {
		uint8_t value = values[(uint8_t)text[at]];
		if (value > 0 && padding == 0) {
			bits = bits << 6 | (value - 1U);
			if (digits++ % 4 > 0) {
				batch[batched++] = (uint8_t)(bits >> (4 - digits % 4) % 4 * 2);
			}
		} else if (text[at] == '=' && digits % 4 >= 2 && digits % 4 + padding < 4) {
			padding++;
		} else if (text[at] == '\0' || !strchr(" \t\r\n", text[at])) {
			break;
		}
		if (batched == sizeof(batch)) {
			buffer_add(out, batch, batched);
			batched = 0;
		}
	}
	buffer_add(out, batch, batched);
	*offset = at;
	return at == length && digits % 4 != 1;
}
