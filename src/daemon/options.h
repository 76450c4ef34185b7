// poled's command line.
#pragma once

#include "daemon/sections.h"

struct options {
	enum { OPTIONS_RUN, OPTIONS_CHECK, OPTIONS_HELP, OPTIONS_VERSION } task;
	const char *path;	  // the configuration file, or NULL if `sections` is used instead
	struct sections sections; // the configuration that --port or --demo builds
};

void options_print_usage(void);

// The caller finishes `options->sections`, even on failure.
bool options_parse(struct options *options, int argc, char **argv, struct error *error);
