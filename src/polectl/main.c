#include <stdio.h>

#include "polectl/command.h"
#include "polectl/output.h"

int main(int argc, char **argv) {
	struct polectl_options options;
	struct error error;
	if (!polectl_options_parse(&options, argc, argv, &error)) {
		return (int)polectl_fail(POLECTL_USAGE, &error);
	}
	if (options.help) {
		polectl_print_usage();
		return POLECTL_DONE;
	}
	if (options.version) {
		puts("polectl " PACKAGE_VERSION);
		return POLECTL_DONE;
	}
	return (int)polectl_command_run(&options);
}
