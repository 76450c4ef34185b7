// Carries out the command on polectl's command line.
#pragma once

#include "polectl/options.h"
#include "polectl/output.h"

enum polectl_exit polectl_command_run(const struct polectl_options *options);
