// Makes what a listener listens on, and takes nothing away from a program that is still running.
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
	int fd; // for a pty, its master side
	struct sockaddr_storage local;
	const char *own_path; // a socket file: removed on closing, if it is still `own_inode`
	ino_t own_inode;
	struct pty pty;
	int pty_lock; // -1 unless it is a pty
};

// `settings` must outlive the socket.
bool listening_socket_open(struct listening_socket *socket,
			   const struct listener_settings *settings,
			   const struct inherited_sockets *inherited, struct error *error);
// May be called again, and after a failed open.
void listening_socket_close(struct listening_socket *socket);
