// Converts a line of the screen from and to the protocol's JSON.
#pragma once

#include "api/fields.h"
#include "screen/line.h"

// The fields of a line that is an object, and those that `scroll` and `clock` share with it.
extern const struct field line_fields[], line_scroll_fields[], line_clock_fields[];

// Returns the names of the fields that decide a line's kind, by index, and then NULL.
const char *line_kind_field(size_t index);
// Whether a line may have the field `name` beside the one of that index.
bool line_field_goes_with(const char *name, size_t kind_field);

// Whether the object has a member for a line's text, even if that member is null.
bool line_is_described(json_object *object);
// Reads a line from the members of a checked object. `*line` must be blank, and is the caller's to
// finish even on failure.
bool line_from_members(struct line *line, json_object *object, struct warnings *warnings,
		       struct error *error);
// Reads a line of a known kind from `text` and the other members of `object`.
void line_of_kind(struct line *line, enum line_kind kind, json_object *text, json_object *object,
		  struct warnings *warnings);
// Checks and reads a line that is text, null or an object. Bare text is aligned by `align`.
bool line_from_json(struct line *line, json_object *value, enum align align,
		    struct warnings *warnings, struct error *error);

json_object *line_to_json(const struct line *line);
json_object *text_to_json(const struct text *text);
// Returns an array of the columns whose bits are set, counted from 1.
json_object *marks_to_json(uint64_t marks);
// Returns seven strings of five dots, with # for a lit one.
json_object *shape_to_json(const struct shape *shape);
