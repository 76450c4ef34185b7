// polesim --link: a display on a pty, shown as it changes.
#pragma once

#include "polesim/options.h"

// Runs until a signal ends it. Returns the exit status.
int polesim_live(const struct polesim_options *options);
