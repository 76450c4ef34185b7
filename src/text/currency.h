// The ways in which tills write a currency: a sign (€, R$), an ISO 4217 code, or a word (kr, руб.).
#pragma once

#include "text/unicode.h"

#define CURRENCY_LENGTH_MAX 10

// The length of the currency that begins at `at`, or 0. Part of a longer word is no currency.
size_t currency_length(const struct text *text, size_t at);
// If a currency word of another script than Latin or Cyrillic stands by itself at `at`, returns its
// name in ASCII and sets `*length`. Otherwise NULL.
const char *currency_stand_in(const struct text *text, size_t at, size_t *length);
