// Small files, read and written whole.
#pragma once

#include <sys/stat.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/error.h"

// Adds the file's bytes to `out`. Refuses a file larger than `max_bytes`. On failure errno tells
// why, and the message names the path.
bool file_read(const char *path, size_t max_bytes, struct buffer *out, struct error *error);
// The same for a path from the command line, where "-" stands for stdin.
bool file_read_argument(const char *path, size_t max_bytes, struct buffer *out,
			struct error *error);
// Writes all of the bytes. On failure errno tells why.
bool file_write(int fd, const struct buffer *bytes);
// Puts a new file, which only its owner can read, in the place of `path`. Readers see all of the
// old file or all of the new. Returns the new one, open at its end, or -1 with errno set.
int file_replace(const char *path, const struct buffer *bytes);
// When the file was last written or renamed, on the wall clock.
usec_t file_changed_at(const struct stat *info);
