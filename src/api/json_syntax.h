// poled's own pass over JSON text. It refuses what json-c lets through (bad UTF-8, single quotes,
// NaN, True, 01, control characters), and leaves the order of the tokens for json-c to check.
#pragma once

#include <json-c/json.h>

#include "base/error.h"

#define JSON_NESTING_MAX 8

struct json_survey {
	size_t members;	       // The number of members in all objects together.
	bool needs_respelling; // It may hold -0 or an integer beyond 64 bits, which json-c alters.
};

// It also enforces the limits on nesting and on the number of values.
bool json_syntax_check(const char *text, size_t length, size_t max_values,
		       struct json_survey *survey, struct error *error);
// Makes each number in `value`, which was parsed from `text`, print as it stands there.
void json_syntax_respell(json_object *value, const char *text, size_t length);
// Whether text that may be broken has a member of this name with the value false.
bool json_syntax_has_false(const char *text, size_t length, const char *quoted_name);
