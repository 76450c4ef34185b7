// What port.c, which opens and closes, shares with flow.c, which lets the bytes through.
#pragma once

#include "port/port.h"

void port_enter(struct port *port, enum port_state state, usec_t now);
void port_update(struct port *port, usec_t now);
void port_explain_stall(struct port *port);
int port_read_modem(struct port *port);
