// A line of the screen in the protocol's JSON, both ways.
#pragma once

#include "api/fields.h"
#include "screen/line.h"

// The fields of a line that is an object, and those that `scroll` and `clock` share with it.
extern const struct field line_fields[], line_scroll_fields[], line_clock_fields[];

// Whether the object has a member for a line's text, even if that member is null.
bool line_is_described(json_object *object);
// Reads a line from the members of a checked object. `*line` must be blank, and is the caller's to
// finish even on failure.
bool line_from_members(struct line *line, json_object *object, struct warnings *warnings,
		       struct error *error);
// Likewise, but `kind`'s text is `text`, whatever the object calls it.
void line_of_kind(struct line *line, enum line_kind kind, json_object *text, json_object *object,
		  struct warnings *warnings);
// Likewise from text, null or an object, which it checks. Bare text gets `align`.
bool line_from_json(struct line *line, json_object *value, enum align align,
		    struct warnings *warnings, struct error *error);

json_object *line_to_json(const struct line *line);
json_object *text_to_json(const struct text *text);
// The columns, from 1, whose bits are set.
json_object *marks_to_json(uint64_t marks);
// Seven strings of five, with # for a lit dot.
json_object *shape_to_json(const struct shape *shape);
