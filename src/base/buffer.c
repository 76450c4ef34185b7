#include "base/buffer.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

// Keeps one byte spare for buffer_string.
static void reserve(struct buffer *buffer, size_t extra) {
	size_t needed = buffer->length + extra + 1;
	if (!buffer->data || needed > buffer->capacity) {
		buffer->capacity = MAX(MAX(needed, 64), buffer->capacity * 2);
		buffer->data = alloc_resize(buffer->data, buffer->capacity, 1);
	}
}

void buffer_finish(struct buffer *buffer) {
	free(buffer->data);
	*buffer = (struct buffer){0};
}

void buffer_add(struct buffer *buffer, const void *data, size_t length) {
	if (length > 0) {
		reserve(buffer, length);
		memcpy(buffer->data + buffer->length, data, length);
		buffer->length += length;
	}
}

void buffer_add_string(struct buffer *buffer, const char *string) {
	buffer_add(buffer, string, strlen(string));
}

void buffer_add_format(struct buffer *buffer, const char *format, ...) {
	va_list args;
	va_start(args, format);
	int length = vsnprintf(NULL, 0, format, args);
	va_end(args);
	assert(length >= 0);

	reserve(buffer, (size_t)length);
	va_start(args, format);
	vsnprintf((char *)buffer->data + buffer->length, (size_t)length + 1, format, args);
	va_end(args);
	buffer->length += (size_t)length;
}

void buffer_add_hex(struct buffer *buffer, const uint8_t *data, size_t length) {
	for (size_t i = 0; i < length; i++) {
		buffer_add_format(buffer, i ? " %02X" : "%02X", data[i]);
	}
}

void buffer_add_item(struct buffer *buffer, const char *item) {
	buffer_add_format(buffer, "%s%s", buffer->length ? ", " : "", item);
}

void buffer_drop(struct buffer *buffer, size_t count) {
	assert(count <= buffer->length);
	buffer->length -= count;
	if (buffer->length > 0) {
		memmove(buffer->data, buffer->data + count, buffer->length);
	}
}

const char *buffer_string(struct buffer *buffer) {
	reserve(buffer, 0);
	buffer->data[buffer->length] = '\0';
	return (const char *)buffer->data;
}
