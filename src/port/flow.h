// What port.c, which opens and closes, calls in flow.c, which decides when bytes may go.
#pragma once

#include "port/port.h"

// The transport has opened. False, with `trouble`, if it lacks what the flow control needs.
bool flow_start(struct port *port, struct trouble *trouble);
// Makes the port absent, if it was not.
void flow_stop(struct port *port);

// These serve the transport_host callbacks of the same names.
void flow_received(struct port *port, const uint8_t *bytes, size_t length);
void flow_signalled(struct port *port);
void flow_stalled(struct port *port, const char *activity);
