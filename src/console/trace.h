// Names the bytes of `wire` events, by feeding them to a simulated unit for each display.
#pragma once

#include <sys/queue.h>

#include "api/json.h"

// A zeroed list is empty.
LIST_HEAD(traces, trace);

// Adds a line for each command and each run of text that the event completes.
void traces_add(struct traces *traces, json_object *event, struct buffer *out);
void traces_finish(struct traces *traces);
