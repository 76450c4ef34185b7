// Logic Controls PD3000, and the units that copy it.
#include <string.h>

#include "sim/actions.h"
#include "sim/glyphs.h"
#include "sim/packing.h"
#include "sim/printer.h"

#define SELECT_TEXT "!#"
#define SELECT_END "\x02"
#define PART_SEPARATOR 0x1C
#define PART_LIMIT 19

static void stop_animations(struct sim *sim) {
	struct glass *glass = &sim->glass;
	for (unsigned row = 0; row < glass->rows; row++) {
		if ((row < COUNT_OF(glass->marquees) && glass->marquees[row].running) ||
		    (row == glass->rows - 1 && glass->clock.running)) {
			sim_terminal_erase(sim, sim_terminal_row(sim, row));
		}
	}
}

// Whether the `length` bytes before this one began the select code.
static bool follows_select_text(const struct sim *sim, size_t length) {
	return sim->tentative.length == length &&
	       sim->tentative.last_byte + 1 == sim->counters.bytes;
}

// The select code begins with text, which shows at once and is taken back if the code completes.
static enum sim_verdict type(struct sim *sim, const struct sim_call *call) {
	struct sim_tentative *tentative = &sim->tentative;
	if (sim->pass_through && call->args[0] == SELECT_TEXT[0]) {
		tentative->glass = sim->glass;
		tentative->length = 1;
	} else {
		tentative->length =
			call->args[0] == SELECT_TEXT[1] && follows_select_text(sim, 1) ? 2 : 0;
	}
	tentative->last_byte = sim->counters.bytes;
	return sim_do_text(sim, call);
}

static bool completes_select(const struct sim *sim) {
	return follows_select_text(sim, strlen(SELECT_TEXT));
}

static enum sim_verdict take_back(struct sim *sim, const struct sim_call *call) {
	(void)call;
	sim->glass = sim->tentative.glass;
	return SIM_COMMAND;
}

static bool has_printer_port(const struct sim *sim) {
	return sim->pass_through;
}

static enum sim_verdict select_device(struct sim *sim, const struct sim_call *call) {
	return sim_printer_select(sim, call->value, !call->value);
}

// The parts scroll as one text, with a space between them.
static enum sim_verdict scroll_parts(struct sim *sim, const struct sim_call *call) {
	uint8_t text[COMMAND_MAX];
	size_t part = 0;
	for (size_t i = 0; i < call->count; i++) {
		bool ends_part = call->args[i] == PART_SEPARATOR;
		text[i] = ends_part ? ' ' : call->args[i];
		part = ends_part ? 0 : part + 1;
		if (part > PART_LIMIT && !sim->lenient) {
			return SIM_UNDEFINED;
		}
	}
	return sim_do_marquee(sim, &(struct sim_call){text, call->count, call->value});
}

// A stray NUL must not swallow the text after it.
static size_t measure_emulation(const struct sim *sim, const uint8_t *args, size_t count) {
	return sim_has(sim, HAS_IBM_EXTRAS) && (count == 0 || args[0] <= 1);
}

// Only the Logic Controls emulation, number 0, is modelled.
static enum sim_verdict select_emulation(struct sim *sim, const struct sim_call *call) {
	return call->count == 1 && (call->args[0] == 0 || sim->lenient) ? SIM_IGNORED
									: SIM_UNDEFINED;
}

#define LDX .needs = HAS_LDX_EXTRAS

