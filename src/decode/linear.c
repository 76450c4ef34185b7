// The commands that Logic Controls and UTC standard have in common.
#include <string.h>

#include "decode/decoder.h"

static bool read_brightness(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	static const uint8_t levels[] = {0x20, 0x40, 0x60, 0xFF};
	const uint8_t *level = memchr(levels, op->args[0], sizeof(levels));
	op->value = level ? (unsigned)(level - levels) + 1 : 0;
	return level;
}

// A unit that cannot dim does not know that a parameter follows, and shows it.
static bool can_dim(const struct decoder *decoder) {
	return decoder_has(decoder, HAS_DIMMING);
}

static bool read_reset(struct decoder *decoder, struct operation *op) {
	op->kind = decoder_quirk(decoder, QUIRK_RESET_ONLY_CLEARS) ? OP_CLEAR : OP_RESET;
	return true;
}

const struct decode_command decode_linear_commands[] = {
	{CODE("\x04"), "brightness", OP_BRIGHTNESS, .args = 1, .read = read_brightness,
	 .exists = can_dim},
	{CODE("\x08"), "backspace", .kind = OP_BACKSPACE},
	{CODE("\x09"), "cursor right", OP_MOVE, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", OP_MOVE, .value = MOVE_DOWN},
	{CODE("\x0D"), "cursor to row start", OP_MOVE, .value = MOVE_ROW_START},
	{CODE("\x10"), "move to cell", OP_PLACE_CELL, .args = 1},
	{CODE("\x11"), "overwrite mode", OP_MODE, .value = MODE_OVERWRITE},
	{CODE("\x12"), "vertical scroll mode", OP_MODE, .value = MODE_VERTICAL},
	{CODE("\x13"), "cursor on", OP_CURSOR, .value = true},
	{CODE("\x14"), "cursor off", OP_CURSOR, .value = false},
	{CODE(US), "reset", OP_RESET, .read = read_reset},
	{.name = NULL},
};
