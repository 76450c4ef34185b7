#include "polectl/options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "daemon/keys.h"
#include "daemon/paths.h"

#define DEFAULT_TIMEOUT (10 * SECOND)

void polectl_print_usage(void) {
	printf("Usage: polectl [OPTION]... COMMAND [DISPLAY] [FIELD=VALUE]... [VALUE]...\n"
	       "Talks to poled, in the words that poled takes from netcat.\n"
	       "\n"
	       "  polectl status                   what is wrong, and what to try\n"
	       "  polectl show lane1 1 Hello       one line of text\n"
	       "  polectl watch                    the screens, live\n"
	       "  polectl print lane1 receipt.bin  a job for the printer; - is stdin\n"
	       "  polectl ports                    this machine's serial ports\n"
	       "  polectl help [COMMAND]           all commands, or the fields of one\n"
	       "\n"
	       "  -c, --connect ADDRESS  unix:PATH or tcp:HOST:PORT\n"
	       "                         (%s, else %s)\n"
	       "      --token-file FILE  present the token that it holds\n"
	       "      --json             print replies and events as JSON lines\n"
	       "      --timeout SECONDS  give up on a poled that is silent this long (10)\n"
	       "      --root FOLDER      for ports: look at FOLDER/dev and FOLDER/sys\n"
	       "  -h, --help, --version\n"
	       "\n"
	       "Exit status: 0 done, 1 refused, 2 usage error, 3 poled cannot be reached.\n",
	       default_socket_address, DEFAULT_TCP_ADDRESS);
}

// A bare path or HOST:PORT is plain enough without its scheme.
static bool add_address(struct polectl_options *options, const char *text, struct error *error) {
	struct address *address = &options->addresses[options->address_count++];
	const char *colon = strchr(text, ':'), *slash = strchr(text, '/');
	bool is_path = slash && (!colon || slash < colon);
	bool is_endpoint = !slash && colon && !after_scheme(text, "unix") &&
			   !after_scheme(text, "tcp") && isdigit((uint8_t)strrchr(text, ':')[1]);
	struct buffer whole = {0};
	buffer_add_format(&whole, "%s%s", is_path ? "unix:" : is_endpoint ? "tcp:" : "", text);
	bool is_known =
		is_path || is_endpoint || after_scheme(text, "unix") || after_scheme(text, "tcp");
	bool valid = is_known ? address_parse(address, buffer_string(&whole), error)
			      : error_set(error, "expected unix:PATH or tcp:HOST:PORT, got \"%s\"",
					  text);
	buffer_finish(&whole);
	return valid || error_prefix(error, "--connect");
}

static bool take_option(struct polectl_options *options, int argc, char **argv,
			struct error *error) {
	static const struct option known[] = {
		{"connect", required_argument, NULL, 'c'},
		{"token-file", required_argument, NULL, 'k'},
		{"json", no_argument, NULL, 'j'},
		{"timeout", required_argument, NULL, 't'},
		{"root", required_argument, NULL, 'r'},
		{"help", no_argument, NULL, 'h'},
		{"version", no_argument, NULL, 'V'},
		{0},
	};
	const char *word = argv[optind];
	int option = getopt_long(argc, argv, "+:c:h", known, NULL);
	switch (option) {
	case 'c':
		options->address_count = 0;
		return add_address(options, optarg, error);
	case 'k':
		options->token_file = optarg;
		return true;
	case 'j':
		options->json = true;
		return true;
	case 't':
		return (value_seconds(optarg, &options->timeout, error) && options->timeout > 0) ||
		       error_set(error, "--timeout: expected 0.1 to 86400 seconds, got \"%s\"",
				 optarg);
	case 'r':
		options->root = optarg;
		return true;
	case 'h':
		options->help = true;
		return true;
	case 'V':
		options->version = true;
		return true;
	default:
		return error_set(error, "%s %s; see polectl --help", word,
				 option == ':' ? "needs a value" : "is not an option");
	}
}

// After the command only long options count, so that "-5.00" and "---" stay text.
static bool is_option(const char *word, bool after_command) {
	return word[0] == '-' &&
	       (after_command ? word[1] == '-' && islower((uint8_t)word[2]) : word[1] != '\0');
}

bool polectl_options_parse(struct polectl_options *options, int argc, char **argv,
			   struct error *error) {
	*options =
		(struct polectl_options){.root = "", .timeout = DEFAULT_TIMEOUT, .words = argv + 1};
	bool only_words = false;
	opterr = 0;
	while (optind < argc) {
		if (!only_words && strcmp(argv[optind], "--") == 0) {
			only_words = true;
			optind++;
		} else if (only_words || !is_option(argv[optind], options->word_count > 0)) {
			options->words[options->word_count++] = argv[optind++];
		} else if (!take_option(options, argc, argv, error)) {
			return false;
		}
	}
	if (options->word_count == 0 && !options->help && !options->version) {
		return error_set(error, "no command; see polectl --help");
	}
	return options->address_count > 0 || (add_address(options, default_socket_address, error) &&
					      add_address(options, DEFAULT_TCP_ADDRESS, error));
}
