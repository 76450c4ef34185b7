// NCR's 5972, 5976 and 5977.
#include "decode/charset.h"
#include "decode/readers.h"

#define ESC_CODE 0x1B
#define BRIGHTEST 5

static bool is_character(const struct decoder *decoder MAYBE_UNUSED, uint8_t code) {
	return code != ESC_CODE;
}

static bool read_escaped(struct decoder *decoder, struct operation *op) {
	op->letters[op->letter_count++] = charset_letter(decoder, ESC_CODE);
	return true;
}

// Five steps become four: 60 % and 80 % are both the third.
static bool read_brightness(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	unsigned step = op->value;
	op->value -= step >= BRIGHTEST - 1;
	return step >= 1 && step <= BRIGHTEST;
}

static const struct decode_command commands[] = {
	{CODE(ESC ESC), "code 1B", OP_TEXT, .read = read_escaped},
	// The answer says that the CPU and the flash are good, and that there are three pages.
	{CODE(ESC "\x01"), "reset", OP_RESET, .reply = CODE("\x00\x00\x03")},
	{CODE(ESC "\x02"), "clear", .kind = OP_CLEAR},
	{CODE(ESC "\x04"), "font test", .kind = OP_SHOW_OWN_SCREEN},
	{CODE(ESC "\x05"), "glass on", OP_BLINK, .value = 0},
	{CODE(ESC "\x06"), "glass dark", .kind = OP_DARK},
	{CODE(ESC "\x07"), "cursor on", OP_CURSOR, .value = 1},
	{CODE(ESC "\x08"), "cursor off", OP_CURSOR, .value = 0},
	{CODE(ESC "\x09"), "screen saver on", OP_SCREEN_SAVER, .value = 1},
	{CODE(ESC "\x0B"), "screen saver on", OP_SCREEN_SAVER, .value = 1},
	{CODE(ESC "\x0C"), "screen saver off", OP_SCREEN_SAVER, .value = 0},
	{CODE(ESC "\x0D"), "blinking characters", OP_BLINK_CELLS, .value = 1},
	{CODE(ESC "\x0E"), "steady characters", OP_BLINK_CELLS, .value = 0},
	{CODE(ESC "\x11"), "cursor up", OP_MOVE, .value = MOVE_UP},
	{CODE(ESC "\x12"), "cursor down", OP_MOVE, .value = MOVE_DOWN},
	{CODE(ESC "\x13"), "move to", OP_PLACE_CELL, .args = 1},
	{CODE(ESC "\x17"), "brightness", OP_BRIGHTNESS, .args = 1, .read = read_brightness},
	{CODE(ESC "\x18"), "identify", OP_REPLY, .text = "\x8A"},
	{CODE(ESC "\x19"), "ask for the name", .kind = OP_NOTHING},
	{CODE(ESC "\x20"), "page 1", OP_PAGE, 0x20, .read = read_page},
	{CODE(ESC "\x21"), "page 2", OP_PAGE, 0x21, .read = read_page},
	{CODE(ESC "\x22"), "page 3", OP_PAGE, 0x22, .read = read_page},
	{CODE(ESC "\x23"), "page 4", OP_PAGE, 0x23, .read = read_page},
	{CODE(ESC "\x24"), "page 5", OP_PAGE, 0x24, .read = read_page},
	{CODE(ESC "\x25"), "page 6", OP_PAGE, 0x25, .read = read_page},
	{.name = NULL},
};

// Like a letter, the second byte of each command names its page.
static const struct page pages[] = {
	{0x20, CODEPAGE_858},	  {0x21, CODEPAGE_KATAKANA}, {0x22, CODEPAGE_866},
	{0x23, CODEPAGE_UNKNOWN}, {0x24, CODEPAGE_UNKNOWN},  {0x25, CODEPAGE_UNKNOWN},
};

static const struct decode_model models[] = {
	{.name = "generic", .lettered_pages = PAGES(pages)},
	{.name = NULL},
};

const struct decode_set decode_ncr = {
	.name = "ncr",
	.tables = {{.commands = commands}},
	.quirks = QUIRK_KEEPS_CELLS | QUIRK_STARTS_ASLEEP,
	.is_character = is_character,
	.models = models,
};
