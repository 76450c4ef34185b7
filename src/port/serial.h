// A real tty, through libserialport, with the library's gaps filled in.
#pragma once

#include "port/transport.h"

struct sp_port;

// `path` must be free of links. The library looks its name up in /sys/class/tty, and opens no
// other.
bool serial_is_known(const char *path);

// These three may block for seconds.
// Locks the port, sets the line and raises DTR. NULL and errno on failure; EWOULDBLOCK if another
// program has the lock.
struct sp_port *serial_open(const char *path, const struct port_settings *settings, int *fd);
void serial_close(struct sp_port *port);
// A set of modem_line, or -1 and errno.
int serial_modem(int fd);

// These two do not. They are write(2) and TIOCOUTQ.
ssize_t serial_write(struct sp_port *port, const uint8_t *bytes, size_t length);
size_t serial_queued(struct sp_port *port);
