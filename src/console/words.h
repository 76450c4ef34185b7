// Plain words to a request, by the command table: COMMAND [DISPLAY] [FIELD=VALUE...] [VALUE...]
#pragma once

#include "api/json.h"

// The caller puts the result. NULL if the words make no request.
json_object *words_from_line(const char *line, size_t length, struct error *error);
// Likewise for words that a shell has split and unquoted.
json_object *words_from_arguments(char *const *arguments, size_t count, struct error *error);
