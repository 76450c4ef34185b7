// The commands that Epson and CD5220 have in common.
#include "decode/glyphs.h"
#include "decode/readers.h"

static bool read_store(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->value == 1;
}

const struct decode_command decode_shared_commands[] = {
	{CODE("\x08"), "cursor left", OP_MOVE, .value = MOVE_LEFT},
	{CODE("\x09"), "cursor right", OP_MOVE, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", OP_MOVE, .value = MOVE_DOWN},
	{CODE("\x0B"), "cursor home", OP_MOVE, .value = MOVE_HOME},
	{CODE("\x0C"), "clear", OP_CLEAR, .in_string_mode = true},
	{CODE("\x0D"), "cursor to row start", OP_MOVE, .value = MOVE_ROW_START},
	{CODE("\x18"), "clear row", OP_CLEAR_ROW, .in_string_mode = true},
	{CODE(ESC "@"), "reset", .kind = OP_RESET},
	SELECT_COMMAND,
	{CODE(ESC "%"), "use glyphs", OP_USE_GLYPHS, .args = 1, .needs = HAS_GLYPHS},
	{CODE(ESC "&"), "define glyphs", OP_GLYPHS, .read = read_glyph_range,
	 .measure = measure_glyph_range, .needs = HAS_GLYPHS},
	{CODE(ESC "?"), "delete glyph", OP_GLYPHS, .args = 1, .read = read_glyph_deletion,
	 .needs = HAS_GLYPHS},
	{CODE(ESC "s"), "store glyphs", OP_STORE_GLYPHS, .args = 1, .read = read_store,
	 .stored = true, .needs = HAS_GLYPH_EEPROM},
	{CODE(ESC "d"), "load glyphs", OP_GLYPHS, .args = 1, .read = read_stored_glyphs,
	 .needs = HAS_GLYPH_EEPROM},
	{CODE(ESC "#"), "change the command set of a P07303", .args = 1},
	{.name = NULL},
};
