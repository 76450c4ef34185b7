// What polectl prints, and how it ends.
#pragma once

#include "console/prose.h"

enum polectl_exit { POLECTL_DONE, POLECTL_REFUSED, POLECTL_USAGE, POLECTL_UNREACHABLE };

// Writes `text` to stdout, and finishes it.
enum polectl_exit polectl_write(struct buffer *text);
// Prints a reply to `command`, or with NULL an event. A refusal in words goes to stderr.
enum polectl_exit polectl_tell(struct prose *prose, bool json, const char *command,
			       json_object *message);
// Prints the error, and returns `status`.
enum polectl_exit polectl_fail(enum polectl_exit status, const struct error *error);
