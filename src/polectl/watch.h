// `watch` and `trace`. On a terminal the screens are redrawn in place; otherwise events are listed.
#pragma once

#include "polectl/link.h"
#include "polectl/output.h"

// Returns only when it is refused, or when the daemon or stdout has gone.
enum polectl_exit polectl_watch(struct link *link, json_object *request, bool json);
