// The commands that polectl carries out by itself, without a daemon.
#pragma once

#include "base/names.h"
#include "polectl/options.h"
#include "polectl/output.h"

struct local_command {
	const char *name;
	const char *arguments; // As `help` shows them after the name. NULL if it takes none.
	const char *help;
	enum polectl_exit (*run)(const struct polectl_options *options);
};

// Returns NULL if there is none of that name.
const struct local_command *local_command_find(const char *name);
void local_commands_list(struct names *names);
// Prints the help for one command, or for all if `name` is "". The daemon's commands are included.
enum polectl_exit polectl_print_help(const char *name, bool json);
