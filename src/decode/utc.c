// UTC standard mode, as the clones have it. No model here has the commands of UTC's own units, but
// tills send them.
#include "decode/set.h"

#define FLASH_MS 500 // The manual does not state the rate.
#define ORIGINAL .needs = HAS_ORIGINAL_UTC

static const struct decode_command commands[] = {
	{CODE(ESC "d"), "enhanced mode", OP_SWITCH_SET, .text = "utc-enhanced"},
	{CODE("\x18"), "clear to row end", OP_ERASE_TO_END, false, ORIGINAL},
	{CODE("\x19"), "clear to screen end", OP_ERASE_TO_END, true, ORIGINAL},
	{CODE("\x1A"), "font", OP_NOTHING, .args = 1, ORIGINAL},
	{CODE("\x1C"), "start flashing", OP_BLINK, FLASH_MS, ORIGINAL},
	{CODE("\x1D"), "stop flashing", OP_BLINK, 0, ORIGINAL},
	{CODE("\x1E"), "clear", OP_CLEAR, ORIGINAL},
	{.name = NULL},
};

static const struct decode_model models[] = {
	{.name = "generic"},
	{.name = "ld220", .quirks = QUIRK_RESET_ONLY_CLEARS},
	{.name = "partner", .quirks = QUIRK_RESET_ONLY_CLEARS},
	{.name = NULL},
};

const struct decode_set decode_utc = {
	.name = "utc",
	.tables = {{.commands = commands}, {.commands = decode_linear_commands}},
	.mode = MODE_VERTICAL,
	.models = models,
};
