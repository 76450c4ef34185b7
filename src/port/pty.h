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

// `link` must outlive the pty. A symbolic link there is replaced; any other file is an error.
// Call pty_finish even if this fails.
bool pty_init(struct pty *pty, const char *link, struct error *error);
void pty_finish(struct pty *pty);
// Call when `watcher` is readable: readies the port for whoever opens it next.
void pty_tidy(struct pty *pty);
