// Reads text files in the encodings and with the line ends that editors produce.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

// Turns UTF-16 into UTF-8, drops a byte-order mark, and makes every line end in LF alone. It does
// not check that the rest is UTF-8.
bool text_file_decode(struct buffer *text, struct error *error);

// Returns the secret in a token file without the white space around it, for the caller to free.
char *text_file_read_token(const char *path, struct error *error);
