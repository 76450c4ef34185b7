// The commands that Logic Controls and UTC standard have in common.
#include "sim/actions.h"

static enum sim_verdict backspace(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_terminal_move_as(sim, MOVE_LEFT, MODE_OVERWRITE);
	unsigned row = sim->glass.cursor_row, column = sim->glass.cursor_column;
	sim_terminal_erase(sim, (struct sim_area){column, row, column, row});
	return SIM_COMMAND;
}

static enum sim_verdict place(struct sim *sim, const struct sim_call *call) {
	return sim_verdict_of(sim_terminal_place_linear(sim, call->args[0]));
}

static enum sim_verdict dim(struct sim *sim, const struct sim_call *call) {
	static const uint8_t levels[] = {0x20, 0x40, 0x60, 0xFF};
	for (unsigned i = 0; i < COUNT_OF(levels); i++) {
		if (call->args[0] == levels[i]) {
			return sim_set_brightness(sim, i + 1);
		}
	}
	return SIM_UNDEFINED;
}

static enum sim_verdict reset(struct sim *sim, const struct sim_call *call) {
	if (!sim_quirk(sim, QUIRK_US_ONLY_CLEARS)) {
		return sim_do_reset(sim, call);
	}
	sim_terminal_clear(sim);
	return SIM_COMMAND;
}

const struct sim_command sim_linear_commands[] = {
	{CODE("\x04"), "brightness", dim, .args = 1, .needs = HAS_DIMMING},
	{CODE("\x08"), "backspace", .run = backspace},
	{CODE("\x09"), "cursor right", sim_do_move, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", sim_do_move, .value = MOVE_DOWN},
	{CODE("\x0D"), "cursor to row start", sim_do_move, .value = MOVE_ROW_START},
	{CODE("\x10"), "move to cell", place, .args = 1},
	{CODE("\x11"), "overwrite mode", sim_do_mode, .value = MODE_OVERWRITE},
	{CODE("\x12"), "vertical scroll mode", sim_do_mode, .value = MODE_VERTICAL},
	{CODE("\x13"), "cursor on", sim_do_show_cursor, .value = true},
	{CODE("\x14"), "cursor off", sim_do_show_cursor, .value = false},
	{CODE(US), "reset", .run = reset},
	{.name = NULL},
};
