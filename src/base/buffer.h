// A growing run of bytes. A zeroed buffer is empty and ready for use.
#pragma once

#include <stdint.h>

#include "base/macros.h"

struct buffer {
	uint8_t *data;
	size_t length;
	size_t capacity;
};

// Frees the bytes and leaves the buffer empty.
void buffer_finish(struct buffer *buffer);

void buffer_add(struct buffer *buffer, const void *data, size_t length);
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_add_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
// Adds the bytes in hexadecimal, as in "1B 40".
void buffer_add_hex(struct buffer *buffer, const uint8_t *data, size_t length);
// Adds `item`, after ", " unless the buffer is empty.
void buffer_add_item(struct buffer *buffer, const char *item);

// Adds its arguments, one byte each.
#define BUFFER_ADD(buffer, ...) \
	buffer_add(buffer, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

// Removes the first `count` bytes.
void buffer_drop(struct buffer *buffer, size_t count);

// Returns the contents with a NUL after them. The pointer is valid until the buffer changes.
const char *buffer_string(struct buffer *buffer);
