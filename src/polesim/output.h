// Writing to stdout and to the printer's file.
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "base/error.h"

// Empties the file. `*file` is NULL if `path` is.
bool polesim_output_open(const char *path, FILE **file, struct error *error);
// Writes and flushes. A NULL file takes anything. `name` is for the error.
bool polesim_output_write(FILE *file, const char *name, const struct buffer *bytes,
			  struct error *error);
void polesim_output_error(const struct error *error);
