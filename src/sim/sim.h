// A simulated display: bytes in, glass and printer bytes out. It starts in the unit's power-on
// state and reports every byte that the manuals do not define. It is written from the manuals and
// shares no constants with the drivers, so that each checks the other.
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "text/codepage.h"
#include "text/font.h"

#define GLASS_MAX_COLUMNS 40
#define GLASS_MAX_ROWS 4
#define GLASS_MAX_MARQUEE 80

struct glass_cell {
	uint32_t ch; // ' ' when blank; U+FFFD for a downloaded glyph or a code of unknown look
	bool is_glyph;
	struct shape shape; // if is_glyph
	bool reverse, blink, point, comma;
	uint8_t code; // the byte that was written
};

// A line that the unit scrolls by itself. The row's cells are blank meanwhile.
struct glass_marquee {
	bool running, rightward, once;
	size_t length;
	struct glass_cell cells[GLASS_MAX_MARQUEE];
};

// The unit's own clock, on the last row. The cells under it are blank meanwhile.
struct glass_clock {
	bool running, has_seconds, twelve_hour;
	unsigned hour, minute; // as last set
};

struct glass {
	unsigned columns, rows;
	struct glass_cell cells[GLASS_MAX_ROWS][GLASS_MAX_COLUMNS];
	struct glass_marquee marquees[2]; // by row
	struct glass_clock clock;
	unsigned brightness; // 1 to 4
	bool dark;
	unsigned blink_ms; // of the whole screen; 0 if steady
	bool cursor_visible;
	unsigned cursor_row, cursor_column; // from 0
	uint64_t marks;			    // bit 0 is the first column's annunciator
	bool display_selected, printer_selected;
	bool held_busy; // the host asked for the busy line
};

enum sim_verdict {
	SIM_TEXT,      // a character for the glass
	SIM_COMMAND,   // carried out
	SIM_IGNORED,   // defined, but without effect in this state
	SIM_UNDEFINED, // not in this unit's manual, or out of range: skipped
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
	bool pass_through; // the unit has a printer port, where its set makes that optional
	// Takes whatever any model of the set takes, and skips foreign commands whole: for reading
	// a till's bytes rather than checking a driver's.
	bool lenient;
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
// Adds one row as UTF-8, padded to the width, with "." or "," after a cell that has it lit.
void glass_add_row(const struct glass *glass, unsigned row, struct buffer *out);
