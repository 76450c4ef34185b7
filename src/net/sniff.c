#include "net/sniff.h"

#include <string.h>

#include "base/macros.h"

bool looks_like_http(const uint8_t *bytes, size_t length) {
	static const char *const methods[] = {"GET ",	 "POST ",  "PUT ",   "HEAD ",	 "OPTIONS ",
					      "DELETE ", "PATCH ", "TRACE ", "CONNECT ", "PRI "};
	const uint8_t *end = memchr(bytes, '\n', length);
	length = end ? (size_t)(end - bytes) : length;
	for (size_t i = 0; i < COUNT_OF(methods); i++) {
		size_t size = strlen(methods[i]);
		if (length > size && memcmp(bytes, methods[i], size) == 0 && bytes[size] == '/') {
			return true;
		}
	}
	// Any other method: one word, a target, the version.
	const uint8_t *first = memchr(bytes, ' ', length);
	const uint8_t *second =
		first ? memchr(first + 1, ' ', length - (size_t)(first + 1 - bytes)) : NULL;
	return second && bytes[0] >= 'A' && bytes[0] <= 'Z' &&
	       length - (size_t)(second - bytes) > 6 && memcmp(second, " HTTP/", 6) == 0;
}

// A handshake record of any TLS version, which holds a client's hello.
bool looks_like_tls(const uint8_t *bytes, size_t length) {
	return length > 5 && bytes[0] == 0x16 && bytes[1] == 0x03 && bytes[2] <= 0x04 &&
	       bytes[5] == 0x01;
}
