// Turns what Odoo sends into the lines of an update. These fail if the input has another form.
#pragma once

#include "api/json.h"
#include "net/settings.h"

// An array of lines, or one string with newlines. `name` is its name in messages.
bool odoo_layout_lines(struct update *update, json_object *padded, const char *name,
		       struct error *error);
// One of the GRAP add-on's actions.
bool odoo_layout_action(struct update *update, json_object *data, const struct sale_style *style,
			struct error *error);
// A call of Odoo 18's own customer display. It may turn the update into UPDATE_IDLE.
bool odoo_layout_order(struct update *update, json_object *params, const struct sale_style *style,
		       struct error *error);
