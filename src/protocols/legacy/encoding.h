// Reads a till's text as UTF-8, or notices that it should be read so.
#pragma once

#include "decode/operation.h"

#define UTF8_MAX 4

// A zeroed one is ready for use.
struct utf8_reader {
	uint8_t bytes[UTF8_MAX]; // The character so far.
	size_t length;
	// Of the text outside ASCII: how many characters were valid UTF-8, and how many were not.
	uint64_t valid, invalid;
};

// Counts the operation's letters. With `converts`, it also replaces them by the characters that
// they complete: perhaps none, and perhaps one more than there were.
void utf8_reader_read(struct utf8_reader *reader, struct operation *op, bool converts);

// Code pages hold pairs of letters that happen to be valid UTF-8, but far more that are not.
static inline bool utf8_reader_sees_utf8(const struct utf8_reader *reader) {
	return reader->valid > reader->invalid;
}
