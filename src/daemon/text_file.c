#include "daemon/text_file.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "api/policy.h"
#include "base/alloc.h"
#include "base/file.h"
#include "text/unicode.h"

#define TOKEN_FILE_MAX 4096

static bool starts_with(const struct buffer *text, const char *mark, size_t length) {
	return text->length >= length && memcmp(text->data, mark, length) == 0;
}

// Without a byte-order mark, UTF-16 is recognized by the zero byte in its first ASCII character.
static const char *detect_wide_encoding(const struct buffer *text) {
	if (text->length < 2) {
		return NULL;
	}
	if (starts_with(text, "\xff\xfe\0\0", 4) || starts_with(text, "\0\0\xfe\xff", 4)) {
		return "UTF-32";
	}
	if (starts_with(text, "\xff\xfe", 2) || text->data[1] == 0) {
		return "UTF-16LE";
	}
	return starts_with(text, "\xfe\xff", 2) || text->data[0] == 0 ? "UTF-16BE" : NULL;
}

static bool convert_to_utf8(struct buffer *text, const char *encoding, struct error *error) {
	iconv_t converter = iconv_open("UTF-8", encoding);
	if ((intptr_t)converter == -1) {
		return error_set(error, "this system cannot read %s: save the file as UTF-8",
				 encoding);
	}
	size_t in_left = text->length, room = 2 * text->length, out_left = room;
	char *result = alloc_zeroed(room), *in = (char *)text->data, *out = result;
	bool whole = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1;
	iconv_close(converter);
	text->length = 0;
	buffer_add(text, result, room - out_left);
	free(result);
	return whole ||
	       error_set(error, "the file looks like %s but is not: save it as UTF-8", encoding);
}

bool text_file_decode(struct buffer *text, struct error *error) {
	const char *encoding = detect_wide_encoding(text);
	if (encoding && !convert_to_utf8(text, encoding, error)) {
		return false;
	}
	size_t length = 0;
	for (size_t i = 0; i < text->length; i++) {
		uint8_t byte = text->data[i];
		bool at_line_start = length == 0 || text->data[length - 1] == '\n';
		if (byte == '\0') {
			return error_set(error, "it holds a NUL byte, so it is not a text file");
		}
		if (at_line_start && text->length - i >= 3 &&
		    memcmp(text->data + i, "\xef\xbb\xbf", 3) == 0) {
			i += 2; // each of several joined files may begin with a byte-order mark
		} else if (byte != '\r' || i + 1 == text->length || text->data[i + 1] != '\n') {
			text->data[length++] = byte == '\r' ? '\n' : byte;
		}
	}
	text->length = length;
	return true;
}

// A token that was pasted from a web page may bring a no-break space.
static size_t blank_length(const char *at) {
	return isspace((uint8_t)*at) ? 1 : strncmp(at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

// No error message may quote the file, because it holds a secret.
static char *extract_token(struct buffer *text, const char *path, struct error *error) {
	const char *token = buffer_string(text);
	while (blank_length(token)) {
		token += blank_length(token);
	}
	size_t length = 0;
	for (size_t i = 0; token[i]; i += MAX(blank_length(token + i), 1)) {
		length = blank_length(token + i) ? length : i + 1;
	}
	if (length == 0 || length > TOKEN_MAX || memchr(token, '\n', length) ||
	    unicode_valid_length(token, length) < length) {
		error_format(error, ERROR_BAD_REQUEST,
			     "%s must hold one line of 1 to %d bytes of UTF-8", path, TOKEN_MAX);
		return NULL;
	}
	return alloc_copy(token, length);
}

char *text_file_read_token(const char *path, struct error *error) {
	struct buffer text = {0};
	char *token =
		file_read(path, TOKEN_FILE_MAX, &text, error) && text_file_decode(&text, error)
			? extract_token(&text, path, error)
			: NULL;
	buffer_finish(&text);
	return token;
}
