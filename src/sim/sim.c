#include "sim/sim.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "sim/rules.h"

#define DEFAULT_COLUMNS 20

struct sim {
	struct controller controller;
	struct rules rules;
	struct sim_hooks hooks;
	struct sim_counters counters;
	struct buffer printed; // What the hook has yet to get.
	struct page *pages;
};

struct sim *sim_create(const struct sim_options *options, const struct sim_hooks *hooks,
		       struct error *error) {
	struct sim *sim = alloc_zeroed(sizeof(*sim));
	sim->hooks = hooks ? *hooks : sim->hooks;
	sim->rules.glyph_slots = options->glyph_slots;
	if (options->page_count) {
		sim->pages = alloc_copy(options->pages, options->page_count * sizeof(struct page));
	}
	struct decoder_options unit = {
		.set = options->set,
		.model = options->model,
		.pass_through = options->pass_through,
		.features = (options->glyph_slots || options->glyph_format ? HAS_GLYPHS : 0) |
			    (options->punctuation ? HAS_PUNCTUATION | HAS_MARKS : 0) |
			    (options->page_count ? HAS_PAGES : 0),
		.pages = {sim->pages, options->page_count},
		.glyph_format = options->glyph_format,
	};
	if (!controller_init(&sim->controller, &unit,
			     options->columns ? options->columns : DEFAULT_COLUMNS, options->rows,
			     error)) {
		sim_destroy(sim);
		return NULL;
	}
	return sim;
}

void sim_destroy(struct sim *sim) {
	if (sim) {
		buffer_finish(&sim->printed);
		free(sim->pages);
		free(sim);
	}
}

static void deliver_printed(struct sim *sim) {
	if (sim->printed.length > 0 && sim->hooks.printed) {
		sim->hooks.printed(sim->hooks.context, sim->printed.data, sim->printed.length);
	}
	sim->printed.length = 0;
}

static void count(struct sim *sim, const struct operation *op, enum sim_verdict verdict) {
	struct sim_counters *counters = &sim->counters;
	counters->undefined += verdict == SIM_UNDEFINED && !op->from_macro;
	counters->glyphs_redefined_while_showing = sim->controller.glyphs_redefined_while_showing;
	if (verdict == SIM_COMMAND) {
		counters->resets += op->kind == OP_RESET || op->kind == OP_SELF_TEST ||
				    (op->kind == OP_SWITCH_SET && op->command->stored);
		counters->eeprom_writes += op->command->stored;
		counters->glyphs_defined += op->kind == OP_GLYPHS ? op->value : 0;
	}
}

static void judge(struct sim *sim, const struct operation *op) {
	struct controller *controller = &sim->controller;
	enum sim_verdict verdict = rules_apply(&sim->rules, controller, op);
	count(sim, op, verdict);
	if (verdict == SIM_COMMAND && controller->reply_length > 0 && sim->hooks.replied) {
		sim->hooks.replied(sim->hooks.context, controller->reply, controller->reply_length);
	}
	if (sim->hooks.decoded && !op->from_macro) {
		struct buffer name = {0};
		operation_describe(op, &name);
		sim->hooks.decoded(sim->hooks.context, op->bytes, op->length, verdict,
				   buffer_string(&name));
		buffer_finish(&name);
	}
}

static void run_operations(struct sim *sim) {
	struct operation op;
	while (decoder_next(&sim->controller.decoder, &op)) {
		if (op.kind == OP_PRINT) {
			buffer_add(&sim->printed, op.bytes, op.length);
		} else {
			deliver_printed(sim);
			judge(sim, &op);
		}
	}
}

void sim_feed(struct sim *sim, const uint8_t *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		sim->counters.bytes++;
		sim->controller.glass.held_busy = false;
		decoder_put(&sim->controller.decoder, bytes[i]);
		run_operations(sim);
	}
	deliver_printed(sim);
}

void sim_flush(struct sim *sim) {
	decoder_flush(&sim->controller.decoder);
	run_operations(sim);
	deliver_printed(sim);
}

void sim_power_cycle(struct sim *sim) {
	sim->rules.string_mode = false;
	controller_power_cycle(&sim->controller);
}

const struct glass *sim_glass(const struct sim *sim) {
	return &sim->controller.glass;
}

const struct sim_counters *sim_counters(const struct sim *sim) {
	return &sim->counters;
}
