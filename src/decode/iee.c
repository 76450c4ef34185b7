// IEE's own command set.
#include "decode/charset.h"
#include "decode/glyphs.h"
#include "decode/packing.h"
#include "decode/readers.h"

#define FIRST_GLYPH 0xF8
#define GLYPH_SLOTS 8
#define LONGEST_BLINK 0x3F
#define HIGH_BIT 0x80

// The glass says which cells blink, not how fast.
static bool read_blink_interval(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->value <= LONGEST_BLINK;
}

static bool read_high_code(struct decoder *decoder, struct operation *op) {
	op->letters[0] = charset_letter(decoder, op->args[0] | HIGH_BIT);
	return true;
}

// The first code, a count, and the glyphs.
static size_t measure_glyphs(const struct decoder *decoder MAYBE_UNUSED, const uint8_t *args,
			     size_t count) {
	return count < 2 || args[1] > GLYPH_SLOTS ? 2 : 2u + args[1] * (unsigned)PACKED_SIZE;
}

static bool read_glyphs(struct decoder *decoder, struct operation *op) {
	return op->args[0] >= FIRST_GLYPH &&
	       read_packed_glyphs(decoder, op, op->args[0], op->args[1], op->args + 2);
}

static bool read_deletion(struct decoder *decoder, struct operation *op) {
	return op->args[0] >= FIRST_GLYPH && read_glyph_deletion(decoder, op);
}

static const struct decode_command commands[] = {
	SELECT_COMMAND,
	{CODE("\x01"), "read the capacity", .kind = OP_READ_CAPACITY},
	{CODE("\x02"), "show the software version", OP_SHOW_OWN_SCREEN, .value = false},
	{CODE("\x03"), "read the cursor", .kind = OP_READ_CURSOR},
	{CODE("\x04"), "read the cell", .kind = OP_READ_CELL},
	{CODE("\x06"), "begin blink field", OP_BLINK_CELLS, .value = true},
	{CODE("\x07"), "end blink field", OP_BLINK_CELLS, .value = false},
	{CODE("\x08"), "cursor left", OP_PLAIN_MOVE, .value = MOVE_LEFT},
	{CODE("\x09"), "cursor right", OP_PLAIN_MOVE, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", OP_PLAIN_MOVE, .value = MOVE_DOWN},
	{CODE("\x0C"), "clear in place", .kind = OP_ERASE},
	{CODE("\x0D"), "cursor to row start", OP_MOVE, .value = MOVE_ROW_START},
	{CODE("\x0E"), "cursor off", OP_CURSOR, .value = false},
	{CODE("\x0F"), "cursor on", OP_CURSOR, .value = true},
	{CODE("\x10"), "bottom entry mode", OP_MODE, .value = MODE_BOTTOM_ENTRY},
	{CODE("\x11"), "vertical scroll mode", OP_MODE, .value = MODE_VERTICAL},
	{CODE("\x12"), "stop-at-edge mode", OP_MODE, .value = MODE_STOP_AT_EDGE},
	{CODE("\x13"), "horizontal scroll mode", OP_MODE, .value = MODE_BOTTOM_HORIZONTAL},
	{CODE("\x14"), "reset", .kind = OP_RESET},
	{CODE("\x15"), "clear", .kind = OP_CLEAR},
	{CODE("\x16"), "cursor home", OP_MOVE, .value = MOVE_HOME},
	{CODE("\x19"), "with bit 7 set", OP_TEXT, .args = 1, .read = read_high_code},
	{CODE("\x1A"), "overwrite mode", OP_MODE, .value = MODE_OVERWRITE},
	// The manual leaves the reply out, so this one is made up.
	{CODE(ESC "\x05I"), "identify", OP_REPLY, .text = "IEE"},
	{CODE(ESC "&\x01"), "define glyphs", OP_GLYPHS, .measure = measure_glyphs,
	 .read = read_glyphs},
	{CODE(ESC "?"), "delete glyph", OP_GLYPHS, .args = 1, .read = read_deletion},
	{CODE(ESC "@"), "end self-test", .kind = OP_RESET},
	{CODE(ESC "t"), "page", OP_PAGE, .args = 1, .read = read_page},
	{CODE(GS "\x05"), "enquire", OP_REPLY, .text = "\x05"},
	{CODE(US "$"), "move to", OP_PLACE, .args = 2, .read = read_place},
	{CODE(US "@"), "self-test", OP_SHOW_OWN_SCREEN, .value = true},
	{CODE(US "E"), "blink interval", OP_SETTING, .args = 1, .read = read_blink_interval},
	{CODE(US "X"), "brightness", OP_BRIGHTNESS, .args = 1},
	{CODE(US "r"), "reverse", OP_REVERSE, .args = 1},
	{.name = NULL},
};

static const struct page pages[] = {
	{1, CODEPAGE_UNKNOWN}, {2, CODEPAGE_UNKNOWN}, {3, CODEPAGE_UNKNOWN}, {4, CODEPAGE_UNKNOWN},
	{5, CODEPAGE_8859_1},  {6, CODEPAGE_8859_2},  {7, CODEPAGE_UNKNOWN},
};

static const struct decode_model models[] = {
	{.name = "generic", .quirks = QUIRK_CURSOR_STARTS_ON, .pages = PAGES(pages)},
	{.name = "iee", .quirks = QUIRK_CURSOR_STARTS_ON, .pages = PAGES(pages)},
	{.name = NULL},
};

const struct decode_set decode_iee = {
	.name = "iee",
	.tables = {{.commands = commands}},
	.select = &commands[0],
	.quirks = QUIRK_SELECT_SWALLOWS | QUIRK_SELECTS_ONE_DEVICE | QUIRK_GLYPHS_ALWAYS_ON,
	.mode = MODE_VERTICAL,
	.glyph_format = "iee",
	.last_glyph = 0xFF,
	.last_page_code = FIRST_GLYPH - 1,
	.models = models,
};
