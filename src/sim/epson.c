// Epson's ESC/POS for DM-D displays, and its clones.
#include "sim/epson.h"

#include "sim/actions.h"
#include "sim/cd5220.h"
#include "sim/charset.h"
#include "sim/decoder.h"
#include "sim/foreign.h"
#include "sim/pages.h"

#define BLINK_DARK 0xFF

enum { POINT = 1 << 0, COMMA = 1 << 1 };

static enum sim_verdict blink(struct sim *sim, const struct sim_call *call) {
	sim->glass.dark = call->args[0] == BLINK_DARK && !sim_quirk(sim, QUIRK_NEVER_DARK);
	sim->glass.blink_ms = sim->glass.dark ? 0 : call->args[0] * (unsigned)BLINK_STEP_MS;
	return SIM_COMMAND;
}

static enum sim_verdict select_nation(struct sim *sim, const struct sim_call *call) {
	return sim_charset_select_nation(sim, sim_number(sim, call->args[0], HAS_LENIENCE));
}

static enum sim_verdict punctuate(struct sim *sim, const struct sim_call *call) {
	if (call->args[0] < FIRST_TEXT_CODE) {
		return SIM_UNDEFINED;
	}
	struct glass_cell cell = sim_charset_cell(sim, call->args[0]);
	cell.point = call->value & POINT;
	cell.comma = call->value & COMMA;
	sim_terminal_put(sim, cell);
	return SIM_COMMAND;
}

static enum sim_verdict mark(struct sim *sim, const struct sim_call *call) {
	if (!sim_has(sim, HAS_MARKS)) {
		return sim_quirk(sim, QUIRK_IGNORES_MARKS) ? SIM_IGNORED : SIM_UNDEFINED;
	}
	unsigned on = sim_number(sim, call->args[0], HAS_LENIENCE), column = call->args[1];
	if (on > 1 || column > sim->glass.columns ||
	    (column == 0 && sim_quirk(sim, QUIRK_ONE_MARK_AT_A_TIME))) {
		return SIM_UNDEFINED;
	}
	uint64_t all = (UINT64_C(1) << sim->glass.columns) - 1;
	uint64_t marks = column ? UINT64_C(1) << (column - 1) : all;
	sim->glass.marks = on ? sim->glass.marks | marks : sim->glass.marks & ~marks;
	return SIM_COMMAND;
}

static size_t measure_window(const struct sim *sim, const uint8_t *args, size_t count) {
	return count >= 2 && sim_number(sim, args[1], HAS_DIGITS_FOR_SWITCHES) == 1 ? 6 : 2;
}

static bool window_fits(const struct sim *sim, unsigned index, struct sim_area area) {
	for (unsigned i = 0; i < WINDOW_COUNT; i++) {
		struct sim_area other = sim->state.windows[i].area;
		if (i != index && sim->state.windows[i].defined && area.left <= other.right &&
		    other.left <= area.right && area.top <= other.bottom &&
		    other.top <= area.bottom) {
			return false;
		}
	}
	return area.left <= area.right && area.right < sim->glass.columns &&
	       area.top <= area.bottom && area.bottom < sim->glass.rows;
}

static enum sim_verdict set_window(struct sim *sim, const struct sim_call *call) {
	const uint8_t *args = call->args;
	unsigned index = sim_number(sim, args[0], HAS_LENIENCE) - 1;
	unsigned on = sim_number(sim, args[1], HAS_DIGITS_FOR_SWITCHES);
	if (index >= WINDOW_COUNT || on > 1) {
		return SIM_UNDEFINED;
	}
	struct sim_window window = {.defined = on};
	if (on) {
		window.area =
			(struct sim_area){args[2] - 1u, args[3] - 1u, args[4] - 1u, args[5] - 1u};
		if (!window_fits(sim, index, window.area)) {
			return SIM_UNDEFINED;
		}
	}
	sim->state.windows[index] = window;
	return SIM_COMMAND;
}

static enum sim_verdict bracket_macro(struct sim *sim, const struct sim_call *call) {
	(void)call;
	struct sim_macro *macro = &sim->state.macro;
	macro->recording = !macro->recording;
	if (macro->recording) {
		macro->length = 0;
	}
	return SIM_COMMAND;
}

// Plays one round at once, which is what stays when the next byte ends the macro.
static enum sim_verdict run_macro(struct sim *sim, const struct sim_call *call) {
	(void)call;
	struct sim_macro macro = sim->state.macro;
	if (macro.recording || macro.length == 0) {
		sim->state.macro = (struct sim_macro){0};
		return SIM_IGNORED;
	}
	sim_terminal_clear(sim);
	sim_decoder_replay(sim, macro.bytes, macro.length);
	return SIM_COMMAND;
}

