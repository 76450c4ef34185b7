#include "sim/sim.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "sim/charset.h"
#include "sim/decoder.h"
#include "sim/packing.h"
#include "sim/printer.h"
#include "sim/terminal.h"
#include "text/unicode.h"

#define DEFAULT_COLUMNS 20
#define DEFAULT_ROWS 2
#define FULL_BRIGHTNESS 4

static unsigned extra_features(const struct sim_options *options) {
	return (options->glyph_slots || options->glyph_format ? HAS_GLYPHS : 0) |
	       (options->punctuation ? HAS_PUNCTUATION | HAS_MARKS : 0) |
	       (options->page_count ? HAS_PAGES : 0);
}

static bool configure(struct sim *sim, const struct sim_options *options, struct error *error) {
	sim->eeprom.set = sim_set_find(options->set ? options->set : "", error);
	if (!sim->eeprom.set) {
		return false;
	}
	const struct sim_model *model = sim_model_find(sim->eeprom.set, options->model, error);
	if (!model) {
		return false;
	}
	if (options->glyph_format) {
		sim->packing = sim_packing_find(options->glyph_format, error);
		if (!sim->packing) {
			return false;
		}
	}
	sim->glass.columns = options->columns ? options->columns : DEFAULT_COLUMNS;
	sim->glass.rows = options->rows ? options->rows : DEFAULT_ROWS;
	if (sim->glass.columns > GLASS_MAX_COLUMNS || sim->glass.rows > GLASS_MAX_ROWS) {
		return error_set(error, "size: expected at most %dx%d, got %ux%u",
				 GLASS_MAX_COLUMNS, GLASS_MAX_ROWS, sim->glass.columns,
				 sim->glass.rows);
	}
	sim->model_name = model->name;
	sim->lenient = options->lenient;
	sim->pass_through = options->pass_through || options->lenient;
	sim->extra_features = extra_features(options);
	sim->glyph_slots = options->glyph_slots;
	if (options->page_count) {
		sim->pages = alloc_copy(options->pages, options->page_count * sizeof(struct page));
		sim->page_count = options->page_count;
	}
	return true;
}

struct sim *sim_create(const struct sim_options *options, const struct sim_hooks *hooks,
		       struct error *error) {
	struct sim *sim = alloc_zeroed(sizeof(*sim));
	if (!configure(sim, options, error)) {
		sim_destroy(sim);
		return NULL;
	}
	if (hooks) {
		sim->hooks = *hooks;
	}
	sim_power_cycle(sim);
	sim_charset_load(sim);
	return sim;
}

void sim_destroy(struct sim *sim) {
	if (sim) {
		buffer_finish(&sim->printer.out);
		free(sim->pages);
		free(sim);
	}
}

void sim_restart(struct sim *sim) {
	sim->glass = (struct glass){
		.columns = sim->glass.columns,
		.rows = sim->glass.rows,
		.brightness = FULL_BRIGHTNESS,
		.cursor_visible = sim_quirk(sim, QUIRK_CURSOR_STARTS_ON),
		.display_selected = sim->glass.display_selected,
		.printer_selected = sim->glass.printer_selected,
	};
	sim->state = (struct sim_state){
		.mode = sim->set->mode,
		.nation = sim->eeprom.nation,
		.page = sim_charset_first_page(sim),
		.glyphs_on = sim->set->glyphs_always_on,
	};
	if (sim->set->attention) {
		memcpy(sim->state.attention, sim->set->attention, ATTENTION_LENGTH);
	}
	sim_terminal_erase(sim, sim_terminal_screen(sim));
}

void sim_switch_set(struct sim *sim, const struct sim_set *set) {
	struct error error;
	sim->set = set;
	sim->model = sim->lenient ? set->lenient : sim_model_find(set, sim->model_name, &error);
	assert(sim->model);
	sim_restart(sim);
}

void sim_power_cycle(struct sim *sim) {
	sim_decoder_forget(sim);
	sim->printer.held_length = 0;
	sim->tentative.length = 0;
	sim->glass.display_selected = true;
	sim->glass.printer_selected = false;
	sim_switch_set(sim, sim->eeprom.set);
}

void sim_feed(struct sim *sim, const uint8_t *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		sim->counters.bytes++;
		sim->glass.held_busy = false;
		if (sim->glass.printer_selected) {
			sim_printer_watch(sim, bytes[i]);
		} else {
			sim_decoder_take(sim, bytes[i]);
		}
	}
	sim_printer_deliver(sim);
}

void sim_flush(struct sim *sim) {
	sim_printer_release(sim, sim->printer.held_length);
	sim_decoder_flush(sim);
	sim_printer_deliver(sim);
	sim->tentative.length = 0;
}

void sim_reply(struct sim *sim, const uint8_t *bytes, size_t length) {
	if (sim->hooks.replied) {
		sim->hooks.replied(sim->hooks.context, bytes, length);
	}
}

const struct glass *sim_glass(const struct sim *sim) {
	return &sim->glass;
}

const struct sim_counters *sim_counters(const struct sim *sim) {
	return &sim->counters;
}

void glass_add_row(const struct glass *glass, unsigned row, struct buffer *out) {
	for (unsigned column = 0; column < glass->columns; column++) {
		const struct glass_cell *cell = &glass->cells[row][column];
		unicode_add(out, cell->ch);
		buffer_add_string(out, cell->point ? "." : "");
		buffer_add_string(out, cell->comma ? "," : "");
	}
}
