// A simulated display's state as JSON. Lines and columns count from 1.
#pragma once

#include <json.h>

#include "sim/sim.h"

// The caller owns the object.
json_object *glass_json(const struct sim *sim, uint64_t printed);
void glass_json_add_number(json_object *object, const char *key, uint64_t number);
// Leaves `text` empty.
json_object *glass_json_take_string(struct buffer *text);
// Adds `object` as one line, and releases it.
void glass_json_take_line(json_object *object, struct buffer *out);
