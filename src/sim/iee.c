// IEE's own command set.
#include "sim/actions.h"
#include "sim/charset.h"
#include "sim/glyphs.h"
#include "sim/packing.h"

#define FIRST_GLYPH 0xF8
#define GLYPH_SLOTS 8
#define ROW_STRIDE 0x20 // in the cursor's read-back
#define LONGEST_BLINK 0x3F
#define HIGH_BIT 0x80

static enum sim_verdict reply_byte(struct sim *sim, unsigned value) {
	sim_reply(sim, &(uint8_t){(uint8_t)value}, 1);
	return SIM_COMMAND;
}

static enum sim_verdict read_capacity(struct sim *sim, const struct sim_call *call) {
	(void)call;
	return reply_byte(sim, sim->glass.columns * sim->glass.rows);
}

static enum sim_verdict read_cursor(struct sim *sim, const struct sim_call *call) {
	(void)call;
	return reply_byte(sim, sim->glass.cursor_row * ROW_STRIDE + sim->glass.cursor_column + 1);
}

static enum sim_verdict reply_value(struct sim *sim, const struct sim_call *call) {
	return reply_byte(sim, call->value);
}

// The manual leaves the message out, so this one is made up.
static enum sim_verdict identify(struct sim *sim, const struct sim_call *call) {
	(void)call;
	static const uint8_t message[] = {'I', 'E', 'E'};
	sim_reply(sim, message, sizeof(message));
	return SIM_COMMAND;
}

// Fills the glass with what the manual does not show. `value` is set for the self-test.
static enum sim_verdict show_unknown(struct sim *sim, const struct sim_call *call) {
	sim_terminal_clear(sim);
	for (unsigned row = 0; row < sim->glass.rows; row++) {
		for (unsigned column = 0; column < sim->glass.columns; column++) {
			sim->glass.cells[row][column].ch = UNKNOWN_LOOK;
		}
	}
	sim->state.self_testing = call->value;
	return SIM_COMMAND;
}

static void end_self_test(struct sim *sim) {
	if (sim->state.self_testing) {
		sim_restart(sim);
	}
}

static enum sim_verdict blink_field(struct sim *sim, const struct sim_call *call) {
	sim->state.blink = call->value;
	return SIM_COMMAND;
}

// The glass says which cells blink, not how fast.
static enum sim_verdict blink_interval(struct sim *sim, const struct sim_call *call) {
	(void)sim;
	return sim_verdict_of(call->args[0] <= LONGEST_BLINK);
}

// These three moves are the same in every mode.
static enum sim_verdict move(struct sim *sim, const struct sim_call *call) {
	if (call->value == MOVE_LEFT && sim->glass.cursor_row == 0 &&
	    sim->glass.cursor_column == 0) {
		return SIM_IGNORED;
	}
	sim_terminal_move_as(sim, call->value,
			     call->value == MOVE_DOWN ? MODE_VERTICAL : MODE_OVERWRITE);
	return SIM_COMMAND;
}

static enum sim_verdict erase(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_terminal_erase(sim, sim_terminal_screen(sim));
	return SIM_COMMAND;
}

static enum sim_verdict clear(struct sim *sim, const struct sim_call *call) {
	sim_terminal_place(sim, sim->state.mode == MODE_BOTTOM_ENTRY ? sim->glass.rows - 1 : 0, 0);
	return erase(sim, call);
}

static enum sim_verdict enter_at_bottom(struct sim *sim, const struct sim_call *call) {
	sim_terminal_place(sim, sim->glass.rows - 1, 0);
	return sim_do_mode(sim, call);
}

static enum sim_verdict type_high(struct sim *sim, const struct sim_call *call) {
	sim_terminal_put(sim, sim_charset_cell(sim, call->args[0] | HIGH_BIT));
	return SIM_COMMAND;
}

// The first code, a count, and the glyphs.
static size_t measure_glyphs(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 2 || args[1] > GLYPH_SLOTS ? 2 : 2u + args[1] * (unsigned)PACKED_SIZE;
}

static enum sim_verdict define_glyphs(struct sim *sim, const struct sim_call *call) {
	if (call->args[0] < FIRST_GLYPH) {
		return SIM_UNDEFINED;
	}
	return sim_glyphs_define(sim, call->args[0], call->args[1], call->args + 2);
}

static enum sim_verdict delete_glyph(struct sim *sim, const struct sim_call *call) {
	return call->args[0] >= FIRST_GLYPH ? sim_do_delete_glyph(sim, call) : SIM_UNDEFINED;
}

