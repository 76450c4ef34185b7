// What commands of several sets do alike.
#pragma once

#include "sim/terminal.h"

#define BLINK_STEP_MS 50

// A marquee's `value`.
enum sim_marquee_flag {
	MARQUEE_BOTTOM = 1 << 0,
	MARQUEE_RIGHTWARD = 1 << 1,
	MARQUEE_ONCE = 1 << 2,
};

static inline enum sim_verdict sim_verdict_of(bool defined) {
	return defined ? SIM_COMMAND : SIM_UNDEFINED;
}

// Without arguments.
sim_handler sim_do_nothing, sim_do_reset, sim_do_self_test, sim_do_read_cell;
// `value` is a sim_move, a sim_mode, or whether the cursor shows.
sim_handler sim_do_move, sim_do_mode, sim_do_show_cursor;
// With one argument.
sim_handler sim_do_text, sim_do_cursor, sim_do_brightness, sim_do_reverse, sim_do_page;
// Column and row, from 1.
sim_handler sim_do_place;
// ESC =.
sim_handler sim_do_select;
// Text for the row in `value`, for the first two rows, or for a marquee.
sim_handler sim_do_row, sim_do_two_rows, sim_do_marquee;
// "hh:mm" in 24 hours, or 12 if `value` is set.
sim_handler sim_do_clock;
// The two bytes that begin a frame from now on.
sim_handler sim_do_attention;
// The EEPROM's demo screens: a layer; a mask of layers and an animation.
sim_handler sim_do_store_layer, sim_do_play_layers;

enum sim_verdict sim_set_brightness(struct sim *sim, unsigned level);
// Blanks the cells under the clock and starts it.
void sim_show_clock(struct sim *sim, struct glass_clock clock);

// The select command of Epson and CD5220.
#define SELECT_COMMAND \
	{ CODE(ESC "="), "select device", sim_do_select, .args = 1 }
