// UTC enhanced mode, as the clones have it: the attention code, a letter, text and CR.
#include "decode/readers.h"

#define FRAME .framed = true, TEXT_TO_CR

static const struct decode_command commands[] = {
	{CODE("A"), "top row", OP_ROW, 0, FRAME},
	{CODE("B"), "bottom row", OP_ROW, 1, FRAME},
	{CODE("D"), "marquee", OP_MARQUEE, FRAME},
	{CODE("E"), "clock", OP_CLOCK, FRAME, .read = read_clock},
	{CODE("F"), "marquee once", OP_MARQUEE, MARQUEE_ONCE, FRAME},
	{CODE("H"), "attention code", OP_ATTENTION, .args = ATTENTION_LENGTH,
	 .read = read_attention, .framed = true, .terminator = CR, .textual = true},
	{CODE("I"), "both rows", OP_TWO_ROWS, FRAME},
	{CODE(""), "unknown function", FRAME},
	{CODE(ESC "\x0F"), "standard mode", OP_SWITCH_SET, .text = "utc", .terminator = CR},
	{CODE(ESC "\x1E"), "direct mode", OP_SWITCH_SET, .text = "utc", .needs = HAS_ORIGINAL_UTC},
	// A till cannot know which mode the unit is in, and says so anyway.
	{CODE(ESC "d"), "enhanced mode", .kind = OP_PADDING},
	{.name = NULL},
};

static const struct decode_model models[] = {
	{.name = "generic", .marquee_limit = 20},
	{.name = "ld220", .marquee_limit = 45},
	{.name = "partner", .marquee_limit = 40},
	{.name = NULL},
};

const struct decode_set decode_utc_enhanced = {
	.name = "utc-enhanced",
	.tables = {{.commands = commands}},
	.attention = ESC "u",
	.only_frames = true,
	.models = models,
};
