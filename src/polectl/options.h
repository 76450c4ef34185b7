// polectl's command line.
#pragma once

#include "base/clock.h"
#include "net/address.h"

// The strings point into the program's arguments.
struct polectl_options {
	struct address addresses[2]; // tried in turn
	size_t address_count;
	const char *token_file; // or NULL
	const char *root;	// what `ports` puts before /dev and /sys
	usec_t timeout;
	bool json, help, version;
	char **words;
	size_t word_count;
};

void polectl_print_usage(void);

// Moves the arguments that are not options to the start of `argv`, where `words` points.
bool polectl_options_parse(struct polectl_options *options, int argc, char **argv,
			   struct error *error);
