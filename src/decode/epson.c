// Epson's ESC/POS for DM-D displays, and its clones.
#include "decode/pages.h"
#include "decode/readers.h"

#define BLINK_DARK 0xFF

static bool read_blink(struct decoder *decoder, struct operation *op) {
	if (op->value == BLINK_DARK && !decoder_quirk(decoder, QUIRK_NEVER_DARK)) {
		op->kind = OP_DARK;
	}
	op->value *= BLINK_STEP_MS;
	return true;
}

static bool read_punctuated(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->value >= FIRST_TEXT_CODE;
}

static bool read_mark(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->column = op->args[1];
	return true;
}

static size_t measure_window(const struct decoder *decoder, const uint8_t *args, size_t count) {
	return count >= 2 && decoder_number(decoder, args[1], HAS_DIGITS_FOR_SWITCHES) == 1 ? 6 : 2;
}

static bool read_window(struct decoder *decoder, struct operation *op) {
	const uint8_t *args = op->args;
	op->window = args[0];
	op->value = decoder_number(decoder, args[1], HAS_DIGITS_FOR_SWITCHES);
	if (op->value == 1) {
		op->area = (struct area){args[2] - 1u, args[3] - 1u, args[4] - 1u, args[5] - 1u};
	}
	return op->value <= 1;
}

static bool read_time(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->hour = op->args[0];
	op->minute = op->args[1];
	return true;
}

// A function letter, a 16-bit length and that many bytes. A unit without the command cannot know
// that.
static size_t measure_function(const struct decoder *decoder, const uint8_t *args, size_t count) {
	if (!decoder_has(decoder, HAS_USER_SETTINGS)) {
		return 0;
	}
	return count < 3 ? 3 : 3 + args[1] + ((size_t)args[2] << 8);
}

static bool read_user_settings(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->value == 'E';
}

static const struct decode_command commands[] = {
	{CODE(US "\x01"), "overwrite mode", OP_MODE, .value = MODE_OVERWRITE},
	{CODE(US "\x02"), "vertical scroll mode", OP_MODE, .value = MODE_VERTICAL},
	{CODE(US "\x03"), "horizontal scroll mode", OP_MODE, .value = MODE_HORIZONTAL},
	{CODE(US "\x0A"), "cursor up", OP_MOVE, .value = MOVE_UP},
	{CODE(US "\x0D"), "cursor to row end", OP_MOVE, .value = MOVE_ROW_END},
	{CODE(US "B"), "cursor to last cell", OP_MOVE, .value = MOVE_LAST_CELL},
	{CODE(US "$"), "move to", OP_PLACE, .args = 2, .read = read_place},
	{CODE(US "C"), "show cursor", OP_CURSOR, .args = 1, .digits = HAS_DIGITS_FOR_CURSOR},
	{CODE(US "E"), "blink", OP_BLINK, .args = 1, .read = read_blink},
	{CODE(US "X"), "brightness", OP_BRIGHTNESS, .args = 1},
	// The PTE105 manual gives US X this code.
	{CODE(US "*"), "brightness", OP_BRIGHTNESS, .args = 1, .needs = HAS_PTE105_EXTRAS},
	{CODE(US "r"), "reverse", OP_REVERSE, .args = 1, .needs = HAS_REVERSE},
	{CODE(US "."), "with point", OP_TEXT, TEXT_POINT, .args = 1, .read = read_punctuated,
	 .textual = true, .needs = HAS_PUNCTUATION},
	{CODE(US ","), "with comma", OP_TEXT, TEXT_COMMA, .args = 1, .read = read_punctuated,
	 .textual = true, .needs = HAS_PUNCTUATION},
	{CODE(US ";"), "with semicolon", OP_TEXT, TEXT_POINT | TEXT_COMMA, .args = 1,
	 .read = read_punctuated, .textual = true, .needs = HAS_PUNCTUATION},
	{CODE(US "#"), "annunciator", OP_MARK, .args = 2, .read = read_mark},
	{CODE(US ":"), "begin or end macro", OP_MACRO, .needs = HAS_MACROS},
	{CODE(US "^"), "run macro", OP_RUN_MACRO, .args = 2, .needs = HAS_MACROS},
	{CODE(US "T"), "set clock", OP_CLOCK, CLOCK_SECONDS, .args = 2, .read = read_time,
	 .needs = HAS_CLOCK},
	{CODE(US "U"), "show clock", OP_CLOCK, CLOCK_SECONDS | CLOCK_RESUMES, .needs = HAS_CLOCK},
	{CODE(US "@"), "self-test", OP_SELF_TEST, .needs = HAS_SELF_TEST},
	{CODE(US "v"), "hold busy", OP_HOLD_BUSY, .args = 1, .digits = HAS_DIGITS_FOR_SWITCHES,
	 .needs = HAS_BUSY_CONTROL},
	{CODE(US "("), "user settings", OP_SETTING, .measure = measure_function,
	 .read = read_user_settings, .stored = true, .needs = HAS_USER_SETTINGS},
	{CODE(ESC "R"), "national set", OP_NATION, .args = 1},
	{CODE(ESC "t"), "page", OP_PAGE, .args = 1, .read = read_page},
	{CODE(ESC "W"), "window", OP_WINDOW, .measure = measure_window, .read = read_window,
	 .needs = HAS_WINDOWS},
	{.name = NULL},
};

static const struct page generic_pages[] = {{0, CODEPAGE_437}};
static const struct page iee_pages[] = {EPSON_FIRST_PAGES};
static const struct page dm_d110_pages[] = {EPSON_FIRST_PAGES, EPSON_LATER_PAGES, USER_PAGES};
static const struct page bixolon_pages[] = {BIXOLON_PAGES};
static const struct page pte105_pages[] = {EPSON_FIRST_PAGES, CLONE_PAGES};
static const struct page partner_pages[] = {
	EPSON_FIRST_PAGES, CLONE_PAGES, {16, CODEPAGE_1252}, {19, CODEPAGE_858}};
