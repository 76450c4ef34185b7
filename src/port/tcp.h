// What the kernel knows and does about a connection to a device server.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Sends small writes at once, and has an idle connection fail within 15 s of the peer's death.
void tcp_tune(int fd);
// The bytes written that the peer has not acknowledged.
size_t tcp_unacknowledged(int fd);
// Whether the peer has stopped answering what is sent. One that answers but has no room is alive.
bool tcp_peer_is_dead(int fd);
// Chooses whether the peer gets a reset or a clean close. That also holds if poled is killed.
void tcp_reset_on_close(int fd, bool resets);
// Drops what has not arrived, so that it cannot turn up inside a later connection's bytes.
void tcp_close(int fd);
