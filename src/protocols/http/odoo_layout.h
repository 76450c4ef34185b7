// What Odoo's add-ons send, as the `lines` of a `show`. The caller puts the result. NULL, with an
// error, if the input has another form.
#pragma once

#include "api/json.h"

// An array of padded lines. `name` is its name in messages.
json_object *odoo_layout_lines(json_object *padded, const char *name, struct error *error);
// One of the GRAP add-on's actions.
json_object *odoo_layout_action(json_object *data, struct error *error);
