// What Odoo's add-ons send, as the `lines` of a `show`. The caller puts the result. NULL, with an
// error, if the input has another form.
#pragma once

#include "api/json.h"

// An array of lines, or one string with newlines. `name` is its name in messages.
json_object *odoo_layout_lines(json_object *padded, const char *name, struct error *error);
// One of the GRAP add-on's actions. An amount that is a bare number gets `decimals` decimals. If
// that is negative it gets two, or three where it has exactly three.
json_object *odoo_layout_action(json_object *data, int decimals, struct error *error);
