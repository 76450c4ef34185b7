// Epson's DM-D set, ESC/POS for displays.
#include <string.h>

#include "drivers/sets.h"

#define BLINK_UNIT_MS 50
#define BLINK_SLOWEST 0xfe // The next value, FF, turns the glass off.
#define MACRO_INTERVAL_UNIT_MS 20
#define MACRO_PAUSE_UNIT_MS 50

static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, US, 0x01);    // overwrite mode
	BUFFER_ADD(out, ESC, 'R', 0); // the U.S. national set
}

void epson_move_to(struct buffer *out, const struct profile *profile, unsigned row,
		   unsigned column) {
	(void)profile;
	BUFFER_ADD(out, US, '$', (uint8_t)(column + 1), (uint8_t)(row + 1));
}

SETTING_ENCODER(epson_select_page) {
	BUFFER_ADD(out, ESC, 't', (uint8_t)value);
}

SETTING_ENCODER(epson_set_brightness) {
	BUFFER_ADD(out, US, 'X', (uint8_t)value);
}

SETTING_ENCODER(epson_set_reverse) {
	BUFFER_ADD(out, US, 'r', (uint8_t)value);
}

SETTING_ENCODER(epson_use_glyphs) {
	BUFFER_ADD(out, ESC, '%', (uint8_t)value);
}

static SETTING_ENCODER(show_cursor) {
	BUFFER_ADD(out, US, 'C', cursor_parameter(profile, value));
}

static uint8_t in_units(unsigned ms, unsigned unit, unsigned most) {
	return (uint8_t)MIN((ms + unit / 2) / unit, most);
}

static SETTING_ENCODER(blink) {
	BUFFER_ADD(out, US, 'E', in_units(value, BLINK_UNIT_MS, BLINK_SLOWEST));
}

static void set_mark(struct buffer *out, unsigned column, bool lit) {
	BUFFER_ADD(out, US, '#', lit, (uint8_t)(column + 1));
}

void epson_define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			 const struct shape *shapes, size_t count) {
	if (format == GLYPH_FORMAT_POSIFLEX) {
		for (size_t i = 0; i < count; i++) {
			BUFFER_ADD(out, ESC, '&', (uint8_t)(code + i));
			glyph_format_pack(out, format, &shapes[i]);
		}
		return;
	}
	BUFFER_ADD(out, ESC, '&', 1, code, (uint8_t)(code + count - 1));
	for (size_t i = 0; i < count; i++) {
		if (format != GLYPH_FORMAT_LD220) {
			BUFFER_ADD(out, SHAPE_WIDTH);
		}
		glyph_format_pack(out, format, &shapes[i]);
	}
}

void epson_delete_glyph(struct buffer *out, uint8_t code) {
	BUFFER_ADD(out, ESC, '?', code);
}

static void start_clock(struct buffer *out, const struct profile *profile, unsigned hour,
			unsigned minute) {
	(void)profile;
	BUFFER_ADD(out, US, 'T', (uint8_t)hour, (uint8_t)minute);
}

ACTION_ENCODER(epson_self_test) {
	BUFFER_ADD(out, US, '@');
}

ACTION_ENCODER(epson_store_glyphs) {
	BUFFER_ADD(out, ESC, 's', 1);
}

// It also writes the codes that poled uses for glyphs, so that the person sees what was restored.
ACTION_ENCODER(epson_restore_glyphs) {
	BUFFER_ADD(out, ESC, 'd', 1, ESC, '%', 1, CLR);
	buffer_add(out, RARE_CODES, MIN(strlen(RARE_CODES), profile->abilities.columns));
}

static ACTION_ENCODER(define_macro) {
	BUFFER_ADD(out, US, ':');
	buffer_add(out, arguments->data.data, arguments->data.length);
	BUFFER_ADD(out, US, ':');
}

// The macro is defined again first, because a reset may have erased it.
static ACTION_ENCODER(run_macro) {
	if (arguments->data.length > 0) {
		define_macro(out, profile, arguments);
	}
	const struct model *model = profile->model;
	unsigned interval_unit =
		model->macro_interval_ms ? model->macro_interval_ms : MACRO_INTERVAL_UNIT_MS;
	unsigned pause_unit = model->macro_pause_ms ? model->macro_pause_ms : MACRO_PAUSE_UNIT_MS;
	BUFFER_ADD(out, US, '^', in_units(arguments->interval_ms, interval_unit, UINT8_MAX),
		   in_units(arguments->pause_ms, pause_unit, UINT8_MAX));
}

