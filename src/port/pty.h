// A pty that stands in for a serial port, under the name of a link.
#pragma once

#include "base/error.h"

struct pty {
	int master;
	int slave;   // held open, so that the master never reads a hang-up
	int watcher; // readable when someone has closed the slave
	char name[64];
	const char *link;
};

// It has no sides and no link yet.
void pty_init(struct pty *pty);
// Leaves it as pty_init does.
void pty_finish(struct pty *pty);

// Makes both sides.
bool pty_open(struct pty *pty, struct error *error);
// Takes over either side of a pty that another process made.
void pty_adopt_side(struct pty *pty, int fd);
// `link` must outlive the pty. A symbolic link there is replaced; any other file is an error.
bool pty_make_link(struct pty *pty, const char *link, struct error *error);
// Call when `watcher` is readable: readies the port for whoever opens it next.
void pty_tidy(struct pty *pty);
