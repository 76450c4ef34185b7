#include "fuzz/support/fuzz.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

void fuzz_fail(const char *format, ...) {
	va_list arguments;
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	abort();
}

struct span span_take(struct span *rest, const char *separator) {
	const char *end = memmem(rest->data, rest->length, separator, strlen(separator));
	struct span head = {rest->data, end ? (size_t)(end - rest->data) : rest->length};
	size_t taken = head.length + (end ? strlen(separator) : 0);
	rest->data += taken;
	rest->length -= taken;
	return head;
}

void require_printable(const char *text, size_t length, const char *allowed) {
	for (size_t at = 0; at < length;) {
		UChar32 ch;
		U8_NEXT((const uint8_t *)text, at, length, ch);
		REQUIRE(ch >= 0, "not UTF-8 before %zu of %.*s", at, (int)length, text);
		bool is_control = u_charType(ch) == U_CONTROL_CHAR;
		REQUIRE(!is_control || (ch != 0 && strchr(allowed, ch)),
			"the control character %02X before %zu of %.*s", ch, at, (int)length, text);
	}
}
