// polesim --decode: lists the commands in a capture, and the glass that they leave.
#pragma once

#include "polesim/options.h"

// Returns the exit status.
int polesim_decode(const struct polesim_options *options);