// There is no "both".
static enum sim_verdict select_device(struct sim *sim, const struct sim_call *call) {
	return call->args[0] <= 2 || sim->lenient ? sim_do_select(sim, call) : SIM_UNDEFINED;
}

static const struct sim_command commands[] = {
	{CODE(ESC "="), "select device", select_device, .args = 1},
	{CODE("\x01"), "read the capacity", .run = read_capacity},
	{CODE("\x02"), "show the software version", show_unknown, .value = false},
	{CODE("\x03"), "read the cursor", .run = read_cursor},
	{CODE("\x04"), "read the cell", .run = sim_do_read_cell},
	{CODE("\x06"), "begin blink field", blink_field, .value = true},
	{CODE("\x07"), "end blink field", blink_field, .value = false},
	{CODE("\x08"), "cursor left", move, .value = MOVE_LEFT},
	{CODE("\x09"), "cursor right", move, .value = MOVE_RIGHT},
	{CODE("\x0A"), "cursor down", move, .value = MOVE_DOWN},
	{CODE("\x0C"), "clear in place", .run = erase},
	{CODE("\x0D"), "cursor to row start", sim_do_move, .value = MOVE_ROW_START},
	{CODE("\x0E"), "cursor off", sim_do_show_cursor, .value = false},
	{CODE("\x0F"), "cursor on", sim_do_show_cursor, .value = true},
	{CODE("\x10"), "bottom entry mode", enter_at_bottom, .value = MODE_BOTTOM_ENTRY},
	{CODE("\x11"), "vertical scroll mode", sim_do_mode, .value = MODE_VERTICAL},
	{CODE("\x12"), "stop-at-edge mode", sim_do_mode, .value = MODE_STOP_AT_EDGE},
	{CODE("\x13"), "horizontal scroll mode", sim_do_mode, .value = MODE_BOTTOM_HORIZONTAL},
	{CODE("\x14"), "reset", .run = sim_do_reset},
	{CODE("\x15"), "clear", .run = clear},
	{CODE("\x16"), "cursor home", sim_do_move, .value = MOVE_HOME},
	{CODE("\x19"), "with bit 7 set", type_high, .args = 1},
	{CODE("\x1A"), "overwrite mode", sim_do_mode, .value = MODE_OVERWRITE},
	{CODE(ESC "\x05I"), "identify", .run = identify},
	{CODE(ESC "&\x01"), "define glyphs", define_glyphs, .measure = measure_glyphs},
	{CODE(ESC "?"), "delete glyph", delete_glyph, .args = 1},
	{CODE(ESC "@"), "end self-test", .run = sim_do_reset},
	{CODE(ESC "t"), "page", sim_do_page, .args = 1},
	{CODE(GS "\x05"), "enquire", reply_value, .value = 0x05},
	{CODE(US "$"), "move to", sim_do_place, .args = 2},
	{CODE(US "@"), "self-test", show_unknown, .value = true},
	{CODE(US "E"), "blink interval", blink_interval, .args = 1},
	{CODE(US "X"), "brightness", sim_do_brightness, .args = 1},
	{CODE(US "r"), "reverse", sim_do_reverse, .args = 1},
	{.name = NULL},
};

static const struct page pages[] = {
	{1, CODEPAGE_UNKNOWN}, {2, CODEPAGE_UNKNOWN}, {3, CODEPAGE_UNKNOWN}, {4, CODEPAGE_UNKNOWN},
	{5, CODEPAGE_8859_1},  {6, CODEPAGE_8859_2},  {7, CODEPAGE_UNKNOWN},
};

static const struct sim_model models[] = {
	{.name = "generic", .quirks = QUIRK_CURSOR_STARTS_ON, .pages = PAGES(pages)},
	{.name = "iee", .quirks = QUIRK_CURSOR_STARTS_ON, .pages = PAGES(pages)},
	{.name = NULL},
};

const struct sim_set sim_iee = {
	.name = "iee",
	.tables = {{.commands = commands}, {sim_foreign_commands, HAS_LENIENCE}},
	.text = sim_do_text,
	.select = &commands[0],
	.select_swallows = true,
	.before = end_self_test,
	.mode = MODE_VERTICAL,
	.glyph_format = "iee",
	.last_glyph = 0xFF,
	.last_page_code = FIRST_GLYPH - 1,
	.glyphs_always_on = true,
	.models = models,
	.lenient = &(const struct sim_model){.features = HAS_EVERYTHING, .pages = PAGES(pages)},
};
