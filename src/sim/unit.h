// The inside of a simulated display, for the files of this folder only.
#pragma once

#include "sim/set.h"

#define FIRST_TEXT_CODE 0x20
#define CODE_COUNT 256
#define WINDOW_COUNT 4
#define DEMO_LAYERS 5
#define MACRO_MAX 80
#define COMMAND_MAX 2048 // more than a glyph for every code
#define SELECT_MAX 8
#define ATTENTION_LENGTH 2

// From 0, both ends included.
struct sim_area {
	unsigned left, top, right, bottom;
};

struct sim_window {
	bool defined;
	bool horizontal_only;
	struct sim_area area;
};

struct sim_glyphs {
	bool defined[CODE_COUNT];
	struct shape shapes[CODE_COUNT];
};

struct sim_macro {
	bool recording;
	size_t length;
	uint8_t bytes[MACRO_MAX];
};

// What a reset forgets, beside the glass.
struct sim_state {
	enum sim_mode mode;
	bool at_edge; // the last cell is written, and the cursor has not moved on
	struct sim_window windows[WINDOW_COUNT];
	bool reverse, blink; // for cells written from now on
	unsigned nation;
	enum codepage page;
	bool glyphs_on;
	struct sim_glyphs glyphs;
	struct sim_macro macro;
	uint8_t attention[ATTENTION_LENGTH];
	bool string_mode, dumb_terminal, self_testing;
};

struct sim_eeprom {
	const struct sim_set *set;
	unsigned nation;
	bool has_page;
	enum codepage page;
	struct sim_glyphs glyphs;
	uint8_t layers[DEMO_LAYERS][GLASS_MAX_ROWS][GLASS_MAX_COLUMNS];
};

struct sim_decoder {
	uint8_t bytes[COMMAND_MAX];
	size_t length;
	const struct sim_command *command; // once its code is whole
	size_t skip;			   // the rest of a command that is too long to hold
	bool replaying;
};

struct sim_printer {
	uint8_t held[SELECT_MAX]; // may yet turn out to be a select code
	size_t held_length;
	struct buffer out;
};

// Text that is shown, but may yet turn out to be a select code.
struct sim_tentative {
	size_t length;
	uint64_t last_byte; // as counted
	struct glass glass; // as it was before
};

struct sim {
	struct sim_hooks hooks;
	struct sim_counters counters;

	// Copies of the options.
	const char *model_name;
	bool lenient, pass_through;
	unsigned extra_features, glyph_slots;
	const struct sim_packing *packing;
	struct page *pages;
	size_t page_count;

	const struct sim_set *set;
	const struct sim_model *model;
	struct glass glass;
	struct sim_state state;
	struct sim_eeprom eeprom;
	struct sim_decoder decoder;
	struct sim_printer printer;
	struct sim_tentative tentative;
};

static inline bool sim_has(const struct sim *sim, unsigned features) {
	return ((sim->model->features | sim->extra_features) & features) == features;
}

static inline bool sim_quirk(const struct sim *sim, enum sim_quirk quirk) {
	return sim->model->quirks & quirk;
}

// A parameter, which a model with `feature` also takes as an ASCII digit.
static inline unsigned sim_number(const struct sim *sim, uint8_t byte, enum sim_feature feature) {
	return byte >= '0' && byte <= '9' && sim_has(sim, feature) ? byte - (unsigned)'0' : byte;
}

// The settings and glass of power-on. Which device is selected stays.
void sim_restart(struct sim *sim);
// The same unit speaks `set` from now on.
void sim_switch_set(struct sim *sim, const struct sim_set *set);
void sim_reply(struct sim *sim, const uint8_t *bytes, size_t length);
