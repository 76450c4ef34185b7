// The command table as the reply to `help`. It needs no daemon.
#pragma once

#include "api/json.h"

// Adds `commands`: the one of that name, or all for "".
bool help_report(json_object *reply, const char *name, struct error *error);
