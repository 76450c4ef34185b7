// CD5220, as Partner Tech and Firich define it.
#include <string.h>

#include "decode/pages.h"
#include "decode/readers.h"

// In the order of Epson's numbers.
static const char nation_letters[] = "AFGUDWISJNELR";

static bool read_nation(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	const char *letter = op->args[0] ? strchr(nation_letters, op->args[0]) : NULL;
	op->value = letter ? (unsigned)(letter - nation_letters) : 0;
	return letter;
}

static size_t measure_window(const struct decoder *decoder, const uint8_t *args, size_t count) {
	return count >= 1 && decoder_number(decoder, args[0], HAS_DIGITS_FOR_SWITCHES) == 1 ? 4 : 1;
}

static bool read_window(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	const uint8_t *args = op->args;
	op->window = 1;
	if (op->value == 1) {
		op->area = (struct area){args[1] - 1u, args[3] - 1u, args[2] - 1u, args[3] - 1u};
	}
	return op->value <= 1;
}

static const struct decode_command commands[] = {
	{CODE(ESC "\x11"), "overwrite mode", OP_MODE, .value = MODE_OVERWRITE},
	{CODE(ESC "\x12"), "vertical scroll mode", OP_MODE, .value = MODE_VERTICAL},
	{CODE(ESC "\x13"), "horizontal scroll mode", OP_MODE, .value = MODE_HORIZONTAL},
	{CODE(ESC "QA"), "top row", OP_ROW, 0, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "QB"), "bottom row", OP_ROW, 1, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "QD"), "marquee", OP_MARQUEE, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "[A"), "cursor up", OP_MOVE, .value = MOVE_UP},
	{CODE(ESC "[B"), "cursor down", OP_MOVE, .value = MOVE_DOWN},
	{CODE(ESC "[C"), "cursor right", OP_MOVE, .value = MOVE_RIGHT},
	{CODE(ESC "[D"), "cursor left", OP_MOVE, .value = MOVE_LEFT},
	{CODE(ESC "[H"), "cursor home", OP_MOVE, .value = MOVE_HOME},
	{CODE(ESC "[L"), "cursor to row start", OP_MOVE, .value = MOVE_ROW_START},
	{CODE(ESC "[R"), "cursor to row end", OP_MOVE, .value = MOVE_ROW_END},
	{CODE(ESC "[K"), "cursor to last cell", OP_MOVE, .value = MOVE_LAST_CELL},
	{CODE(ESC "l"), "move to", OP_PLACE, .args = 2, .read = read_place},
	{CODE(ESC "_"), "show cursor", OP_CURSOR, .args = 1, .digits = HAS_DIGITS_FOR_CURSOR},
	{CODE(ESC "*"), "brightness", OP_BRIGHTNESS, .args = 1},
	{CODE(ESC "f"), "national set", OP_NATION, .args = 1, .read = read_nation, .textual = true},
	{CODE(ESC "c"), "page", OP_PAGE, true, .args = 1, .read = read_page, .textual = true},
	{CODE(ESC "W"), "window", OP_WINDOW, true, .measure = measure_window, .read = read_window,
	 .digits = HAS_DIGITS_FOR_SWITCHES, .needs = HAS_WINDOWS},
	{CODE(ESC "S"), "store demo layer", OP_STORE_LAYER, .args = 1, .read = read_layer,
	 .stored = true, .textual = true, .needs = HAS_DEMO},
	{CODE(ESC "D"), "play demo", OP_SHOW_LAYER, .args = 2, .read = read_demo,
	 .needs = HAS_DEMO},
	{.name = NULL},
};

static const struct page generic_pages[] = {{'A', CODEPAGE_437}};
static const struct page clone_pages[] = {LETTERED_PAGES};
static const struct page partner_pages[] = {PARTNER_LETTERED_PAGES};
static const struct page bixolon_pages[] = {BIXOLON_PAGES};

static const struct decode_model models[] = {
	{
		.name = "generic",
		.features = HAS_EASTERN_NATIONS,
		.lettered_pages = PAGES(generic_pages),
		.marquee_limit = 20,
	},
	{
		.name = "partner",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_GLYPH_EEPROM |
			    HAS_DIGITS_FOR_SELECT,
		.lettered_pages = PAGES(partner_pages),
		.last_glyph = 0xFF,
		.marquee_limit = 39,
	},
	{
		.name = "firich",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_GLYPH_EEPROM |
			    HAS_DEMO,
		.quirks = QUIRK_SCROLLS_UP_LATE,
		.lettered_pages = PAGES(clone_pages),
		.last_glyph = 0xFF,
		.marquee_limit = 20,
	},
	{
		.name = "pte105",
		.features = HAS_EASTERN_NATIONS | HAS_PTE105_EXTRAS | HAS_DIGITS_FOR_CURSOR,
		.quirks = QUIRK_MOVES_STOP_AT_EDGE | QUIRK_CLEAR_ROW_HOMES,
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 70,
	},
	{
		.name = "ld220",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS,
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 39,
	},
	{
		.name = "bixolon",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_SIBLING_SET |
			    HAS_REVERSE | HAS_MACROS | HAS_CLOCK | HAS_SELF_TEST,
		.pages = PAGES(bixolon_pages),
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 20,
	},
	{.name = NULL},
};

const struct decode_set decode_cd5220 = {
	.name = "cd5220",
	.tables =
		{
			{.commands = commands},
			{.commands = decode_shared_commands},
			{.of_set = "epson", .needs = HAS_SIBLING_SET},
			{.commands = decode_pte105_commands, .needs = HAS_PTE105_EXTRAS},
		},
	.select = &(const struct decode_command)SELECT_COMMAND,
	.quirks = QUIRK_SELECT_SWALLOWS | QUIRK_COMMAND_ENDS_MARQUEE | QUIRK_CURSOR_ENDS_CLOCK,
	.glyph_format = "columns-bit6",
	.last_glyph = 0x7E,
	.models = models,
};
