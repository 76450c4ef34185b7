// WebApp Hardware Bridge's WebSocket, whose messages are what a till would write to a serial port.
#pragma once

#include "net/listener.h"

// One serves all of a listener's clients, because they write to the same unit.
struct bridge *bridge_create(struct listener *listener);
// Its clients must be gone. It also takes NULL.
void bridge_destroy(struct bridge *bridge);
