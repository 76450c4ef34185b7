// The fields of a request, as tables. Type and range are checked here and nowhere else, because
// json-c's getters turn anything into anything.
#pragma once

#include "api/json.h"
#include "api/update.h"
#include "base/warnings.h"
#include "text/unicode.h"

enum field_type {
	FIELD_BOOL,
	FIELD_INTEGER, // from `min` to `max`
	FIELD_SECONDS, // a number above 0, up to `max`
	FIELD_TEXT,    // a string of at most TEXT_MAX characters, or a number as it was spelled
	FIELD_NAME,    // likewise, and without NUL
	FIELD_CHOICE,  // one of `choices`
	FIELD_DATA,    // base64
	FIELD_ID,      // a string or an integer
	FIELD_LINE,    // text, null or an object; api/line_json.h checks the rest
};

// A table ends with a field that has no name. Its `more` may lead on to another table.
struct field {
	const char *name;
	enum field_type type;
	const char *help;
	bool required;
	int64_t min, max;
	const char *const *choices; // NULL-terminated
	size_t items;		    // if not 0, an array of at most this many values
	const struct field *more;
};

// Steps through a table and those it leads on to. NULL at the end.
const struct field *fields_first(const struct field *table);
const struct field *fields_next(const struct field *field);
const struct field *fields_find(const struct field *table, const char *name);

// Refuses, by name, a member that neither table has, one of the wrong type, and a missing one.
// A member that is null counts as missing. Either table may be NULL.
bool fields_check(json_object *object, const struct field *table, const struct field *also,
		  struct error *error);
bool field_check(const struct field *field, json_object *value, struct error *error);
// Adds "0 to 4", "left, center or right".
void field_describe(const struct field *field, struct buffer *out);

// These read a member that was checked.
unsigned field_unsigned(json_object *object, const char *name, unsigned fallback);
usec_t field_seconds(json_object *object, const char *name, usec_t fallback);
unsigned field_choice(json_object *object, const char *name, const char *const *choices,
		      unsigned fallback);
// Warns of control characters and of clusters that were cut.
void field_text(json_object *value, unsigned options, struct text *text, struct warnings *warnings);
bool field_data(json_object *object, const char *name, struct buffer *out, struct error *error);

// The index of `word` in a NULL-terminated list, or -1.
int choice_index(const char *const *choices, const char *word);
