// DSP800: EOT SOH, a letter, its arguments and ETB. Other bytes are text.
#include "decode/glyphs.h"
#include "decode/packing.h"
#include "decode/readers.h"

#define START "\x04\x01"
#define END .terminator = 0x17
#define FIRST_CELL 0x31u

// One cell, or the first and the last of a range.
static bool read_cells(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->value -= FIRST_CELL;
	op->last = op->args[op->arg_count - 1] - FIRST_CELL;
	return true;
}

// This set's numbers count from ASCII "0".
static bool read_number(struct decoder *decoder, struct operation *op) {
	op->value -= op->value < '0' && decoder_has(decoder, HAS_BARE_NUMBERS) ? 0 : (unsigned)'0';
	return true;
}

// The manuals give no unit, so this is Epson's.
static bool read_blink(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->value *= BLINK_STEP_MS;
	return true;
}

static bool read_device(struct decoder *decoder, struct operation *op) {
	read_number(decoder, op);
	return op->value == SELECT_PRINTER || op->value == SELECT_DISPLAY;
}

static const struct decode_command commands[] = {
	{CODE(START "="), "select device", OP_SELECT, .args = 1, .read = read_device,
	 .textual = true, END},
	{CODE(START "P"), "move to position", OP_PLACE_CELL, .args = 1, .read = read_cells,
	 .textual = true, END},
	{CODE(START "C"), "clear positions", OP_CLEAR_CELLS, .args = 2, .read = read_cells,
	 .textual = true, END},
	{CODE(START "A"), "brightness", OP_BRIGHTNESS, .args = 1, .read = read_number,
	 .textual = true, END},
	{CODE(START "I"), "national set", OP_NATION, .args = 1, .read = read_number,
	 .textual = true, END},
	{CODE(START "%"), "reset", OP_RESET, END},
	{CODE(START "F"), "blink", OP_BLINK, .args = 1, .read = read_blink, END,
	 .needs = HAS_BLINK},
	{CODE(START "&"), "define glyph", OP_GLYPHS, .args = 1 + PACKED_SIZE, .read = read_glyph,
	 END, .needs = HAS_GLYPHS},
	{CODE(START "?"), "delete glyph", OP_GLYPHS, .args = 1, .read = read_glyph_deletion, END,
	 .needs = HAS_GLYPHS},
	{CODE(START "@"), "self-test", OP_SELF_TEST, END, .needs = HAS_SELF_TEST},
	{CODE(START "S"), "store demo layer", OP_STORE_LAYER, .args = 1, .read = read_layer,
	 .stored = true, .textual = true, END, .needs = HAS_DEMO},
	{CODE(START "D"), "play demo", OP_SHOW_LAYER, .args = 2, .read = read_demo, END,
	 .needs = HAS_DEMO},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

#define FULL_SET (HAS_BLINK | HAS_GLYPHS | HAS_SELF_TEST | HAS_DEMO)

static const struct decode_model models[] = {
	{.name = "generic"},
	{.name = "firich", .features = FULL_SET, .pages = PAGES(cp437)},
	{.name = "partner", .features = FULL_SET, .quirks = QUIRK_DEMO_MASK_FROM_31},
	{.name = "ld220", .features = HAS_GLYPHS},
	{.name = NULL},
};

const struct decode_set decode_dsp800 = {
	.name = "dsp800",
	.tables = {{.commands = commands}},
	.select = &commands[0],
	.quirks = QUIRK_GLYPHS_ALWAYS_ON | QUIRK_LOST_AFTER_LAST_CELL,
	.glyph_format = "columns-bit6",
	.last_glyph = 0xFF,
	.models = models,
};
