// DSP800: EOT SOH, a letter, its arguments and ETB. Other bytes are text.
#include "sim/actions.h"
#include "sim/charset.h"
#include "sim/glyphs.h"
#include "sim/packing.h"
#include "sim/printer.h"

#define START "\x04\x01"
#define END .terminator = 0x17
#define FIRST_CELL 0x31u

// No manual says where the cursor is after the last cell.
static enum sim_verdict type(struct sim *sim, const struct sim_call *call) {
	if (sim->state.at_edge) {
		return SIM_UNDEFINED;
	}
	sim_do_text(sim, call);
	sim->state.at_edge =
		!sim->lenient && sim->glass.cursor_row == 0 && sim->glass.cursor_column == 0;
	return SIM_TEXT;
}

static enum sim_verdict place(struct sim *sim, const struct sim_call *call) {
	return sim_verdict_of(sim_terminal_place_linear(sim, call->args[0] - FIRST_CELL));
}

static enum sim_verdict clear_range(struct sim *sim, const struct sim_call *call) {
	unsigned first = call->args[0] - FIRST_CELL, last = call->args[1] - FIRST_CELL;
	unsigned width = sim->glass.columns;
	if (first > last || last >= width * sim->glass.rows) {
		return SIM_UNDEFINED;
	}
	for (unsigned cell = first; cell <= last; cell++) {
		unsigned row = cell / width, column = cell % width;
		sim_terminal_erase(sim, (struct sim_area){column, row, column, row});
	}
	return place(sim, call);
}

// This set's numbers count from ASCII "0". Some manuals print them bare, so tills send that too.
static unsigned number(const struct sim *sim, const struct sim_call *call) {
	return sim->lenient && call->args[0] < '0' ? call->args[0] : call->args[0] - (unsigned)'0';
}

static enum sim_verdict dim(struct sim *sim, const struct sim_call *call) {
	return sim_set_brightness(sim, number(sim, call));
}

static enum sim_verdict select_nation(struct sim *sim, const struct sim_call *call) {
	return sim_charset_select_nation(sim, number(sim, call));
}

// The manuals give no unit; this is Epson's.
static enum sim_verdict blink(struct sim *sim, const struct sim_call *call) {
	sim->glass.blink_ms = call->args[0] * (unsigned)BLINK_STEP_MS;
	return SIM_COMMAND;
}

static enum sim_verdict select_device(struct sim *sim, const struct sim_call *call) {
	unsigned device = number(sim, call);
	return device == 1 || device == 2 ? sim_printer_select(sim, device == 1, device == 2)
					  : SIM_UNDEFINED;
}

static const struct sim_command commands[] = {
	{CODE(START "="), "select device", select_device, .args = 1, .textual = true, END},
	{CODE(START "P"), "move to position", place, .args = 1, .textual = true, END},
	{CODE(START "C"), "clear positions", clear_range, .args = 2, .textual = true, END},
	{CODE(START "A"), "brightness", dim, .args = 1, .textual = true, END},
	{CODE(START "I"), "national set", select_nation, .args = 1, .textual = true, END},
	{CODE(START "%"), "reset", sim_do_reset, END},
	{CODE(START "F"), "blink", blink, .args = 1, END, .needs = HAS_BLINK},
	{CODE(START "&"), "define glyph", sim_do_define_glyph, .args = 1 + PACKED_SIZE, END,
	 .needs = HAS_GLYPHS},
	{CODE(START "?"), "delete glyph", sim_do_delete_glyph, .args = 1, END, .needs = HAS_GLYPHS},
	{CODE(START "@"), "self-test", sim_do_self_test, END, .needs = HAS_SELF_TEST},
	{CODE(START "S"), "store demo layer", sim_do_store_layer, .args = 1, .textual = true, END,
	 .needs = HAS_DEMO},
	{CODE(START "D"), "play demo", sim_do_play_layers, .args = 2, END, .needs = HAS_DEMO},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

#define FULL_SET (HAS_BLINK | HAS_GLYPHS | HAS_SELF_TEST | HAS_DEMO)

static const struct sim_model models[] = {
	{.name = "generic"},
	{.name = "firich", .features = FULL_SET, .pages = PAGES(cp437)},
	{.name = "partner", .features = FULL_SET, .quirks = QUIRK_DEMO_MASK_FROM_31},
	{.name = "ld220", .features = HAS_GLYPHS},
	{.name = NULL},
};

const struct sim_set sim_dsp800 = {
	.name = "dsp800",
	.tables = {{.commands = commands}, {sim_foreign_commands, HAS_LENIENCE}},
	.text = type,
	.select = &commands[0],
	.glyph_format = "columns-bit6",
	.last_glyph = 0xFF,
	.glyphs_always_on = true,
	.models = models,
	.lenient = &(const struct sim_model){.features = HAS_EVERYTHING, .pages = PAGES(cp437)},
};
