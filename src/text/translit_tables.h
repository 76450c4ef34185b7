// The spellings that Unicode's decompositions do not give. Private to translit.c.
#pragma once

#include <stdint.h>

// A letter is listed in lower case alone, unless its capital is spelt in another way.
struct spelling {
	uint32_t ch;
	const uint32_t *chars;
};

// Each ends in a zeroed row.
extern const struct spelling near_spellings[];
extern const struct spelling ascii_spellings[];
