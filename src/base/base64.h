// Base64, as defined in RFC 4648.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

void base64_encode(struct buffer *out, const uint8_t *data, size_t length);
// White space is skipped, and the padding is optional. On failure `*offset` is the position of
// the first bad character.
bool base64_decode(struct buffer *out, const char *text, size_t length, size_t *offset);
