#include <stdio.h>
#include <stdlib.h>

#include "daemon/daemon.h"
#include "daemon/log_sinks.h"
#include "daemon/options.h"

#define EXIT_USAGE 2

static bool load(const struct options *options, struct config *config, struct findings *findings) {
	return options->path ? config_read(config, options->path, findings)
			     : config_build(config, &options->sections, findings);
}

static int check(const struct options *options) {
	struct config config;
	struct findings findings = {0};
	bool valid = load(options, &config, &findings);
	findings_print(&findings);
	if (valid) {
		printf("%s is valid: displays %zu, listeners %zu\n",
		       options->path ? options->path : options->sections.file, config.display_count,
		       config.listener_count);
	}
	findings_finish(&findings);
	config_finish(&config);
	return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int serve(const struct options *options) {
	struct config config;
	struct findings findings = {0};
	bool valid = load(options, &config, &findings);
	findings_log(&findings);
	findings_finish(&findings);
	if (!valid) {
		config_finish(&config);
		return EXIT_FAILURE;
	}
	return daemon_run(&config, options->path);
}

int main(int argc, char **argv) {
	struct options options;
	struct error error;
	int status = EXIT_SUCCESS;
	if (!options_parse(&options, argc, argv, &error)) {
		fprintf(stderr, "poled: %s; see poled --help\n", error.message);
		status = EXIT_USAGE;
	} else if (options.task == OPTIONS_HELP) {
		options_print_usage();
	} else if (options.task == OPTIONS_VERSION) {
		puts(PACKAGE_STRING);
	} else {
		log_sinks_choose();
		status = options.task == OPTIONS_CHECK ? check(&options) : serve(&options);
	}
	sections_finish(&options.sections);
	return status;
}
