// What clients have asked of the displays, as text that brings it back: the protocol's own
// requests, so that every later release can read it.
#pragma once

#include "api/hub.h"

#define STATE_VERSION 1

// Leaves out timed messages and jobs.
void state_save(const struct hub *hub, struct buffer *out);
// Changes nothing if the text is damaged or of another version. A request that the displays as
// they are now refuse is logged and passed over.
bool state_restore(struct hub *hub, const char *text, size_t length, struct error *error);
