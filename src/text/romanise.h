// Spells a word of any script in ASCII.
#pragma once

#include "text/unicode.h"

// Loads ICU's list of scripts, once, or waits for the thread that is doing so. That takes about 15
// ms and half a MiB, which a shop with Latin names never spends. Only this may be called on any
// thread.
void romanise_load(void);
// Has `start` called when the list is first needed, to run romanise_load on another thread. With
// NULL, as at first, the list is loaded on the spot.
void romanise_set_loader(void (*start)(void *context), void *context);
// Says that the list is needed. Returns false while another thread is loading it.
bool romanise_prepare(void);

// Adds the spelling of a word, with a ? for each letter that has none. It must hold no Han. The
// first word of each script takes a millisecond or two.
void romanise_word(const uint32_t *chars, size_t length, struct buffer *out);
// The pinyin of a Han character, without its tone, or "".
const char *romanise_han(uint32_t ch);
