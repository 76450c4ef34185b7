// What Odoo and Dolibarr share: they name no display, and lay text out for 20 columns.
#pragma once

#include "api/json.h"
#include "text/unicode.h"

#define TILL_COLUMNS 20

// A `show` of `lines`, which it takes, for every display that the listener reaches.
json_object *till_show(json_object *lines);
// The cells that `utf8` may need on a display that has to spell its signs out.
size_t till_worst_width(const char *utf8);
// A line that a till has padded. Where a stand-in such as EUR could push a price off its end, it
// becomes `left` and `right`.
json_object *till_padded_line(const char *utf8, size_t length);
