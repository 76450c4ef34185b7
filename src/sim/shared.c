// The commands that Epson and CD5220 have in common.
#include "sim/actions.h"
#include "sim/glyphs.h"

static void leave_string_mode(struct sim *sim) {
	if (sim->state.string_mode) {
		sim->state.string_mode = false;
		sim->state.mode = MODE_OVERWRITE;
	}
}

// A CD5220 window bounds the scrolling, not the clearing.
static struct sim_area area_to_clear(const struct sim *sim) {
	return sim->state.windows[0].horizontal_only ? sim_terminal_screen(sim)
						     : sim_terminal_area(sim);
}

static enum sim_verdict clear(struct sim *sim, const struct sim_call *call) {
	(void)call;
	leave_string_mode(sim);
	struct sim_area area = area_to_clear(sim);
	sim_terminal_erase(sim, area);
	sim_terminal_place(sim, area.top, area.left);
	return SIM_COMMAND;
}

static enum sim_verdict clear_row(struct sim *sim, const struct sim_call *call) {
	(void)call;
	leave_string_mode(sim);
	struct sim_area area = area_to_clear(sim);
	area.top = area.bottom = sim->glass.cursor_row;
	sim_terminal_erase(sim, area);
	sim_terminal_place(sim, sim_quirk(sim, QUIRK_CAN_HOMES) ? 0 : area.top, area.left);
	return SIM_COMMAND;
}

const struct sim_command sim_shared_commands[] = {
	{CODE("\x08"), "cursor left", sim_do_move, .value = MOVE_LEFT},
	{CODE("\x09"), "cursor right", sim_do_move, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", sim_do_move, .value = MOVE_DOWN},
	{CODE("\x0B"), "cursor home", sim_do_move, .value = MOVE_HOME},
	{CODE("\x0C"), "clear", clear, .in_string_mode = true},
	{CODE("\x0D"), "cursor to row start", sim_do_move, .value = MOVE_ROW_START},
	{CODE("\x18"), "clear row", clear_row, .in_string_mode = true},
	{CODE(ESC "@"), "reset", .run = sim_do_reset},
	SELECT_COMMAND,
	{CODE(ESC "%"), "use glyphs", sim_do_use_glyphs, .args = 1, .needs = HAS_GLYPHS},
	{CODE(ESC "&"), "define glyphs", sim_do_define_glyph_range,
	 .measure = sim_measure_glyph_range, .needs = HAS_GLYPHS},
	{CODE(ESC "?"), "delete glyph", sim_do_delete_glyph, .args = 1, .needs = HAS_GLYPHS},
	{CODE(ESC "s"), "store glyphs", sim_do_store_glyphs, .args = 1, .needs = HAS_GLYPH_EEPROM},
	{CODE(ESC "d"), "load glyphs", sim_do_load_glyphs, .args = 1, .needs = HAS_GLYPH_EEPROM},
	{CODE(ESC "#"), "change the command set of a P07303", .args = 1},
	{.name = NULL},
};
