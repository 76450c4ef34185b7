// The `watch` command, which passes the displays' events on to a session.
#pragma once

#include "api/session.h"

// Does nothing if the session is not watching.
void watch_end(struct session *session);
