// UTC enhanced mode, as the clones have it: the attention code, a letter, text and CR.
#include "sim/actions.h"

static enum sim_verdict leave(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_switch_set(sim, &sim_utc);
	return SIM_COMMAND;
}

#define FRAME .framed = true, TEXT_TO_CR

static const struct sim_command commands[] = {
	{CODE("A"), "top row", sim_do_row, 0, FRAME},
	{CODE("B"), "bottom row", sim_do_row, 1, FRAME},
	{CODE("D"), "marquee", sim_do_marquee, FRAME},
	{CODE("E"), "clock", sim_do_clock, FRAME},
	{CODE("F"), "marquee once", sim_do_marquee, MARQUEE_ONCE, FRAME},
	{CODE("H"), "attention code", sim_do_attention, .args = ATTENTION_LENGTH, .framed = true,
	 .terminator = CR, .textual = true},
	{CODE("I"), "both rows", sim_do_two_rows, FRAME},
	{CODE(""), "unknown function", FRAME},
	{CODE(ESC "\x0F"), "standard mode", leave, .terminator = CR},
	{CODE(ESC "\x1E"), "direct mode", leave, .needs = HAS_ORIGINAL_UTC},
	// A till cannot know which mode the unit is in, and says so anyway.
	{CODE(ESC "d"), "enhanced mode", sim_do_nothing, .needs = HAS_LENIENCE},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

static const struct sim_model models[] = {
	{.name = "generic", .marquee_limit = 20},
	{.name = "ld220", .marquee_limit = 45},
	{.name = "partner", .marquee_limit = 40},
	{.name = NULL},
};

const struct sim_set sim_utc_enhanced = {
	.name = "utc-enhanced",
	.tables = {{.commands = commands}, {sim_foreign_commands, HAS_LENIENCE}},
	.attention = ESC "u",
	.models = models,
	.lenient = &(const struct sim_model){.features = HAS_EVERYTHING, .pages = PAGES(cp437)},
};
