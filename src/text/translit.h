// Stand-ins for characters that a display cannot show. Nothing here depends on the locale.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define TRANSLIT_MAX 8

// Both return how many characters they wrote, or 0 if there is no such stand-in.

// The nearest spelling that still looks like its script: Ё to Е, ガ to ｶﾞ, ș to ş, ő to ö, μ to µ.
size_t translit_near(uint32_t ch, uint32_t out[TRANSLIT_MAX]);
// The spelling in printable ASCII: ł to l, € to EUR, Ж to Zh.
// A fraction or a power cannot join the digits before it: ½ is " 1/2" and ² is "^2".
size_t translit_ascii(uint32_t ch, uint32_t out[TRANSLIT_MAX]);
