// Opens a listener's socket or pty. It never takes an address from a program that still runs.
#pragma once

#include "net/settings.h"
#include "port/pty.h"

// The sockets that systemd passed in. They stay open for as long as the daemon runs.
struct inherited_sockets {
	char **names;
	int count;
};

void inherited_sockets_init(struct inherited_sockets *inherited);
void inherited_sockets_finish(struct inherited_sockets *inherited);

struct listening_socket {
	int fd; // For a pty, this is its master side.
	struct sockaddr_storage local;
	const char *own_path; // Closing removes this file, if it still has `own_inode`.
	ino_t own_inode;
	struct pty pty;
	int pty_lock; // It is -1 except for a pty.
};

// `settings` must outlive the socket.
bool listening_socket_open(struct listening_socket *socket,
			   const struct listener_settings *settings,
			   const struct inherited_sockets *inherited, struct error *error);
// It may be called twice, and after a failed open.
void listening_socket_close(struct listening_socket *socket);