static const struct page firich_pages[] = {
	{0, CODEPAGE_437}, {1, CODEPAGE_KATAKANA}, {2, CODEPAGE_858},	 {3, CODEPAGE_860},
	{4, CODEPAGE_863}, {5, CODEPAGE_865},	   {6, CODEPAGE_RUSSIA}, {7, CODEPAGE_SLAVONIC},
};
static const struct page ld220_pages[] = {
	{0, CODEPAGE_437},     {1, CODEPAGE_863},     {2, CODEPAGE_KATAKANA},
	{3, CODEPAGE_UNKNOWN}, {4, CODEPAGE_UNKNOWN}, {5, CODEPAGE_UNKNOWN},
};
static const struct page posiflex_pages[] = {
	EPSON_FIRST_PAGES,	 {6, CODEPAGE_RUSSIA}, {7, CODEPAGE_UNKNOWN}, {19, CODEPAGE_858},
	{253, CODEPAGE_UNKNOWN}, {254, CODEPAGE_1257}, {255, CODEPAGE_1253},
};
static const struct page aures_pages[] = {
	EPSON_FIRST_PAGES,   {9, CODEPAGE_852},	  {10, CODEPAGE_862},  {11, CODEPAGE_866},
	{12, CODEPAGE_1251}, {13, CODEPAGE_1254}, {14, CODEPAGE_1255}, {15, CODEPAGE_1257},
	{16, CODEPAGE_1252}, {17, CODEPAGE_1253}, {18, CODEPAGE_1250}, {19, CODEPAGE_858},
};
static const struct page digipos_pages[] = {
	EPSON_FIRST_PAGES, {19, CODEPAGE_858}, {26, CODEPAGE_1257}};
static const struct page lettered_pages[] = {LETTERED_PAGES};

#define FULL_SET (HAS_GLYPHS | HAS_REVERSE | HAS_WINDOWS | HAS_MACROS | HAS_CLOCK | HAS_SELF_TEST)

static const struct decode_model models[] = {
	{.name = "generic", .pages = PAGES(generic_pages)},
	{
		.name = "dm-d110",
		.features =
			FULL_SET | HAS_BUSY_CONTROL | HAS_USER_SETTINGS | HAS_DIGITS_FOR_SWITCHES,
		.quirks = QUIRK_KEEPS_CELLS | QUIRK_IGNORES_MARKS,
		.pages = PAGES(dm_d110_pages),
		.glyph_slots = 95,
	},
	{
		.name = "bixolon",
		.features = FULL_SET | HAS_SIBLING_SET,
		.pages = PAGES(bixolon_pages),
		.lettered_pages = PAGES(lettered_pages),
		.marquee_limit = 20,
	},
	{
		.name = "partner",
		.features =
			FULL_SET | HAS_GLYPH_EEPROM | HAS_EASTERN_NATIONS | HAS_DIGITS_FOR_SELECT,
		.pages = PAGES(partner_pages),
		.last_glyph = 0xFF,
	},
	{
		.name = "firich",
		.features = FULL_SET | HAS_GLYPH_EEPROM | HAS_EASTERN_NATIONS,
		.quirks = QUIRK_SCROLLS_UP_LATE | QUIRK_NEVER_DARK,
		.pages = PAGES(firich_pages),
		.last_glyph = 0xFF,
	},
	{
		.name = "pte105",
		.features = HAS_PUNCTUATION | HAS_MARKS | HAS_EASTERN_NATIONS | HAS_PTE105_EXTRAS |
			    HAS_DIGITS_FOR_CURSOR,
		.quirks = QUIRK_MOVES_STOP_AT_EDGE | QUIRK_CLEAR_ROW_HOMES | QUIRK_NEVER_DARK |
			  QUIRK_ONE_MARK_AT_A_TIME,
		.pages = PAGES(pte105_pages),
	},
	{
		.name = "ld220",
		.features = FULL_SET | HAS_PUNCTUATION | HAS_MARKS,
		.pages = PAGES(ld220_pages),
		.glyph_format = "ld220",
		.glyph_slots = 9,
	},
	{
		.name = "iee",
		.features = FULL_SET | HAS_BUSY_CONTROL,
		.quirks = QUIRK_SCROLLS_LEFT_EARLY,
		.pages = PAGES(iee_pages),
		.glyph_slots = 4,
	},
	{
		.name = "posiflex",
		.features = HAS_GLYPHS,
		.pages = PAGES(posiflex_pages),
		.glyph_format = "posiflex",
		.glyph_slots = 3,
	},
	{.name = "aures", .quirks = QUIRK_RESET_KEEPS_PAGE, .pages = PAGES(aures_pages)},
	{.name = "digipos", .quirks = QUIRK_SELECTED_BY_1, .pages = PAGES(digipos_pages)},
	{.name = NULL},
};

const struct decode_set decode_epson = {
	.name = "epson",
	.tables =
		{
			{.commands = commands},
			{.commands = decode_shared_commands},
			{.of_set = "cd5220", .needs = HAS_SIBLING_SET},
			{.commands = decode_pte105_commands, .needs = HAS_PTE105_EXTRAS},
		},
	.select = &(const struct decode_command)SELECT_COMMAND,
	.quirks = QUIRK_SELECT_SWALLOWS | QUIRK_COMMAND_ENDS_MARQUEE | QUIRK_CURSOR_ENDS_CLOCK,
	.glyph_format = "columns-bit6",
	.last_glyph = 0x7E,
	.models = models,
};
