#include "polesim/options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GLYPHS_MAX 224
#define PRINTER_SPEED_MAX 1000000

// clang-format off
const char polesim_usage[] =
	"Usage: polesim --driver NAME [OPTION]... --link PATH\n"
	"       polesim --driver NAME [OPTION]... --decode FILE\n"
	"Simulate a pole display on a pty, or decode the bytes that were sent to one.\n"
	"\n"
	"  --driver NAME        a command set, such as cd5220 or epson\n"
	"  --model NAME         a unit that speaks that set (default: generic)\n"
	"  --link PATH          make a pty, link PATH to it, and draw the glass\n"
	"  --decode FILE        list the commands in FILE (- for stdin) and the final screen\n"
	"  --json               print JSON, one object a line\n"
	"  --size CxR           columns and rows, up to 40x4 (default: the model's)\n"
	"  --printer            the unit has a pass-through port\n"
	"  --printer-file PATH  save the printer's bytes; implies --printer\n"
	"  --printer-speed N    the printer takes N bytes a second; implies --printer\n"
	"  --glyphs N           the unit holds N downloaded glyphs\n"
	"  --glyph-format NAME  columns-bit6, columns-bit0, ld220, packed-lsb, packed-msb, iee\n"
	"                       or posiflex\n"
	"  --punctuation        the unit has points, commas and annunciators\n"
	"  --help, --version\n"
	"\n"
	"With --link, these lines on stdin cause faults: reset, drop N, paper out, paper in.\n";
// clang-format on

enum option_id {
	OPTION_DRIVER = 256, // Above the letters that getopt returns.
	OPTION_MODEL,
	OPTION_LINK,
	OPTION_DECODE,
	OPTION_JSON,
	OPTION_SIZE,
	OPTION_PRINTER,
	OPTION_PRINTER_FILE,
	OPTION_PRINTER_SPEED,
	OPTION_GLYPHS,
	OPTION_GLYPH_FORMAT,
	OPTION_PUNCTUATION,
	OPTION_HELP,
	OPTION_VERSION,
};

static const struct option known[] = {
	{"driver", required_argument, NULL, OPTION_DRIVER},
	{"model", required_argument, NULL, OPTION_MODEL},
	{"link", required_argument, NULL, OPTION_LINK},
	{"decode", required_argument, NULL, OPTION_DECODE},
	{"json", no_argument, NULL, OPTION_JSON},
	{"size", required_argument, NULL, OPTION_SIZE},
	{"printer", no_argument, NULL, OPTION_PRINTER},
	{"printer-file", required_argument, NULL, OPTION_PRINTER_FILE},
	{"printer-speed", required_argument, NULL, OPTION_PRINTER_SPEED},
	{"glyphs", required_argument, NULL, OPTION_GLYPHS},
	{"glyph-format", required_argument, NULL, OPTION_GLYPH_FORMAT},
	{"punctuation", no_argument, NULL, OPTION_PUNCTUATION},
	{"help", no_argument, NULL, OPTION_HELP},
	{"version", no_argument, NULL, OPTION_VERSION},
	{0},
};

// Returns what follows the number, or NULL if there is no number from 1 to `limit`.
static const char *read_count(const char *text, unsigned limit, unsigned *count) {
	char *end;
	unsigned long value = strtoul(text, &end, 10);
	*count = (unsigned)value;
	return isdigit((unsigned char)text[0]) && value >= 1 && value <= limit ? end : NULL;
}

bool polesim_parse_count(const char *name, const char *text, unsigned limit, unsigned *count,
			 struct error *error) {
	const char *end = read_count(text, limit, count);
	return (end && !*end) ||
	       error_set(error, "%s: expected 1 to %u, got \"%.40s\"", name, limit, text);
}

static bool parse_size(const char *text, struct sim_options *sim, struct error *error) {
	const char *end = read_count(text, GLASS_MAX_COLUMNS, &sim->columns);
	end = end && tolower((unsigned char)*end) == 'x'
		      ? read_count(end + 1, GLASS_MAX_ROWS, &sim->rows)
		      : NULL;
	return (end && !*end) || error_set(error, "--size: expected 1x1 to %dx%d, got \"%.40s\"",
					   GLASS_MAX_COLUMNS, GLASS_MAX_ROWS, text);
}

static bool refuse_unknown(const char *word, struct error *error) {
	struct buffer names = {0};
	for (const struct option *option = known; option->name; option++) {
		buffer_add_format(&names, "%s--%s", names.length ? ", " : "", option->name);
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown option \"%.40s\": expected one of %s", word,
		     buffer_string(&names));
	buffer_finish(&names);
	return false;
}

static bool take(struct polesim_options *options, enum option_id id, const char *value,
		 struct error *error) {
	switch (id) {
	case OPTION_DRIVER:
		options->sim.set = value;
		break;
	case OPTION_MODEL:
		options->sim.model = value;
		break;
	case OPTION_LINK:
		options->link = value;
		break;
	case OPTION_DECODE:
		options->decode = value;
		break;
	case OPTION_JSON:
		options->json = true;
		break;
	case OPTION_SIZE:
		return parse_size(value, &options->sim, error);
	case OPTION_PRINTER:
		options->sim.pass_through = true;
		break;
	case OPTION_PRINTER_FILE:
		options->printer_file = value;
		break;
	case OPTION_PRINTER_SPEED:
		return polesim_parse_count("--printer-speed", value, PRINTER_SPEED_MAX,
					   &options->printer_speed, error);
	case OPTION_GLYPHS:
		return polesim_parse_count("--glyphs", value, GLYPHS_MAX, &options->sim.glyph_slots,
					   error);
	case OPTION_GLYPH_FORMAT:
		options->sim.glyph_format = value;
		break;
	case OPTION_PUNCTUATION:
		options->sim.punctuation = true;
		break;
	case OPTION_HELP:
		options->help = true;
		break;
	case OPTION_VERSION:
		options->version = true;
		break;
	}
	return true;
}

static bool check(const struct polesim_options *options, struct error *error) {
	if (!options->sim.set) {
		return error_set(error, "--driver NAME is needed");
	}
	if (!options->link == !options->decode) {
		return error_set(error, "expected either --link PATH or --decode FILE");
	}
	if (options->decode && options->printer_speed) {
		return error_set(error, "--printer-speed goes with --link only");
	}
	return true;
}

bool polesim_options_parse(struct polesim_options *options, int argc, char **argv,
			   struct error *error) {
	*options = (struct polesim_options){0};
	// "+" stops at the first word that is no option, so `word` is always the one at fault.
	int id;
	for (int word = optind; (id = getopt_long(argc, argv, "+:", known, NULL)) != -1;
	     word = optind) {
		if (id == ':') {
			return error_set(error, "%s needs a value", argv[word]);
		}
		if (id == '?') {
			return refuse_unknown(argv[word], error);
		}
		if (!take(options, (enum option_id)id, optarg, error)) {
			return false;
		}
	}
	if (optind < argc) {
		return refuse_unknown(argv[optind], error);
	}
	options->sim.pass_through |= options->printer_file || options->printer_speed;
	return options->help || options->version || check(options, error);
}
