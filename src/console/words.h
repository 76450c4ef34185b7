// Turns plain words into a request, by the command table. Their form is
// COMMAND [DISPLAY] [FIELD=VALUE...] [VALUE...].
#pragma once

#include "api/json.h"
#include "base/names.h"
#include "base/warnings.h"

// What the words are read against. A zeroed one knows nothing.
struct words_context {
	struct names displays;	   // They tell a display's name from the first word of a text.
	struct names own_commands; // The caller's own commands, for help and for typos.
	struct warnings warnings;  // It takes what may not be what the person meant.
};

void words_context_finish(struct words_context *context);

// Returns a request, which the caller releases, or NULL with an error.
json_object *words_from_line(const char *line, size_t length, struct words_context *context,
			     struct error *error);
// Does the same for words that a shell has split and unquoted.
json_object *words_from_arguments(char *const *arguments, size_t count,
				  struct words_context *context, struct error *error);
