#include <stdio.h>
#include <stdlib.h>

#include "daemon/daemon.h"
#include "daemon/log_sinks.h"
#include "daemon/options.h"

#define EXIT_USAGE 2

static int serve(const struct options *options) {
	struct config config;
	struct error error;
	log_sinks_choose();
	bool valid = options->path ? config_load(&config, options->path, &error)
				   : config_build(&config, &options->sections, &error);
	if (valid && options->task == OPTIONS_RUN) {
		return daemon_run(&config, options->path);
	}
	if (valid) {
		printf("%s is valid: displays %zu, listeners %zu\n",
		       options->path ? options->path : options->sections.file, config.display_count,
		       config.listener_count);
	} else {
		log_error(NULL, "%s", error.message);
	}
	config_finish(&config);
	return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
	struct options options;
	struct error error;
	int status = EXIT_SUCCESS;
	if (!options_parse(&options, argc, argv, &error)) {
		fprintf(stderr, "poled: %s; see poled --help\n", error.message);
		status = EXIT_USAGE;
	} else if (options.task == OPTIONS_HELP) {
		fputs(options_usage, stdout);
	} else if (options.task == OPTIONS_VERSION) {
		puts(PACKAGE_STRING);
	} else {
		status = serve(&options);
	}
	sections_finish(&options.sections);
	return status;
}
