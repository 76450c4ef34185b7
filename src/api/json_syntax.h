// What json-c lets through even in strict mode: bad UTF-8, single quotes, NaN, True, 01, control
// characters. Whether the tokens are in a right order is left to json-c.
#pragma once

#include "base/error.h"

// Also keeps the limits on nesting and on the count of values. `*members` is the count of the
// members of all objects.
bool json_syntax_check(const char *text, size_t length, size_t max_values, size_t *members,
		       struct error *error);
