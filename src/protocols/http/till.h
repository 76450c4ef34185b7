// What Odoo and Dolibarr share: they name no display.
#pragma once

#include "api/json.h"

// A `show` of `lines`, which it takes, for every display that the listener reaches.
json_object *till_show(json_object *lines);
