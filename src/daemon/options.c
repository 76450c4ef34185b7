#include "daemon/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "daemon/paths.h"

void options_print_usage(void) {
	printf("Usage: poled [-c FILE] [--check]\n"
	       "       poled --port PATH --driver NAME [--model NAME] [--baud RATE]\n"
	       "             [--set KEY=VALUE]...\n"
	       "       poled --demo\n"
	       "Serves point-of-sale pole displays, in the foreground.\n"
	       "\n"
	       "  -c, --config FILE     the configuration (%s)\n"
	       "      --check           check the configuration and exit\n"
	       "      --port PATH       serve one display, lane1, with no file\n"
	       "      --driver NAME     its command set\n"
	       "      --model NAME      its model (generic)\n"
	       "      --baud RATE       its speed (9600 for most models)\n"
	       "      --set KEY=VALUE   any other key of a [display] section\n"
	       "      --demo            serve five simulated displays\n"
	       "      --listen ADDRESS  with no file: where to listen (%s)\n"
	       "      --http ADDRESS    with no file: serve HTTP and the live page there too\n"
	       "  -h, --help, --version\n"
	       "\n"
	       "An ADDRESS is PORT (on loopback), HOST:PORT or a socket's path.\n",
	       default_config_path, DEFAULT_TCP_ADDRESS);
}

// Options that only make sense without a configuration file.
struct no_file_options {
	bool demo;
	const char *listen, *http;
};

static struct section *add_display(struct sections *sections, const char *name) {
	return sections_add(sections, "display", name, 0);
}

static void add_demo(struct sections *sections) {
	static const char clock[] = "{\"clock\":\"%H:%M\",\"align\":\"center\"}";
	// "Welcome" in Hebrew and in Arabic.
	static const char hebrew[] = "ברוכים הבאים";
	static const char arabic[] = "أهلا وسهلا";
	static const char *const units[][5] = {
		{"lane1", "epson", "dm-d110", "WELCOME", clock},
		{"lane2", "cd5220", "generic", "WELCOME", clock},
		{"lane3", "aedex", "generic", "WELCOME", clock},
		{"lane4", "pd3000", "generic", "WELCOME", clock},
		{"lane5", "epson", "dm-d110", hebrew, arabic},
	};
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		struct section *section = add_display(sections, units[i][0]);
		section_add(section, "port", "sim", 0);
		section_add(section, "driver", units[i][1], 0);
		section_add(section, "model", units[i][2], 0);
		section_add(section, "printer", i == 0 ? "yes" : "no", 0);
		section_add(section, "idle1", units[i][3], 0);
		section_add(section, "idle2", units[i][4], 0);
	}
}

static void add_listener(struct sections *sections, const char *protocol, const char *address) {
	struct section *section = sections_add(sections, "listen", protocol, 0);
	section_add(section, "address", address, 0);
	section_add(section, "protocol", protocol, 0);
}

static bool set_display_key(struct sections *sections, const char *key, const char *value,
			    struct error *error) {
	struct section *section =
		sections->count ? sections->items : add_display(sections, "lane1");
	if (section_find(section, key)) {
		return error_set(error, "%s is given twice", key);
	}
	section_add(section, key, value, 0);
	return true;
}

static bool set_key_from_pair(struct sections *sections, const char *pair, struct error *error) {
	const char *equals = strchr(pair, '=');
	if (!equals) {
		return error_set(error, "--set: expected KEY=VALUE, got \"%s\"", pair);
	}
	char *key = alloc_copy(pair, (size_t)(equals - pair));
	bool valid = set_display_key(sections, key, equals + 1, error);
	free(key);
	return valid;
}

static bool choose_configuration(struct options *options, const struct no_file_options *given,
				 struct error *error) {
	bool has_display = options->sections.count > 0;
	if (has_display + given->demo + (options->path != NULL) > 1) {
		return error_set(error, "give only one of -c, --port and --demo");
	}
	if (!has_display && !given->demo) {
		options->path = options->path ? options->path : default_config_path;
		return (!given->listen && !given->http) ||
		       error_set(error, "--listen and --http go with --port or --demo");
	}
	if (given->demo) {
		add_demo(&options->sections);
	}
	add_listener(&options->sections, "json",
		     given->listen ? given->listen : DEFAULT_TCP_ADDRESS);
	if (given->http) {
		add_listener(&options->sections, "http", given->http);
	}
	return true;
}

bool options_parse(struct options *options, int argc, char **argv, struct error *error) {
	static const struct option known[] = {
		{"config", required_argument, NULL, 'c'},
		{"check", no_argument, NULL, 't'},
		{"port", required_argument, NULL, 'k'},
		{"driver", required_argument, NULL, 'k'},
		{"model", required_argument, NULL, 'k'},
		{"set", required_argument, NULL, 's'},
		{"baud", required_argument, NULL, 'k'},
		{"demo", no_argument, NULL, 'd'},
		{"listen", required_argument, NULL, 'l'},
		{"http", required_argument, NULL, 'w'},
		{"help", no_argument, NULL, 'h'},
		{"version", no_argument, NULL, 'V'},
		{0},
	};
	*options = (struct options){.sections.file = "the command line"};
	struct no_file_options given = {0};
	bool valid = true;
	opterr = 0;
	for (int index, option;
	     valid && (option = getopt_long(argc, argv, ":c:h", known, &index)) != -1;) {
		switch (option) {
		case 'c':
			options->path = optarg;
			break;
		case 't':
			options->task = OPTIONS_CHECK;
			break;
		case 'k':
			valid = set_display_key(&options->sections, known[index].name, optarg,
						error);
			break;
		case 's':
			valid = set_key_from_pair(&options->sections, optarg, error);
			break;
		case 'd':
			given.demo = true;
			break;
		case 'l':
			given.listen = optarg;
			break;
		case 'w':
			given.http = optarg;
			break;
		case 'h':
		case 'V':
			options->task = option == 'h' ? OPTIONS_HELP : OPTIONS_VERSION;
			return true;
		default:
			return error_set(error, "%s %s", argv[optind - 1],
					 option == ':' ? "needs a value" : "is not an option");
		}
	}
	if (valid && optind < argc) {
		return error_set(error, "%s is not an option", argv[optind]);
	}
	return valid && choose_configuration(options, &given, error);
}
