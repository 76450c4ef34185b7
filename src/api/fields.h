// Tables that describe the fields of a request. Types and ranges are checked against them before
// any field is read, because json-c's getters convert any value without complaint.
#pragma once

#include "api/json.h"
#include "api/update.h"
#include "base/warnings.h"
#include "text/unicode.h"

enum field_type {
	FIELD_BOOL,
	FIELD_INTEGER,	// A whole number from `min` to `max`.
	FIELD_SECONDS,	// A number above 0 and up to `max`.
	FIELD_TEXT,	// A string of at most TEXT_MAX characters, or a number as it was spelled.
	FIELD_NAME,	// Text that holds no NUL.
	FIELD_WORDINGS, // text, or an array of at most WORDINGS_MAX texts
	FIELD_CHOICE,	// One of `choices`.
	FIELD_DATA,	// A string in base64.
	FIELD_ID,	// An integer, or a string. Its handler may keep it to `min` to `max` bytes.
	FIELD_LINE,	// Text, null, or an object that api/line_json.h checks further.
};

// What a field counts. For lines and columns, a display's own size is the real upper limit.
enum field_unit { UNIT_OTHER, UNIT_LINES, UNIT_COLUMNS };

// A table ends with a field that has no name. That field's `more` may continue it in another table.
struct field {
	const char *name;
	enum field_type type;
	const char *help;
	bool required;
	int64_t min, max;
	const char *const *choices; // The list ends with NULL.
	size_t items;		    // If not 0, the field is an array of at most this many.
	enum field_unit unit;
	const struct field *more;
};

// These step through a table and its continuations, and return NULL at the end.
const struct field *fields_first(const struct field *table);
const struct field *fields_next(const struct field *field);
const struct field *fields_find(const struct field *table, const char *name);

// Refuses, by name, a member that neither table has, one of the wrong type, and a missing one.
// A member that is null counts as missing. Either table may be NULL.
bool fields_check(json_object *object, const struct field *table, const struct field *also,
		  struct error *error);
bool field_check(const struct field *field, json_object *value, struct error *error);
// Checks the fields that count lines or columns against a display of this size.
bool fields_check_size(json_object *object, const struct field *table, unsigned columns,
		       unsigned rows, struct error *error);
// Adds what the field expects, such as "0 to 4" or "left, center or right".
void field_describe(const struct field *field, struct buffer *out);

// These read a member that has passed fields_check.
unsigned field_unsigned(json_object *object, const char *name, unsigned fallback);
usec_t field_seconds(json_object *object, const char *name, usec_t fallback);
unsigned field_choice(json_object *object, const char *name, const char *const *choices,
		      unsigned fallback);
// Warns if control characters or combining marks had to go. `value` may be NULL.
void field_text(json_object *value, unsigned options, struct text *text, struct warnings *warnings);
bool field_data(json_object *object, const char *name, struct buffer *out, struct error *error);

// Returns the index of `word` in a list that ends with NULL, or -1.
int choice_index(const char *const *choices, const char *word);
