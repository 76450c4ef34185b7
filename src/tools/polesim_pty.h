// The pty that stands in for a display's serial port.
#pragma once

#include "base/error.h"

struct polesim_pty {
	int master;
	int slave;   // held open, so that the master never reads a hang-up
	int watcher; // readable when someone has closed the slave
	char name[64];
	const char *link;
};

// `link` must outlive the pty. A symbolic link there is replaced; any other file is an error.
// Call polesim_pty_finish even if this fails.
bool polesim_pty_init(struct polesim_pty *pty, const char *link, struct error *error);
void polesim_pty_finish(struct polesim_pty *pty);
// Call when `watcher` is readable: readies the port for whoever opens it next.
void polesim_pty_tidy(struct polesim_pty *pty);