// clang-format off
#define BASICS (CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_BLINK_SCREEN)
#define FULL_SET (BASICS | CAN_REVERSE | CAN_SHOW_CLOCK)
#define ACTIONS (ACTION(SELF_TEST) | ACTION(DEFINE_MACRO) | ACTION(RUN_MACRO))
#define PAGES PAGE(0, 437), PAGE(1, KATAKANA), PAGE(3, 860), PAGE(4, 863), PAGE(5, 865)

static const struct model models[] = {
	{&driver_epson, "generic", .can = BASICS | CAN_PRINT,
	 .pages = {PAGE(0, 437)}, .reset_ms = CLONE_RESET_MS},
	// Epson's own unit. Epson's ESC/POS reference for customer displays describes the set.
	{&driver_epson, "dm-d110", .can = FULL_SET | CAN_PRINT, .actions = ACTIONS,
	 .quirks = QUIRK_MIXES_PAGES | QUIRK_GLYPHS_IN_RAM | QUIRK_CLEAR_ROW_RETURNS,
	 .pages = {PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(17, 866), PAGE(18, 852), PAGE(2, 850)},
	 .glyph_slots = GLYPH_SLOTS_MAX},
	// Bixolon's BCD-1000 user manual. The pages are from the WebSerialCustomerDisplay library.
	{&driver_epson, "bixolon", .can = FULL_SET | CAN_PRINT, .actions = ACTIONS,
	 .pages = {PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(17, 866), PAGE(18, 852),
		   PAGE(2, 850), PAGE(14, 1250), PAGE(15, 1251), PAGE(25, 1254), PAGE(26, 1257),
		   PAGE(28, 775), PAGE(29, 737), PAGE(30, 1253), PAGE(31, 857), PAGE(36, 855),
		   PAGE(21, 862), PAGE(33, 1255), PAGE(27, 864)}},
	// Partner Tech's manual for the CD5220 and CD6220.
	{&driver_epson, "partner", .can = FULL_SET | CAN_PRINT, .actions = ACTIONS,
	 .pages = {PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(2, 850), PAGE(6, SLAVONIC),
		   PAGE(7, RUSSIA)},
	 .reset_ms = CLONE_RESET_MS},
	// Firich's VFD manual.
	{&driver_epson, "firich", .can = FULL_SET | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = ACTIONS | STORED_GLYPHS,
	 .pages = {PAGES, PAGE(2, 858), PAGE(6, RUSSIA), PAGE(7, SLAVONIC)},
	 .reset_ms = CLONE_RESET_MS},
	// "PTE105-VFD Customer Display User Manual".
	{&driver_epson, "pte105", .can = BASICS | CAN_MARK, PTE105,
	 .pages = {PAGES, PAGE(6, SLAVONIC), PAGE(7, RUSSIA)}, .reset_ms = CLONE_RESET_MS},
	// "VFD LD220 User Manual", section 4.1.2.
	{&driver_epson, "ld220", .can = FULL_SET | CAN_MARK | CAN_PRINT, .actions = ACTIONS,
	 .quirks = QUIRK_GLYPHS_IN_RAM,
	 .pages = {PAGE(0, 437), PAGE(1, 863), PAGE(2, KATAKANA)},
	 .glyph_slots = 6, .glyph_format = GLYPH_FORMAT_LD220,
	 .reset_ms = CLONE_RESET_MS, .macro_interval_ms = 50},
	// IEE, "PDK-229U Installation & Operating Instructions", the Epson mode.
	{&driver_epson, "iee", .can = FULL_SET, .actions = ACTIONS,
	 .quirks = QUIRK_GLYPHS_IN_RAM | QUIRK_CLEAR_ROW_RETURNS,
	 .glyph_slots = 4, .power_on_ms = IEE_POWER_ON_MS, .macro_pause_ms = 5},
	// Posiflex, "PD26xx/23xx/28xx Command Detail Manual". The glyphs are from two people's drivers.
	{&driver_epson, "posiflex", .can = BASICS, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .pages = {PAGES, PAGE(19, 858), PAGE(2, 850), PAGE(6, RUSSIA), PAGE(254, 1257), PAGE(255, 1253)},
	 .glyph_slots = 2, .glyph_format = GLYPH_FORMAT_POSIFLEX, .glyph_ms = 50,
	 .reset_ms = CLONE_RESET_MS},
	// The OCD-100, OCD-150 and OCD-300. No manual was found, so this is from the escpos-php library.
	{&driver_epson, "aures", .can = BASICS,
	 .pages = {PAGES, PAGE(19, 858), PAGE(16, 1252), PAGE(11, 866), PAGE(9, 852), PAGE(2, 850),
		   PAGE(12, 1251), PAGE(13, 1254), PAGE(15, 1257), PAGE(17, 1253),
		   PAGE(10, 862), PAGE(14, 1255)},
	 .reset_ms = CLONE_RESET_MS},
	// From the WebSerialCustomerDisplay library, which enables it with what is Epson's printer code.
	{&driver_epson, "digipos", .can = BASICS, .select_display = "\x1b=\x01",
	 .pages = {PAGES, PAGE(19, 858), PAGE(2, 850), PAGE(26, 1257)}, .reset_ms = CLONE_RESET_MS},
	{0},
};
// clang-format on

