// What polectl prints, and how it ends.
#pragma once

#include "console/prose.h"

enum polectl_exit { POLECTL_DONE, POLECTL_REFUSED, POLECTL_USAGE, POLECTL_UNREACHABLE };

// Writes `text` to stdout, and frees it.
enum polectl_exit polectl_write(struct buffer *text);
// Prints the reply to `command`, or an event if that is NULL. Without `json`, a refusal goes to
// stderr.
enum polectl_exit polectl_print_message(struct prose *prose, bool json, const char *command,
					json_object *message);
// Prints the error, and returns `status`.
enum polectl_exit polectl_fail(enum polectl_exit status, const struct error *error);
