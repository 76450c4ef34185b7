// Opens a listener's socket or pty. It never takes an address from a program that still runs.
#pragma once

#include "net/pty_store.h"
#include "net/settings.h"

// What a listener inherits instead of making it: sockets from systemd, which stay open for as long
// as the daemon runs, and the pty of the listener or the poled before it.
struct inherited_sockets {
	char **names;
	int count;
	struct pty_store ptys;
};

void inherited_sockets_init(struct inherited_sockets *inherited);
void inherited_sockets_finish(struct inherited_sockets *inherited);

struct listening_socket {
	int fd; // For a pty, this is its master side.
	struct sockaddr_storage local;
	const char *own_path; // Closing removes this file, if it still has `own_inode`.
	ino_t own_inode;
	struct pty *pty; // It is on loan from the store, and NULL for a socket.
};

// `settings` must outlive the socket.
bool listening_socket_open(struct listening_socket *socket,
			   const struct listener_settings *settings,
			   struct inherited_sockets *inherited, struct error *error);
// It may be called twice, and after a failed open.
void listening_socket_close(struct listening_socket *socket);
