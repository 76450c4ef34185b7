// polesim's command line.
#pragma once

#include "sim/sim.h"

#define POLESIM_EXIT_USAGE 2

struct polesim_options {
	struct sim_options sim;
	const char *link, *decode, *printer_file;
	unsigned printer_speed; // In bytes a second. 0 keeps up with anything.
	bool json, help, version;
};

extern const char polesim_usage[];

// The options point into `argv`.
bool polesim_options_parse(struct polesim_options *options, int argc, char **argv,
			   struct error *error);
// A decimal number from 1 to `limit`. `name` is for the error.
bool polesim_parse_count(const char *name, const char *text, unsigned limit, unsigned *count,
			 struct error *error);
