// Wincor Nixdorf's BA63 and BA66, which speak a small part of VT100.
#include <ctype.h>

#include "decode/readers.h"

#define SEQUENCE_MAX 16
#define NUMBER_MAX 999
#define USA 0x00
#define GERMANY 0x02
#define LAST_NATION 0x0C

static bool is_parameter(uint8_t byte) {
	return isdigit(byte) || byte == ';' || byte == '?';
}

// A sequence ends at the first byte that is no part of its parameters.
static size_t measure_sequence(const struct decoder *decoder MAYBE_UNUSED, const uint8_t *args,
			       size_t count) {
	bool goes_on = count == 0 || (is_parameter(args[count - 1]) && count < SEQUENCE_MAX);
	return goes_on ? count + 1 : count;
}

// Returns the byte after the digits.
static const uint8_t *read_number(const uint8_t *at, const uint8_t *last, unsigned *number) {
	for (*number = 0; at < last && isdigit(*at); at++) {
		*number = MIN(*number * 10 + (*at - (unsigned)'0'), NUMBER_MAX);
	}
	return at;
}

// "row;columnH"
static bool read_position(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	const uint8_t *last = op->args + op->arg_count - 1;
	const uint8_t *at = read_number(op->args, last, &op->row);
	return at < last && *at == ';' && read_number(at + 1, last, &op->column) == last &&
	       *last == 'H';
}

// Low numbers are national sets, and the others are pages.
static bool read_character_set(struct decoder *decoder, struct operation *op) {
	if (op->value > LAST_NATION) {
		return read_page(decoder, op);
	}
	// These two have Epson's numbers. The charts of the others were not seen.
	op->kind = op->value == USA || op->value == GERMANY ? OP_NATION : OP_SETTING;
	return true;
}

static const struct decode_command commands[] = {
	{CODE("\x08"), "cursor left", OP_MOVE, .value = MOVE_LEFT},
	{CODE("\x0A"), "line feed", OP_PLAIN_MOVE, .value = MOVE_DOWN},
	{CODE("\x0D"), "cursor to row start", OP_MOVE, .value = MOVE_ROW_START},
	{CODE(ESC "R"), "character set", OP_PAGE, .args = 1, .read = read_character_set},
	{CODE(ESC "[H"), "cursor home", OP_MOVE, .value = MOVE_HOME},
	{CODE(ESC "[2J"), "erase", .kind = OP_ERASE},
	{CODE(ESC "[0K"), "erase to row end", .kind = OP_ERASE_TO_END},
	{CODE(ESC "[0c"), "identify", OP_REPLY, .text = ESC "[?2;00;2;2;20c"},
	{CODE(ESC "["), "move to", OP_PLACE, .measure = measure_sequence, .read = read_position,
	 .textual = true},
	{.name = NULL},
};

static const struct page pages[] = {
	{0x30, CODEPAGE_437},	  {0x31, CODEPAGE_850},	     {0x32, CODEPAGE_852},
	{0x33, CODEPAGE_857},	  {0x34, CODEPAGE_858},	     {0x35, CODEPAGE_866},
	{0x29, CODEPAGE_866},	  {0x36, CODEPAGE_737},	     {0x37, CODEPAGE_862},
	{0x38, CODEPAGE_UNKNOWN}, {0x63, CODEPAGE_KATAKANA}, {0x73, CODEPAGE_UNKNOWN},
};

static const struct decode_model models[] = {
	{.name = "generic"},
	{.name = "ba63", .pages = PAGES(pages)},
	{.name = "ba66", .pages = PAGES(pages), .rows = 4},
	{.name = NULL},
};

const struct decode_set decode_wincor = {
	.name = "wincor",
	.tables = {{.commands = commands}},
	.quirks = QUIRK_CLAMPS_PLACE | QUIRK_STARTS_GERMAN,
	.mode = MODE_STOP_AT_EDGE,
	.models = models,
};
