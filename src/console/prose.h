// Replies and events as text for a person. Nothing that it writes can steer a terminal.
#pragma once

#include "api/json.h"
#include "console/trace.h"

// A zeroed one is ready for use.
struct prose {
	struct traces traces;
};

void prose_finish(struct prose *prose);
// `command` is the one that `message` answers, or NULL for an event.
void prose_add(struct prose *prose, const char *command, json_object *message, struct buffer *out);
// Draws one screen in a box. It comes from a `read` or `watch` reply, or a `screen` event.
void prose_add_screen(const char *name, json_object *screen, struct buffer *out);
