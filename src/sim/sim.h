// A simulated unit: bytes in, glass and printer bytes out. It is the judge of the drivers, so it
// starts in the power-on state, has every limit of its model, and reports every byte that the
// manuals do not define.
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "glass/glass.h"
#include "text/codepage.h"

enum sim_verdict {
	SIM_TEXT,      // A character for the glass.
	SIM_COMMAND,   // It was carried out.
	SIM_IGNORED,   // It is defined, but has no effect in this state.
	SIM_UNDEFINED, // It is not in this unit's manual, or is out of range, and was skipped.
};

// Any hook may be NULL.
struct sim_hooks {
	void *context;
	// Each whole command or character, after it took effect. `name` reads like "move to 1,2".
	void (*decoded)(void *context, const uint8_t *bytes, size_t length,
			enum sim_verdict verdict, const char *name);
	// Bytes for the printer, without the select codes around them.
	void (*printed)(void *context, const uint8_t *bytes, size_t length);
	// What the unit sends back to the host.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
};

// Only `set` is needed; zero means "as the model has it".
struct sim_options {
	const char *set;
	const char *model;
	unsigned columns, rows;
	bool pass_through; // The unit has a printer port, where its set makes that optional.
	// For a unit that is not in the table. The strings and pages are copied.
	const struct page *pages;
	size_t page_count;
	const char *glyph_format;
	unsigned glyph_slots;
	bool punctuation;
};

// `undefined` counts commands, not their bytes. `resets` counts commands, not power cuts.
struct sim_counters {
	uint64_t bytes, undefined, resets, eeprom_writes;
	uint64_t glyphs_defined, glyphs_redefined_while_showing;
};

struct sim;

// NULL, with the names that are known in `error`, for an unknown set, model or glyph format,
// or a size that is too large.
struct sim *sim_create(const struct sim_options *options, const struct sim_hooks *hooks,
		       struct error *error);
void sim_destroy(struct sim *sim);

// Bytes may be split anywhere.
void sim_feed(struct sim *sim, const uint8_t *bytes, size_t length);
// As after a power cut: only the EEPROM and the counters stay.
void sim_power_cycle(struct sim *sim);
// The sender has gone: forgets half a command, and hands on printer bytes that were held back as
// a possible select code.
void sim_flush(struct sim *sim);

const struct glass *sim_glass(const struct sim *sim);
const struct sim_counters *sim_counters(const struct sim *sim);
