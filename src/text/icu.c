#include "text/icu.h"

#include <stdio.h>
#include <stdlib.h>
#include <unicode/utf16.h>

#include "base/alloc.h"

void utf16_reserve(struct utf16 *string, size_t capacity) {
	if (capacity > (size_t)string->capacity) {
		string->capacity = (int32_t)MAX(2 * capacity, 64);
		string->units =
			alloc_resize(string->units, (size_t)string->capacity, sizeof(UChar));
	}
}

void utf16_add(struct utf16 *string, uint32_t ch) {
	utf16_reserve(string, (size_t)string->length + U16_MAX_LENGTH);
	U16_APPEND_UNSAFE(string->units, string->length, ch);
}

uint32_t utf16_next(const struct utf16 *string, int32_t *at) {
	uint32_t ch = string->units[(*at)++];
	return U16_IS_LEAD(ch) ? (uint32_t)U16_GET_SUPPLEMENTARY(ch, string->units[(*at)++]) : ch;
}

void icu_check(UErrorCode status) {
	if (U_FAILURE(status)) {
		fprintf(stderr, "ICU failed: %s\n", u_errorName(status));
		abort();
	}
}
