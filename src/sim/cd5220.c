// CD5220, as Partner Tech and Firich define it.
#include "sim/cd5220.h"

#include <string.h>

#include "sim/actions.h"
#include "sim/charset.h"
#include "sim/epson.h"
#include "sim/pages.h"

// In the order of Epson's numbers.
static const char nation_letters[] = "AFGUDWISJNELR";

void sim_cd5220_stop_marquee(struct sim *sim) {
	if (sim->glass.marquees[0].running) {
		sim_terminal_erase(sim, sim_terminal_row(sim, 0));
		sim_terminal_place(sim, 0, 0);
	}
}

// Some clones obey every command in string mode, and tills rely on it.
static enum sim_verdict in_string_mode(struct sim *sim, const struct sim_call *call,
				       sim_handler *write) {
	if ((call->count == 0 && !sim->lenient) || write(sim, call) != SIM_COMMAND) {
		return SIM_UNDEFINED;
	}
	sim->state.string_mode = !sim->lenient;
	// CAN clears the row that was written last.
	sim_terminal_place(sim, call->value, 0);
	return SIM_COMMAND;
}

static enum sim_verdict write_string(struct sim *sim, const struct sim_call *call) {
	return in_string_mode(sim, call, sim_do_row);
}

static enum sim_verdict scroll_string(struct sim *sim, const struct sim_call *call) {
	return in_string_mode(sim, call, sim_do_marquee);
}

static enum sim_verdict select_nation(struct sim *sim, const struct sim_call *call) {
	const char *letter = call->args[0] ? strchr(nation_letters, call->args[0]) : NULL;
	return letter ? sim_charset_select_nation(sim, (unsigned)(letter - nation_letters))
		      : SIM_UNDEFINED;
}

static enum sim_verdict select_page(struct sim *sim, const struct sim_call *call) {
	return sim_charset_select_page(sim, sim->model->lettered_pages, call->args[0]);
}

static size_t measure_window(const struct sim *sim, const uint8_t *args, size_t count) {
	return count >= 1 && sim_number(sim, args[0], HAS_LENIENCE) == 1 ? 4 : 1;
}

static enum sim_verdict set_window(struct sim *sim, const struct sim_call *call) {
	const uint8_t *args = call->args;
	if (call->count == 1) {
		if (sim_number(sim, args[0], HAS_LENIENCE) != 0) {
			return SIM_UNDEFINED;
		}
		sim->state.windows[0] = (struct sim_window){0};
		return SIM_COMMAND;
	}
	struct sim_area area = {args[1] - 1u, args[3] - 1u, args[2] - 1u, args[3] - 1u};
	if (area.left > area.right || area.right >= sim->glass.columns ||
	    area.top >= sim->glass.rows) {
		return SIM_UNDEFINED;
	}
	sim->state.windows[0] =
		(struct sim_window){.defined = true, .horizontal_only = true, .area = area};
	return SIM_COMMAND;
}

const struct sim_command sim_cd5220_commands[] = {
	{CODE(ESC "\x11"), "overwrite mode", sim_do_mode, .value = MODE_OVERWRITE},
	{CODE(ESC "\x12"), "vertical scroll mode", sim_do_mode, .value = MODE_VERTICAL},
	{CODE(ESC "\x13"), "horizontal scroll mode", sim_do_mode, .value = MODE_HORIZONTAL},
	{CODE(ESC "QA"), "top row", write_string, 0, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "QB"), "bottom row", write_string, 1, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "QD"), "marquee", scroll_string, TEXT_TO_CR, .in_string_mode = true},
	{CODE(ESC "[A"), "cursor up", sim_do_move, .value = MOVE_UP},
	{CODE(ESC "[B"), "cursor down", sim_do_move, .value = MOVE_DOWN},
	{CODE(ESC "[C"), "cursor right", sim_do_move, .value = MOVE_RIGHT},
	{CODE(ESC "[D"), "cursor left", sim_do_move, .value = MOVE_LEFT},
	{CODE(ESC "[H"), "cursor home", sim_do_move, .value = MOVE_HOME},
	{CODE(ESC "[L"), "cursor to row start", sim_do_move, .value = MOVE_ROW_START},
	{CODE(ESC "[R"), "cursor to row end", sim_do_move, .value = MOVE_ROW_END},
	{CODE(ESC "[K"), "cursor to last cell", sim_do_move, .value = MOVE_LAST_CELL},
	{CODE(ESC "l"), "move to", sim_do_place, .args = 2},
	{CODE(ESC "_"), "show cursor", sim_do_cursor, .args = 1},
	{CODE(ESC "*"), "brightness", sim_do_brightness, .args = 1},
	{CODE(ESC "f"), "national set", select_nation, .args = 1, .textual = true},
	{CODE(ESC "c"), "page", select_page, .args = 1, .textual = true},
	{CODE(ESC "W"), "window", set_window, .measure = measure_window, .needs = HAS_WINDOWS},
	{CODE(ESC "S"), "store demo layer", sim_do_store_layer, .args = 1, .textual = true,
	 .needs = HAS_DEMO},
	{CODE(ESC "D"), "play demo", sim_do_play_layers, .args = 2, .needs = HAS_DEMO},
	{.name = NULL},
};

static const struct page generic_pages[] = {{'A', CODEPAGE_437}};
static const struct page clone_pages[] = {LETTERED_PAGES};
static const struct page partner_pages[] = {PARTNER_LETTERED_PAGES};
static const struct page bixolon_pages[] = {BIXOLON_PAGES};

static const struct sim_model models[] = {
	{
		.name = "generic",
		.features = HAS_EASTERN_NATIONS,
		.lettered_pages = PAGES(generic_pages),
		.marquee_limit = 20,
	},
	{
		.name = "partner",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_GLYPH_EEPROM |
			    HAS_DIGITS_FOR_SELECT,
		.lettered_pages = PAGES(partner_pages),
		.last_glyph = 0xFF,
		.marquee_limit = 39,
	},
	{
		.name = "firich",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_GLYPH_EEPROM |
			    HAS_DEMO,
		.quirks = QUIRK_SCROLLS_UP_LATE,
		.lettered_pages = PAGES(clone_pages),
		.last_glyph = 0xFF,
		.marquee_limit = 20,
	},
	{
		.name = "pte105",
		.features = HAS_EASTERN_NATIONS | HAS_PTE105_EXTRAS | HAS_DIGITS_FOR_CURSOR,
		.quirks = QUIRK_MOVES_STOP_AT_EDGE | QUIRK_CAN_HOMES,
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 70,
	},
	{
		.name = "ld220",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS,
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 39,
	},
	{
		.name = "bixolon",
		.features = HAS_EASTERN_NATIONS | HAS_WINDOWS | HAS_GLYPHS | HAS_SIBLING_SET |
			    HAS_REVERSE | HAS_MACROS | HAS_CLOCK | HAS_SELF_TEST,
		.pages = PAGES(bixolon_pages),
		.lettered_pages = PAGES(clone_pages),
		.marquee_limit = 20,
	},
	{.name = NULL},
};

const struct sim_set sim_cd5220 = {
	.name = "cd5220",
	.tables =
		{
			{.commands = sim_cd5220_commands},
			{.commands = sim_shared_commands},
			{sim_epson_commands, HAS_SIBLING_SET},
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
			.pages = PAGES(bixolon_pages),
			.lettered_pages = PAGES(partner_pages),
			.last_glyph = 0xFF,
		},
};
