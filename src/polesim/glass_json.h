// A simulated display's state as JSON. Lines and columns count from 1.
#pragma once

#include "api/json.h"
#include "sim/sim.h"

// The caller owns the object.
json_object *glass_json(const struct sim *sim, uint64_t printed);
// Adds `object` as one line, and releases it.
void glass_json_take_line(json_object *object, struct buffer *out);
