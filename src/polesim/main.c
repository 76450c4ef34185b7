#include <stdlib.h>

#include "polesim/decode.h"
#include "polesim/live.h"
#include "polesim/output.h"

int main(int argc, char **argv) {
	struct polesim_options options;
	struct error error;
	if (!polesim_options_parse(&options, argc, argv, &error)) {
		polesim_output_error(&error);
		fputs("Try polesim --help.\n", stderr);
		return POLESIM_EXIT_USAGE;
	}
	if (options.help || options.version) {
		fputs(options.help ? polesim_usage : "polesim " PACKAGE_VERSION "\n", stdout);
		return EXIT_SUCCESS;
	}
	return options.decode ? polesim_decode(&options) : polesim_live(&options);
}
