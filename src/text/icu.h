// Between code points and the UTF-16 that ICU works on. Private to text/.
#pragma once

#include <unicode/utypes.h>

#include "text/unicode.h"

// A zeroed string is empty. The caller frees `units`.
struct utf16 {
	UChar *units;
	int32_t length, capacity;
};

// Makes room for `capacity` units in all.
void utf16_reserve(struct utf16 *string, size_t capacity);
void utf16_add(struct utf16 *string, uint32_t ch);
// Reads the character at `*at`, and moves past it. The string must be valid UTF-16.
uint32_t utf16_next(const struct utf16 *string, int32_t *at);

// Aborts on a failure. On valid text, ICU fails only if it lacks memory or its own data.
void icu_check(UErrorCode status);
