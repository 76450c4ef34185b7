// The running daemon: its start, signals, reloads and stop.
#pragma once

#include "daemon/config.h"

// Serves `config` until it is told to stop, and returns the exit status. It frees `config` as
// soon as that is applied. `path` is the file to reload, or NULL.
int daemon_run(struct config *config, const char *path);