static enum sim_verdict show_clock(struct sim *sim, const struct sim_call *call) {
	struct glass_clock clock = sim->glass.clock;
	if (call->count > 0) {
		clock = (struct glass_clock){.hour = call->args[0], .minute = call->args[1]};
	}
	if (clock.hour >= 24 || clock.minute >= 60) {
		return SIM_UNDEFINED;
	}
	clock.has_seconds = true;
	sim_terminal_clear(sim);
	sim_show_clock(sim, clock);
	return SIM_COMMAND;
}

void sim_epson_stop_clock(struct sim *sim) {
	if (sim->glass.cursor_row == sim->glass.rows - 1) {
		sim->glass.clock.running = false;
	}
}

static enum sim_verdict hold_busy(struct sim *sim, const struct sim_call *call) {
	unsigned busy = sim_number(sim, call->args[0], HAS_DIGITS_FOR_SWITCHES);
	sim->glass.held_busy = busy == 1;
	return sim_verdict_of(busy <= 1);
}

// The settings themselves are not modelled, only the wear.
static enum sim_verdict user_settings(struct sim *sim, const struct sim_call *call) {
	if (call->args[0] != 'E') {
		return SIM_UNDEFINED;
	}
	sim->counters.eeprom_writes++;
	return SIM_COMMAND;
}

const struct sim_command sim_epson_commands[] = {
	{CODE(US "\x01"), "overwrite mode", sim_do_mode, .value = MODE_OVERWRITE},
	{CODE(US "\x02"), "vertical scroll mode", sim_do_mode, .value = MODE_VERTICAL},
	{CODE(US "\x03"), "horizontal scroll mode", sim_do_mode, .value = MODE_HORIZONTAL},
	{CODE(US "\x0A"), "cursor up", sim_do_move, .value = MOVE_UP},
	{CODE(US "\x0D"), "cursor to row end", sim_do_move, .value = MOVE_ROW_END},
	{CODE(US "B"), "cursor to last cell", sim_do_move, .value = MOVE_LAST_CELL},
	{CODE(US "$"), "move to", sim_do_place, .args = 2},
	{CODE(US "C"), "show cursor", sim_do_cursor, .args = 1},
	{CODE(US "E"), "blink", blink, .args = 1},
	{CODE(US "X"), "brightness", sim_do_brightness, .args = 1},
	// The PTE105 manual gives US X this code.
	{CODE(US "*"), "brightness", sim_do_brightness, .args = 1, .needs = HAS_PTE105_EXTRAS},
	{CODE(US "r"), "reverse", sim_do_reverse, .args = 1, .needs = HAS_REVERSE},
	{CODE(US "."), "with point", punctuate, POINT, .args = 1, .textual = true,
	 .needs = HAS_PUNCTUATION},
	{CODE(US ","), "with comma", punctuate, COMMA, .args = 1, .textual = true,
	 .needs = HAS_PUNCTUATION},
	{CODE(US ";"), "with semicolon", punctuate, POINT | COMMA, .args = 1, .textual = true,
	 .needs = HAS_PUNCTUATION},
	{CODE(US "#"), "annunciator", mark, .args = 2},
	{CODE(US ":"), "begin or end macro", bracket_macro, .needs = HAS_MACROS},
	{CODE(US "^"), "run macro", run_macro, .args = 2, .needs = HAS_MACROS},
	{CODE(US "T"), "set clock", show_clock, .args = 2, .needs = HAS_CLOCK},
	{CODE(US "U"), "show clock", show_clock, .needs = HAS_CLOCK},
	{CODE(US "@"), "self-test", sim_do_self_test, .needs = HAS_SELF_TEST},
	{CODE(US "v"), "hold busy", hold_busy, .args = 1, .needs = HAS_BUSY_CONTROL},
	{CODE(US "("), "user settings", user_settings, .measure = sim_measure_block,
	 .needs = HAS_USER_SETTINGS},
	{CODE(ESC "R"), "national set", select_nation, .args = 1},
	{CODE(ESC "t"), "page", sim_do_page, .args = 1},
	{CODE(ESC "W"), "window", set_window, .measure = measure_window, .needs = HAS_WINDOWS},
	{.name = NULL},
};

static const struct page generic_pages[] = {{0, CODEPAGE_437}};
static const struct page iee_pages[] = {EPSON_FIRST_PAGES};
static const struct page dm_d110_pages[] = {EPSON_FIRST_PAGES, EPSON_LATER_PAGES, USER_PAGES};
static const struct page bixolon_pages[] = {BIXOLON_PAGES};
static const struct page pte105_pages[] = {EPSON_FIRST_PAGES, CLONE_PAGES};
static const struct page partner_pages[] = {
	EPSON_FIRST_PAGES, CLONE_PAGES, {16, CODEPAGE_1252}, {19, CODEPAGE_858}};
