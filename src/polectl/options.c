#include "polectl/options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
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
	       "  polectl identify /dev/ttyUSB0    find an unknown unit's rate and driver\n"
	       "  polectl help [COMMAND]           all commands, or the fields of one\n"
	       "\n"
	       "  -c, --connect ADDRESS  PORT, HOST:PORT or a socket's path; by default\n"
	       "                         $POLED_ADDRESS, else %s,\n"
	       "                         else %s\n"
	       "      --token-file FILE  present the token that it holds\n"
	       "      --json             print replies and events as JSON lines\n"
	       "      --timeout SECONDS  give up on a poled that is silent this long (10)\n"
	       "      --root FOLDER      for ports: look at FOLDER/dev and FOLDER/sys\n"
	       "  -h, --help, --version\n"
	       "\n"
	       "Exit status: 0 done, 1 refused, 2 usage error, 3 poled cannot be reached.\n",
	       default_socket_address, DEFAULT_TCP_ADDRESS);
}

// `source` names the option or the variable that `text` came from.
static bool add_address(struct polectl_options *options, const char *source, const char *text,
			struct error *error) {
	struct address *address = &options->addresses[options->address_count++];
	bool valid = address_parse(address, text, error);
	// The other kinds are only for listening at.
	bool is_unusable = valid ? address->kind != ADDRESS_UNIX && address->kind != ADDRESS_TCP
				 : !address->text[0];
	if (is_unusable) {
		valid = error_set(error, "expected unix:PATH or tcp:HOST:PORT, got \"%s\"", text);
	}
	return valid || error_prefix(error, "%s", source);
}

static bool add_default_addresses(struct polectl_options *options, struct error *error) {
	const char *chosen = getenv("POLED_ADDRESS");
	if (chosen && chosen[0]) {
		return add_address(options, "POLED_ADDRESS", chosen, error);
	}
	return add_address(options, "the default", default_socket_address, error) &&
	       add_address(options, "the default", DEFAULT_TCP_ADDRESS, error);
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
		return add_address(options, "--connect", optarg, error);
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
	return options->address_count > 0 || options->help || options->version ||
	       add_default_addresses(options, error);
}
