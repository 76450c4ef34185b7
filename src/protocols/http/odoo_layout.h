// What Odoo's add-ons send, as the lines of an update. These fail if the input has another form.
#pragma once

#include "api/json.h"
#include "api/update.h"

// An array of lines, or one string with newlines. `name` is its name in messages.
bool odoo_layout_lines(struct update *update, json_object *padded, const char *name,
		       struct error *error);
// One of the GRAP add-on's actions. An amount that is a bare number gets `decimals` decimals. If
// that is negative it gets two, or three where it has exactly three.
bool odoo_layout_action(struct update *update, json_object *data, int decimals,
			struct error *error);
