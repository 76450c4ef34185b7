// Shares the daemon's `max_clients` among its listeners, so that none can shut out another's tills
// or the admin.
#pragma once

#include "net/listener.h"

// A listener with admin access takes this many clients however full the daemon is.
#define ADMIN_ROOM 8

// Whether there is room for one more client of this listener. Logs if there is not.
bool room_admits(const struct listener *listener);
// Every client that was admitted calls these two, once each.
void room_enter(struct listener *listener);
void room_leave(struct listener *listener);
