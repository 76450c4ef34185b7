// From polectl's words to its exit status.
#pragma once

#include "polectl/options.h"
#include "polectl/output.h"

enum polectl_exit polectl_command_run(const struct polectl_options *options);
