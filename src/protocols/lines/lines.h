// The line protocol, for a listener of another kind that carries it.
#pragma once

#include "net/connection.h"

// Takes `fd`, which is to speak the protocol with this much access, and returns its connection.
struct connection *lines_serve(struct listener *listener, int fd, enum access access);
