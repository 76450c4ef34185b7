// What port.c, which opens and closes, shares with flow.c, which lets the bytes through.
#pragma once

#include "port/port.h"

void port_enter(struct port *port, enum port_state state, usec_t now);
int port_read_modem(struct port *port);
