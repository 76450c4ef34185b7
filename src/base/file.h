// Small files, read whole.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

// Adds the file's bytes to `out`. Refuses one of more than `most`. On failure errno tells why, and
// the message names the path.
bool file_read(const char *path, size_t most, struct buffer *out, struct error *error);