static const struct sim_command commands[] = {
	{CODE("\x00"), "emulation", select_emulation, .measure = measure_emulation},
	{CODE("\x01"), "select printer", select_device, true, .exists = has_printer_port},
	{CODE(SELECT_END), "select display", take_back, .exists = completes_select},
	{CODE("\x02"), "read the cell", sim_do_read_cell, .needs = HAS_READ_BACK},
	{CODE("\x02"), "page", sim_do_page, .args = 1, .needs = HAS_IBM_EXTRAS},
	{CODE("\x03"), "define glyph", sim_do_define_glyph, .args = 1 + PACKED_SIZE,
	 .needs = HAS_GLYPHS},
	{CODE("\x05"), "marquee", sim_do_marquee, TEXT_TO_CR, .needs = HAS_MARQUEE},
	{CODE("\x17\x18\x19\x02"), "select display, extended", .args = 0},
	{CODE(ESC "\x06"), "bottom marquee", sim_do_marquee, MARQUEE_BOTTOM, TEXT_TO_CR, LDX},
	{CODE(ESC "\x07"), "rightward marquee", sim_do_marquee, MARQUEE_RIGHTWARD, TEXT_TO_CR, LDX},
	{CODE(ESC "\x0B"), "bottom rightward marquee", sim_do_marquee,
	 MARQUEE_BOTTOM | MARQUEE_RIGHTWARD, TEXT_TO_CR, LDX},
	{CODE(ESC "\x15"), "marquee in parts", scroll_parts, TEXT_TO_CR, LDX},
	{CODE(ESC "\x16"), "bottom marquee in parts", scroll_parts, MARQUEE_BOTTOM, TEXT_TO_CR,
	 LDX},
	{CODE(ESC "\x13"), "rightward marquee in parts", scroll_parts, MARQUEE_RIGHTWARD,
	 TEXT_TO_CR, LDX},
	{CODE(ESC "\x14"), "bottom rightward marquee in parts", scroll_parts,
	 MARQUEE_BOTTOM | MARQUEE_RIGHTWARD, TEXT_TO_CR, LDX},
	{CODE(ESC "\x1A"), "12-hour clock", sim_do_clock, true, .args = 5, .textual = true, LDX},
	{CODE(ESC "\x0C"), "both sides", sim_do_nothing, LDX},
	{CODE(ESC "\x0E"), "front side", sim_do_nothing, LDX},
	{CODE(ESC "\x0F"), "back side", sim_do_nothing, LDX},
	{CODE(ESC "%"), "page", sim_do_page, .args = 1, .needs = HAS_PAGES},
	{.name = NULL},
};

// clang-format off
#define LDX_PAGES \
	{1, CODEPAGE_437}, {2, CODEPAGE_850}, {3, CODEPAGE_858}, \
	{4, CODEPAGE_863}, {5, CODEPAGE_865}, {6, CODEPAGE_852}
// clang-format on

static const struct page ldx_pages[] = {{0, CODEPAGE_UNKNOWN}, LDX_PAGES};
static const struct page lenient_pages[] = {LDX_PAGES, {0, CODEPAGE_UNKNOWN}};
static const struct page ibm_pages[] = {
	{0, CODEPAGE_437},     {1, CODEPAGE_KATAKANA}, {2, CODEPAGE_858},
	{3, CODEPAGE_852},     {4, CODEPAGE_855},      {5, CODEPAGE_857},
	{6, CODEPAGE_UNKNOWN}, {7, CODEPAGE_863},      {8, CODEPAGE_UNKNOWN},
	{9, CODEPAGE_865},     {10, CODEPAGE_808},     {11, CODEPAGE_UNKNOWN},
};

static const struct sim_model models[] = {
	{.name = "generic", .features = HAS_DIMMING | HAS_MARQUEE, .marquee_limit = 45},
	{
		.name = "iee",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_READ_BACK,
		.glyph_slots = 6,
		.last_glyph = 0xFF,
		.marquee_limit = 45,
	},
	{.name = "psd220g", .features = HAS_READ_BACK, .quirks = QUIRK_CURSOR_STARTS_ON},
	{
		.name = "ldx",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_PAGES | HAS_LDX_EXTRAS,
		.pages = PAGES(ldx_pages),
		.marquee_limit = 45,
	},
	{
		.name = "ibm",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_IBM_EXTRAS,
		.quirks = QUIRK_CURSOR_STARTS_ON,
		.pages = PAGES(ibm_pages),
		.glyph_format = "packed-msb",
		.glyph_slots = 1,
		.marquee_limit = 45,
	},
	{.name = NULL},
};

const struct sim_set sim_pd3000 = {
	.name = "pd3000",
	.tables =
		{
			{.commands = commands},
			{.commands = sim_linear_commands},
			{sim_foreign_commands, HAS_LENIENCE},
		},
	.text = type,
	.select = &(const struct sim_command){CODE(SELECT_TEXT SELECT_END), "select display",
					      select_device, .value = false},
	.before = stop_animations,
	.mode = MODE_VERTICAL,
	.glyph_format = "packed-lsb",
	.last_glyph = 0x7F,
	.glyphs_always_on = true,
	.models = models,
	.lenient =
		&(const struct sim_model){
			.features = HAS_EVERYTHING,
			.pages = PAGES(lenient_pages),
			.last_glyph = 0xFF,
		},
};
