// Spells a word of any script in ASCII.
#pragma once

#include "text/unicode.h"

// Loads ICU's list of scripts, which takes about 20 ms: call it before the event loop runs. The
// first word of each script then takes a millisecond or two.
void romanise_load(void);

// Adds the spelling of a word, with a ? for each letter that has none. It must hold no Han.
void romanise_word(const uint32_t *chars, size_t length, struct buffer *out);
// The pinyin of a Han character, without its tone, or "".
const char *romanise_han(uint32_t ch);
