// Dolibarr's TakePOS pads two lines and joins them, whichever way it then sends them.
#pragma once

#include <stddef.h>

#define DOLIBARR_COLUMNS 20

// Returns how many bytes of `utf8` make one line, or `length` if the text is no longer than that.
// `*columns` becomes the number of columns in those bytes, as Dolibarr counts them.
size_t dolibarr_line_length(const char *utf8, size_t length, size_t *columns);
