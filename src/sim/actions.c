#include "sim/actions.h"

#include <ctype.h>
#include <string.h>

#include "sim/charset.h"
#include "sim/printer.h"

#define BRIGHTNESS_LEVELS 4
#define SELECT_PRINTER 1u
#define SELECT_DISPLAY 2u

enum sim_verdict sim_do_nothing(struct sim *sim, const struct sim_call *call) {
	(void)sim, (void)call;
	return SIM_IGNORED;
}

enum sim_verdict sim_do_reset(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim->counters.resets++;
	sim_restart(sim);
	return SIM_COMMAND;
}

// The test takes no time here; what stays is the state after it.
enum sim_verdict sim_do_self_test(struct sim *sim, const struct sim_call *call) {
	struct sim_state before = sim->state;
	struct glass_clock clock = sim->glass.clock;
	sim_do_reset(sim, call);
	sim->state.glyphs = before.glyphs;
	sim->state.macro = before.macro;
	sim->glass.clock.hour = clock.hour;
	sim->glass.clock.minute = clock.minute;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_read_cell(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim_reply(sim, &sim_terminal_cursor(sim)->code, 1);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_move(struct sim *sim, const struct sim_call *call) {
	sim_terminal_move(sim, call->value);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_mode(struct sim *sim, const struct sim_call *call) {
	sim->state.at_edge &= sim->state.mode == call->value;
	sim->state.mode = call->value;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_show_cursor(struct sim *sim, const struct sim_call *call) {
	sim->glass.cursor_visible = call->value;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_text(struct sim *sim, const struct sim_call *call) {
	sim_terminal_put(sim, sim_charset_cell(sim, call->args[0]));
	return SIM_TEXT;
}

static enum sim_verdict set_switch(bool *setting, unsigned value) {
	if (value > 1) {
		return SIM_UNDEFINED;
	}
	*setting = value;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_cursor(struct sim *sim, const struct sim_call *call) {
	return set_switch(&sim->glass.cursor_visible,
			  sim_number(sim, call->args[0], HAS_DIGITS_FOR_CURSOR));
}

enum sim_verdict sim_do_reverse(struct sim *sim, const struct sim_call *call) {
	return set_switch(&sim->state.reverse, sim_number(sim, call->args[0], HAS_LENIENCE));
}

enum sim_verdict sim_set_brightness(struct sim *sim, unsigned level) {
	if (level < 1 || level > BRIGHTNESS_LEVELS) {
		return SIM_UNDEFINED;
	}
	sim->glass.brightness = level;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_brightness(struct sim *sim, const struct sim_call *call) {
	return sim_set_brightness(sim, sim_number(sim, call->args[0], HAS_LENIENCE));
}

enum sim_verdict sim_do_page(struct sim *sim, const struct sim_call *call) {
	unsigned selector = sim_number(sim, call->args[0], HAS_LENIENCE);
	return sim_charset_select_page(sim, sim->model->pages, selector);
}

enum sim_verdict sim_do_place(struct sim *sim, const struct sim_call *call) {
	unsigned column = sim_number(sim, call->args[0], HAS_LENIENCE);
	unsigned row = sim_number(sim, call->args[1], HAS_LENIENCE);
	return sim_verdict_of(sim_terminal_place(sim, row - 1, column - 1));
}

enum sim_verdict sim_do_select(struct sim *sim, const struct sim_call *call) {
	unsigned devices = sim_number(sim, call->args[0], HAS_DIGITS_FOR_SELECT);
	if (devices == 0 || devices > (SELECT_PRINTER | SELECT_DISPLAY)) {
		return SIM_UNDEFINED;
	}
	return sim_printer_select(sim, devices & SELECT_PRINTER, devices & SELECT_DISPLAY);
}

// When lenient, a text is cut to fit and a control code in it is a space.
static bool takes_text(const struct sim *sim, const struct sim_call *call, size_t limit) {
	for (size_t i = 0; i < call->count; i++) {
		if (call->args[i] < FIRST_TEXT_CODE) {
			return sim->lenient;
		}
	}
	return call->count <= limit || sim->lenient;
}

enum sim_verdict sim_do_row(struct sim *sim, const struct sim_call *call) {
	size_t limit = MAX(sim->model->line_limit, sim->glass.columns);
	if (call->value >= sim->glass.rows || !takes_text(sim, call, limit)) {
		return SIM_UNDEFINED;
	}
	sim_terminal_set_row(sim, call->value, call->args, call->count);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_two_rows(struct sim *sim, const struct sim_call *call) {
	size_t width = sim->glass.columns;
	if (sim->glass.rows < 2 || !takes_text(sim, call, 2 * width)) {
		return SIM_UNDEFINED;
	}
	size_t top = MIN(call->count, width);
	sim_terminal_set_row(sim, 0, call->args, top);
	sim_terminal_set_row(sim, 1, call->args + top, call->count - top);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_marquee(struct sim *sim, const struct sim_call *call) {
	unsigned row = call->value & MARQUEE_BOTTOM ? 1 : 0;
	if (row >= sim->glass.rows || !takes_text(sim, call, sim->model->marquee_limit)) {
		return SIM_UNDEFINED;
	}
	sim_terminal_erase(sim, sim_terminal_row(sim, row));
	if (call->count == 0) {
		return SIM_COMMAND;
	}
	struct glass_marquee *marquee = &sim->glass.marquees[row];
	marquee->running = true;
	marquee->rightward = call->value & MARQUEE_RIGHTWARD;
	marquee->once = call->value & MARQUEE_ONCE;
	marquee->length = MIN(call->count, GLASS_MAX_MARQUEE);
	for (size_t i = 0; i < marquee->length; i++) {
		marquee->cells[i] = sim_charset_cell(sim, call->args[i]);
	}
	return SIM_COMMAND;
}

void sim_show_clock(struct sim *sim, struct glass_clock clock) {
	unsigned width = (unsigned)strlen(clock.has_seconds ? "hh:mm:ss" : "hh:mm");
	struct sim_area area = sim_terminal_row(sim, sim->glass.rows - 1);
	area.left = sim->glass.columns - MIN(width, sim->glass.columns);
	sim_terminal_erase(sim, area);
	sim->glass.clock = clock;
	sim->glass.clock.running = true;
}

static bool read_two_digits(const uint8_t *digits, unsigned *number) {
	*number = (unsigned)((digits[0] - '0') * 10 + digits[1] - '0');
	return isdigit(digits[0]) && isdigit(digits[1]);
}

enum sim_verdict sim_do_clock(struct sim *sim, const struct sim_call *call) {
	struct glass_clock clock = {.twelve_hour = call->value};
	if (call->count != strlen("hh:mm") || !read_two_digits(call->args, &clock.hour) ||
	    call->args[2] != ':' || !read_two_digits(call->args + 3, &clock.minute)) {
		return SIM_UNDEFINED;
	}
	bool is_hour = clock.twelve_hour ? clock.hour >= 1 && clock.hour <= 12 : clock.hour < 24;
	if (!is_hour || clock.minute >= 60) {
		return SIM_UNDEFINED;
	}
	sim_show_clock(sim, clock);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_attention(struct sim *sim, const struct sim_call *call) {
	if (call->args[0] < FIRST_TEXT_CODE || call->args[1] < FIRST_TEXT_CODE) {
		return SIM_UNDEFINED;
	}
	memcpy(sim->state.attention, call->args, ATTENTION_LENGTH);
	return SIM_COMMAND;
}

enum sim_verdict sim_do_store_layer(struct sim *sim, const struct sim_call *call) {
	unsigned layer = call->args[0] - (unsigned)'1';
	if (layer >= DEMO_LAYERS) {
		return SIM_UNDEFINED;
	}
	for (unsigned row = 0; row < sim->glass.rows; row++) {
		for (unsigned column = 0; column < sim->glass.columns; column++) {
			sim->eeprom.layers[layer][row][column] = sim->glass.cells[row][column].code;
		}
	}
	sim->counters.eeprom_writes++;
	return SIM_COMMAND;
}

// Shows the first of the layers, without animation.
enum sim_verdict sim_do_play_layers(struct sim *sim, const struct sim_call *call) {
	unsigned mask = call->args[0] - (sim_quirk(sim, QUIRK_DEMO_MASK_FROM_31) ? '0' : 0u);
	if (mask == 0 || mask >= 1u << DEMO_LAYERS || call->args[1] < '1' || call->args[1] > '3') {
		return SIM_UNDEFINED;
	}
	int layer = ffs((int)mask) - 1;
	for (unsigned row = 0; row < sim->glass.rows; row++) {
		sim_terminal_set_row(sim, row, sim->eeprom.layers[layer][row], sim->glass.columns);
	}
	return SIM_COMMAND;
}
