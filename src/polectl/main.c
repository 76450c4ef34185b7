#include <stdio.h>

#include "polectl/command.h"
#include "polectl/output.h"

int main(int argc, char **argv) {
	struct polectl_options options;
	struct error error;
	if (!polectl_options_parse(&options, argc, argv, &error)) {
		return (int)polectl_fail(POLECTL_USAGE, &error);
	}
	if (options.help || options.version) {
		fputs(options.help ? polectl_usage : "polectl " PACKAGE_VERSION "\n", stdout);
		return POLECTL_DONE;
	}
	return (int)polectl_command_run(&options);
}