static const struct page firich_pages[] = {
	{0, CODEPAGE_437}, {1, CODEPAGE_KATAKANA}, {2, CODEPAGE_858},	 {3, CODEPAGE_860},
	{4, CODEPAGE_863}, {5, CODEPAGE_865},	   {6, CODEPAGE_RUSSIA}, {7, CODEPAGE_SLAVONIC},
};
static const struct page ld220_pages[] = {
	{0, CODEPAGE_437},     {1, CODEPAGE_863},     {2, CODEPAGE_KATAKANA},
	{3, CODEPAGE_UNKNOWN}, {4, CODEPAGE_UNKNOWN}, {5, CODEPAGE_UNKNOWN},
};
static const struct page lenient_pages[] = {BIXOLON_PAGES, CLONE_PAGES, USER_PAGES};
static const struct page lettered_pages[] = {LETTERED_PAGES};

#define FULL_SET (HAS_GLYPHS | HAS_REVERSE | HAS_WINDOWS | HAS_MACROS | HAS_CLOCK | HAS_SELF_TEST)

static const struct sim_model models[] = {
	{.name = "generic", .pages = PAGES(generic_pages)},
	{
		.name = "dm-d110",
		.features =
			FULL_SET | HAS_BUSY_CONTROL | HAS_USER_SETTINGS | HAS_DIGITS_FOR_SWITCHES,
		.quirks = QUIRK_KEEPS_CELLS | QUIRK_IGNORES_MARKS,
		.pages = PAGES(dm_d110_pages),
		.glyph_slots = 95,
	},
	{
		.name = "bixolon",
		.features = FULL_SET | HAS_SIBLING_SET,
		.pages = PAGES(bixolon_pages),
		.lettered_pages = PAGES(lettered_pages),
		.marquee_limit = 20,
	},
	{
		.name = "partner",
		.features =
			FULL_SET | HAS_GLYPH_EEPROM | HAS_EASTERN_NATIONS | HAS_DIGITS_FOR_SELECT,
		.pages = PAGES(partner_pages),
		.last_glyph = 0xFF,
	},
	{
		.name = "firich",
		.features = FULL_SET | HAS_GLYPH_EEPROM | HAS_EASTERN_NATIONS,
		.quirks = QUIRK_SCROLLS_UP_LATE | QUIRK_NEVER_DARK,
		.pages = PAGES(firich_pages),
		.last_glyph = 0xFF,
	},
	{
		.name = "pte105",
		.features = HAS_PUNCTUATION | HAS_MARKS | HAS_EASTERN_NATIONS | HAS_PTE105_EXTRAS |
			    HAS_DIGITS_FOR_CURSOR,
		.quirks = QUIRK_MOVES_STOP_AT_EDGE | QUIRK_CAN_HOMES | QUIRK_NEVER_DARK |
			  QUIRK_ONE_MARK_AT_A_TIME,
		.pages = PAGES(pte105_pages),
	},
	{
		.name = "ld220",
		.features = FULL_SET | HAS_PUNCTUATION | HAS_MARKS,
		.pages = PAGES(ld220_pages),
		.glyph_format = "ld220",
		.glyph_slots = 9,
	},
	{
		.name = "iee",
		.features = FULL_SET | HAS_BUSY_CONTROL,
		.quirks = QUIRK_SCROLLS_LEFT_EARLY,
		.pages = PAGES(iee_pages),
		.glyph_slots = 4,
	},
	{.name = NULL},
};

const struct sim_set sim_epson = {
	.name = "epson",
	.tables =
		{
			{.commands = sim_epson_commands},
			{.commands = sim_shared_commands},
			{sim_cd5220_commands, HAS_SIBLING_SET},
			{sim_pte105_commands, HAS_PTE105_EXTRAS},
			{sim_foreign_commands, HAS_LENIENCE},
		},
	.text = sim_do_text,
	.select = &(const struct sim_command)SELECT_COMMAND,
	.select_swallows = true,
	.before = sim_cd5220_stop_marquee,
	.after = sim_epson_stop_clock,
	.glyph_format = "columns-bit6",
	.last_glyph = 0x7E,
	.models = models,
	.lenient =
		&(const struct sim_model){
			.features = HAS_EVERYTHING,
			.pages = PAGES(lenient_pages),
			.lettered_pages = PAGES(lettered_pages),
			.last_glyph = 0xFF,
		},
};
