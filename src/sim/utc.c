// UTC standard mode, as the clones have it. The commands of UTC's own units are known by name, and
// carried out when lenient.
#include "sim/actions.h"

#define FLASH_MS 500 // the rate is not stated

static enum sim_verdict enhance(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_switch_set(sim, &sim_utc_enhanced);
	return SIM_COMMAND;
}

// To the end of the row, or of the screen if `value` is set.
static enum sim_verdict clear_to_end(struct sim *sim, const struct sim_call *call) {
	struct sim_area area = sim_terminal_row(sim, sim->glass.cursor_row);
	area.left = sim->glass.cursor_column;
	sim_terminal_erase(sim, area);
	for (unsigned row = area.top + 1; call->value && row < sim->glass.rows; row++) {
		sim_terminal_erase(sim, sim_terminal_row(sim, row));
	}
	return SIM_COMMAND;
}

static enum sim_verdict flash(struct sim *sim, const struct sim_call *call) {
	sim->glass.blink_ms = call->value;
	return SIM_COMMAND;
}

static enum sim_verdict clear(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_terminal_clear(sim);
	return SIM_COMMAND;
}

#define ORIGINAL .needs = HAS_ORIGINAL_UTC

static const struct sim_command commands[] = {
	{CODE(ESC "d"), "enhanced mode", .run = enhance},
	{CODE("\x18"), "clear to row end", clear_to_end, false, ORIGINAL},
	{CODE("\x19"), "clear to screen end", clear_to_end, true, ORIGINAL},
	{CODE("\x1A"), "font", sim_do_nothing, .args = 1, ORIGINAL},
	{CODE("\x1C"), "start flashing", flash, FLASH_MS, ORIGINAL},
	{CODE("\x1D"), "stop flashing", flash, 0, ORIGINAL},
	{CODE("\x1E"), "clear", clear, ORIGINAL},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

static const struct sim_model models[] = {
	{.name = "generic"},
	{.name = "ld220", .quirks = QUIRK_US_ONLY_CLEARS},
	{.name = "partner", .quirks = QUIRK_US_ONLY_CLEARS},
	{.name = NULL},
};

const struct sim_set sim_utc = {
	.name = "utc",
	.tables = {{.commands = commands}, {.commands = sim_linear_commands}},
	.text = sim_do_text,
	.mode = MODE_VERTICAL,
	.models = models,
	.lenient = &(const struct sim_model){.features = HAS_EVERYTHING, .pages = PAGES(cp437)},
};
