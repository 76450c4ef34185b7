// From polectl's words to its exit status.
#pragma once

#include "tools/polectl_options.h"
#include "tools/polectl_output.h"

enum polectl_exit polectl_command_run(const struct polectl_options *options);
