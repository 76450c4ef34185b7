// Aedex and EMAX: the attention code, a function, text and CR. Outside a frame the unit is a dumb
// terminal.
#include <string.h>

#include "sim/actions.h"
#include "sim/charset.h"

// No manual says what the attention code does inside a text. At worst it starts a new frame.
static size_t measure_frame(const struct sim *sim, const uint8_t *args, size_t count) {
	if (count >= ATTENTION_LENGTH && !sim->lenient &&
	    memcmp(args + count - ATTENTION_LENGTH, sim->state.attention, ATTENTION_LENGTH) == 0) {
		return count - ATTENTION_LENGTH;
	}
	return sim_measure_to_cr(sim, args, count);
}

static enum sim_verdict type(struct sim *sim, const struct sim_call *call) {
	sim->state.dumb_terminal = true;
	return sim_do_text(sim, call);
}

static enum sim_verdict carriage_return(struct sim *sim, const struct sim_call *call) {
	(void)call;
	if (!sim->state.dumb_terminal) {
		sim_terminal_clear(sim);
	}
	sim->state.dumb_terminal = true;
	sim_terminal_move(sim, MOVE_HOME);
	return SIM_COMMAND;
}

static enum sim_verdict line_feed(struct sim *sim, const struct sim_call *call) {
	(void)call;
	if (!sim->state.dumb_terminal) {
		return SIM_IGNORED;
	}
	sim_terminal_erase(sim, sim_terminal_screen(sim));
	return SIM_COMMAND;
}

// A frame that is carried out ends dumb-terminal mode.
static enum sim_verdict framed(struct sim *sim, enum sim_verdict verdict) {
	sim->state.dumb_terminal &= verdict != SIM_COMMAND;
	return verdict;
}

// A text that the function refuses lands on the dumb terminal.
static enum sim_verdict show(struct sim *sim, const struct sim_call *call, sim_handler *function) {
	if (framed(sim, function(sim, call)) == SIM_COMMAND) {
		return SIM_COMMAND;
	}
	sim->state.dumb_terminal = true;
	for (size_t i = 0; i < call->count; i++) {
		sim_terminal_put(sim, sim_charset_cell(sim, call->args[i]));
	}
	sim_terminal_move(sim, MOVE_HOME);
	return SIM_UNDEFINED;
}

static enum sim_verdict show_row(struct sim *sim, const struct sim_call *call) {
	return show(sim, call, sim_do_row);
}

static enum sim_verdict show_two_rows(struct sim *sim, const struct sim_call *call) {
	return show(sim, call, sim_do_two_rows);
}

static enum sim_verdict show_marquee(struct sim *sim, const struct sim_call *call) {
	return show(sim, call, sim_do_marquee);
}

static enum sim_verdict show_clock(struct sim *sim, const struct sim_call *call) {
	if (call->count > 0) {
		return framed(sim, sim_do_clock(sim, call));
	}
	sim_show_clock(sim, sim->glass.clock);
	return framed(sim, SIM_COMMAND);
}

static enum sim_verdict set_attention(struct sim *sim, const struct sim_call *call) {
	return framed(sim, sim_do_attention(sim, call));
}

static enum sim_verdict read_screen(struct sim *sim, const struct sim_call *call) {
	(void)call;
	uint8_t codes[GLASS_MAX_ROWS * GLASS_MAX_COLUMNS];
	size_t count = 0;
	for (unsigned row = 0; row < sim->glass.rows; row++) {
		for (unsigned column = 0; column < sim->glass.columns; column++) {
			codes[count++] = sim->glass.cells[row][column].code;
		}
	}
	sim_reply(sim, codes, count);
	return SIM_COMMAND;
}

#define FRAME .framed = true, .measure = measure_frame, .terminator = CR, .textual = true

static const struct sim_command commands[] = {
	{CODE("1"), "top row", show_row, 0, FRAME},
	{CODE("2"), "bottom row", show_row, 1, FRAME},
	{CODE("4"), "marquee", show_marquee, FRAME},
	{CODE("5"), "clock", show_clock, FRAME},
	{CODE("6"), "marquee once", show_marquee, MARQUEE_ONCE, FRAME},
	{CODE("7"), "dumb-terminal mode", carriage_return, .framed = true, .terminator = CR,
	 .needs = HAS_EMAX_EXTRAS},
	{CODE("8"), "attention code", set_attention, .args = ATTENTION_LENGTH, .framed = true,
	 .terminator = CR, .textual = true},
	{CODE("9"), "both rows", show_two_rows, FRAME},
	{CODE(""), "unknown function", FRAME},
	{CODE("\x00"), "padding", sim_do_nothing, .needs = HAS_LENIENCE},
	{CODE("\x04"), "read the screen", read_screen, .needs = HAS_READ_BACK},
	{CODE("\x0A"), "line feed", line_feed, .needs = HAS_EMAX_EXTRAS},
	{CODE("\x0D"), "carriage return", .run = carriage_return},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

static const struct sim_model models[] = {
	{.name = "generic", .marquee_limit = 20},
	{.name = "firich", .pages = PAGES(cp437), .line_limit = 40, .marquee_limit = 40},
	{.name = "partner", .marquee_limit = 40},
	{.name = "emax", .features = HAS_EMAX_EXTRAS | HAS_READ_BACK, .marquee_limit = 45},
	{.name = "ldx", .quirks = QUIRK_PRINTS_UNFRAMED, .marquee_limit = 45},
	{.name = NULL},
};

const struct sim_set sim_aedex = {
	.name = "aedex",
	.tables = {{.commands = commands}, {sim_foreign_commands, HAS_LENIENCE}},
	.text = type,
	.attention = "!#",
	.models = models,
	.lenient = &(const struct sim_model){.features = HAS_EVERYTHING, .pages = PAGES(cp437)},
};
