#include "sim/glyphs.h"

#include "sim/charset.h"
#include "sim/packing.h"

#define RANGE_HEADER 3

static const struct sim_packing *packing_of(const struct sim *sim) {
	if (sim->packing) {
		return sim->packing;
	}
	struct error error;
	const char *name = sim->model->glyph_format;
	return sim_packing_find(name ? name : sim->set->glyph_format, &error);
}

static bool in_range(const struct sim *sim, unsigned first, unsigned last) {
	unsigned limit = sim->model->last_glyph ? sim->model->last_glyph : sim->set->last_glyph;
	return first >= FIRST_TEXT_CODE && first <= last && last <= limit;
}

static enum sim_verdict commit(struct sim *sim, const struct sim_glyphs *glyphs, unsigned count) {
	enum sim_verdict verdict = sim_charset_set_glyphs(sim, glyphs);
	sim->counters.glyphs_defined += verdict == SIM_COMMAND ? count : 0;
	return verdict;
}

enum sim_verdict sim_glyphs_define(struct sim *sim, unsigned first, unsigned count,
				   const uint8_t *bytes) {
	if (!in_range(sim, first, first + count - 1)) {
		return SIM_UNDEFINED;
	}
	struct sim_glyphs glyphs = sim->state.glyphs;
	for (unsigned code = first; code < first + count; code++, bytes += PACKED_SIZE) {
		glyphs.defined[code] = true;
		glyphs.shapes[code] = sim_packing_unpack(packing_of(sim), bytes, PACKED_SIZE);
	}
	return commit(sim, &glyphs, count);
}

enum sim_verdict sim_do_define_glyph(struct sim *sim, const struct sim_call *call) {
	return sim_glyphs_define(sim, call->args[0], 1, call->args + 1);
}

// A bad header or width ends the command there, and what follows spills onto the glass.
size_t sim_measure_glyph_range(const struct sim *sim, const uint8_t *args, size_t count) {
	if (count < RANGE_HEADER || args[0] != 1 || args[1] < FIRST_TEXT_CODE) {
		return RANGE_HEADER;
	}
	bool has_width = packing_of(sim)->has_width;
	size_t at = RANGE_HEADER;
	for (unsigned code = args[1]; code <= args[2]; code++) {
		if (has_width && (at >= count || args[at] > PACKED_SIZE)) {
			return at + 1;
		}
		at += has_width ? 1u + args[at] : PACKED_SIZE;
	}
	return at;
}

enum sim_verdict sim_do_define_glyph_range(struct sim *sim, const struct sim_call *call) {
	unsigned first = call->args[1], last = call->args[2];
	if (call->args[0] != 1 || !in_range(sim, first, last)) {
		return SIM_UNDEFINED;
	}
	const struct sim_packing *packing = packing_of(sim);
	struct sim_glyphs glyphs =
		packing->replaces_all ? (struct sim_glyphs){0} : sim->state.glyphs;
	const uint8_t *bytes = call->args + RANGE_HEADER;
	for (unsigned code = first; code <= last; code++) {
		size_t width = packing->has_width ? *bytes++ : PACKED_SIZE;
		if (width > PACKED_SIZE) {
			return SIM_UNDEFINED;
		}
		glyphs.defined[code] = true;
		glyphs.shapes[code] = sim_packing_unpack(packing, bytes, width);
		bytes += width;
	}
	return commit(sim, &glyphs, last - first + 1);
}

enum sim_verdict sim_do_delete_glyph(struct sim *sim, const struct sim_call *call) {
	if (!in_range(sim, call->args[0], call->args[0])) {
		return SIM_UNDEFINED;
	}
	struct sim_glyphs glyphs = sim->state.glyphs;
	glyphs.defined[call->args[0]] = false;
	return sim_charset_set_glyphs(sim, &glyphs);
}

enum sim_verdict sim_do_use_glyphs(struct sim *sim, const struct sim_call *call) {
	unsigned on = sim_number(sim, call->args[0], HAS_LENIENCE);
	if (on > 1) {
		return SIM_UNDEFINED;
	}
	sim->state.glyphs_on = on;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_store_glyphs(struct sim *sim, const struct sim_call *call) {
	if (call->args[0] != 1) {
		return SIM_UNDEFINED;
	}
	sim->eeprom.glyphs = sim->state.glyphs;
	sim->counters.eeprom_writes++;
	return SIM_COMMAND;
}

enum sim_verdict sim_do_load_glyphs(struct sim *sim, const struct sim_call *call) {
	return call->args[0] == 1 ? sim_charset_set_glyphs(sim, &sim->eeprom.glyphs)
				  : SIM_UNDEFINED;
}