const struct driver driver_epson = {
	.name = "epson",
	.models = models,
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.harm = HARM_SELECTS_PRINTER,
	.reset = BYTES("\x1b@"),
	.restate = restate,
	.set = {[SETTING_PAGE] = epson_select_page,
		[SETTING_BRIGHTNESS] = epson_set_brightness,
		[SETTING_CURSOR] = show_cursor,
		[SETTING_BLINK] = blink,
		[SETTING_REVERSE] = epson_set_reverse,
		[SETTING_GLYPHS] = epson_use_glyphs},

	.move_to = epson_move_to,
	.moves = {[MOVE_RIGHT] = BYTES("\x09"),
		  [MOVE_LEFT] = BYTES("\x08"),
		  [MOVE_DOWN] = BYTES("\x0a"),
		  [MOVE_UP] = BYTES("\x1f\x0a"),
		  [MOVE_HOME] = BYTES("\x0b"),
		  [MOVE_ROW_START] = BYTES("\x0d"),
		  [MOVE_ROW_END] = BYTES("\x1f\x0d"),
		  [MOVE_LAST_CELL] = BYTES("\x1f\x42")},
	.wraps = true,
	.moves_wrap = true,
	.clear = BYTES("\x0c"),
	.clear_row = BYTES("\x18"),
	.with_point = BYTES("\x1f."),
	.with_comma = BYTES("\x1f,"),
	.set_mark = set_mark,

	.glyph_format = GLYPH_FORMAT_COLUMNS_BIT6,
	.glyph_codes = RARE_CODES,
	.define_glyphs = epson_define_glyphs,
	.delete_glyph = epson_delete_glyph,

	.native_end = NATIVE_ENDS_ON_CURSOR,
	.start_clock = start_clock,
	.stop_native = BYTES("\x1f\x42"),

	.select_printer = BYTES("\x1b=\x01"),
	.select_display = BYTES("\x1b=\x02"),
	.selection_is_harmless = true,
	// Partner units take the digits too.
	.display_selectors = {BYTES("\x1b=\x02"), BYTES("\x1b=\x03"), BYTES("\x1b=2"),
			      BYTES("\x1b=3")},

	.actions = {[ACTION_SELF_TEST] = epson_self_test,
		    [ACTION_STORE_GLYPHS] = epson_store_glyphs,
		    [ACTION_RESTORE_GLYPHS] = epson_restore_glyphs,
		    [ACTION_DEFINE_MACRO] = define_macro,
		    [ACTION_RUN_MACRO] = run_macro,
		    [ACTION_SET_BAUD] = pte105_set_baud,
		    [ACTION_SET_COMMAND_SET] = pte105_set_command_set,
		    [ACTION_SET_NATIONAL_SET] = pte105_set_national_set,
		    [ACTION_SET_CODE_TABLE] = pte105_set_code_table},
};
