// A real tty, through libserialport, with the library's gaps filled in.
#pragma once

#include "port/transport.h"

struct sp_port;

// `path` must be free of links. Locks the port, sets the line and raises DTR. NULL and errno on
// failure; EWOULDBLOCK if another program has the lock.
struct sp_port *serial_open(const char *path, const struct port_settings *settings, int *fd);
void serial_close(struct sp_port *port);

// As in transport_ops.
ssize_t serial_write(struct sp_port *port, const uint8_t *bytes, size_t length);
size_t serial_queued(struct sp_port *port);
int serial_modem(struct sp_port *port);
