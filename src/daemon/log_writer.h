// Writes the log to standard error from a thread of its own. A terminal, a pipe or a socket makes
// a writer wait when nobody reads it, and its O_NONBLOCK flag is shared with other programs.
#pragma once

#include <stddef.h>

// Never waits. A line that finds no room is dropped, and the count of those is logged later.
void log_writer_add(const char *line, size_t length);
// For `status`: a sentence if the reader has stopped, else NULL.
const char *log_writer_trouble(void);
