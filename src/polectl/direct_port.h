// A display's port, opened by polectl itself. Its calls block until they are done.
#pragma once

#include "port/port.h"

// A zeroed one is closed.
struct direct_port {
	struct loop loop;
	struct timer timer;
	struct port_settings settings;
	struct port port;
	bool is_open;
};

// Closes the port if it is open, and opens it with these settings. It borrows their strings. If the
// port cannot be opened, direct_port_send says why.
void direct_port_open(struct direct_port *direct, const struct port_settings *settings);
void direct_port_close(struct direct_port *direct);
// Returns `pause` after the last byte has left.
bool direct_port_send(struct direct_port *direct, const void *bytes, size_t length, usec_t pause,
		      struct error *error);
