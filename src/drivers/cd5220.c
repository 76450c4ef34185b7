// The CD5220 set. Its string mode (ESC Q) shuts out every other command, so only the marquee uses
// it.
#include "drivers/sets.h"

static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, ESC, 0x11);	// overwrite mode
	BUFFER_ADD(out, ESC, 'f', 'A'); // the U.S. national set
}

static void move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column) {
	(void)profile;
	BUFFER_ADD(out, ESC, 'l', (uint8_t)(column + 1), (uint8_t)(row + 1));
}

static SETTING_ENCODER(select_page) {
	BUFFER_ADD(out, ESC, 'c', (uint8_t)value);
}

static SETTING_ENCODER(set_brightness) {
	BUFFER_ADD(out, ESC, '*', (uint8_t)value);
}

static SETTING_ENCODER(show_cursor) {
	BUFFER_ADD(out, ESC, '_', cursor_parameter(profile, value));
}

static void start_marquee(struct buffer *out, const struct profile *profile,
			  const struct marquee *marquee, const uint8_t *codes) {
	(void)profile;
	BUFFER_ADD(out, ESC, 'Q', 'D');
	buffer_add(out, codes, marquee->length);
	BUFFER_ADD(out, CR);
}

static ACTION_ENCODER(store_screen) {
	BUFFER_ADD(out, ESC, 'S', (uint8_t)('0' + arguments->choice));
}

static ACTION_ENCODER(play_screens) {
	BUFFER_ADD(out, ESC, 'D', (uint8_t)arguments->screens, (uint8_t)('0' + arguments->choice));
}

// The text is in the codes of the first page.
static ACTION_ENCODER(store_power_on_message) {
	select_page(out, profile, profile->abilities.repertoire.pages[0].selector);
	BUFFER_ADD(out, CLR);
	buffer_add(out, arguments->data.data, arguments->data.length);
	BUFFER_ADD(out, ESC, 'S', '1');
}

// clang-format off
#define BASICS (CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_SCROLL)
#define PAGES PAGE('A', 437), PAGE('J', KATAKANA), PAGE('L', SLAVONIC), PAGE('R', RUSSIA)

static const struct model models[] = {
	{&driver_cd5220, "generic", .can = BASICS | CAN_PRINT,
	 .pages = {PAGE('A', 437)}, .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	// Bixolon's BCD-1000 user manual.
	{&driver_cd5220, "bixolon", .can = BASICS | CAN_PRINT,
	 .pages = {PAGE('A', 437)}, .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	// Partner Tech's manual for the CD5220 and CD6220.
	{&driver_cd5220, "partner", .can = BASICS | CAN_PRINT, .actions = STORED_GLYPHS,
	 .pages = {PAGES}, .marquee_max = 39, .reset_ms = CLONE_RESET_MS},
	// Firich's VFD manual, "Firich Command Set Table".
	{&driver_cd5220, "firich", .can = BASICS | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = STORED_GLYPHS | STORED_SCREENS | ACTION(POWER_ON_MESSAGE),
	 .pages = {PAGES}, .marquee_max = 20, .reset_ms = CLONE_RESET_MS},
	// "PTE105-VFD Customer Display User Manual".
	{&driver_cd5220, "pte105", .can = BASICS, PTE105,
	 .pages = {PAGES}, .marquee_max = 70, .reset_ms = CLONE_RESET_MS},
	// "VFD LD220 User Manual".
	{&driver_cd5220, "ld220", .can = BASICS | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .pages = {PAGES}, .marquee_max = 39, .reset_ms = CLONE_RESET_MS},
	{0},
};
// clang-format on

const struct driver driver_cd5220 = {
	.name = "cd5220",
	.models = models,
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.harm = HARM_SELECTS_PRINTER,
	// CR ends an unfinished string, and CLR leaves string mode, where ESC @ has no effect.
	.reset = BYTES("\x0d\x0c\x1b@"),
	.restate = restate,
	.set = {[SETTING_PAGE] = select_page,
		[SETTING_BRIGHTNESS] = set_brightness,
		[SETTING_CURSOR] = show_cursor,
		[SETTING_GLYPHS] = epson_use_glyphs},

	.move_to = move_to,
	.moves = {[MOVE_RIGHT] = BYTES("\x09"),
		  [MOVE_LEFT] = BYTES("\x08"),
		  [MOVE_DOWN] = BYTES("\x0a"),
		  [MOVE_UP] = BYTES("\x1b[A"),
		  [MOVE_HOME] = BYTES("\x0b"),
		  [MOVE_ROW_START] = BYTES("\x0d"),
		  [MOVE_ROW_END] = BYTES("\x1b[R"),
		  [MOVE_LAST_CELL] = BYTES("\x1b[K")},
	.wraps = true,
	.moves_wrap = true,
	.clear = BYTES("\x0c"),
	.clear_row = BYTES("\x18"),

	.glyph_format = GLYPH_FORMAT_COLUMNS_BIT6,
	.glyph_codes = RARE_CODES,
	.define_glyphs = epson_define_glyphs,
	.delete_glyph = epson_delete_glyph,

	.native_end = NATIVE_ENDS_ON_ANY_BYTE,
	.start_marquee = start_marquee,
	// CAN leaves string mode, and clears only one row. A unit that lost the CR of the marquee
	// would take CAN for more of its text, so a CR goes first.
	.stop_native = BYTES("\x0d\x18"),
	.deaf_until_stopped = true,

	.select_printer = BYTES("\x1b=\x01"),
	.select_display = BYTES("\x1b=\x02"),
	.selection_is_harmless = true,
	// Partner units take the digits too.
	.display_selectors = {BYTES("\x1b=\x02"), BYTES("\x1b=\x03"), BYTES("\x1b=2"),
			      BYTES("\x1b=3")},

	.actions = {[ACTION_STORE_SCREEN] = store_screen,
		    [ACTION_PLAY_SCREENS] = play_screens,
		    [ACTION_POWER_ON_MESSAGE] = store_power_on_message,
		    [ACTION_STORE_GLYPHS] = epson_store_glyphs,
		    [ACTION_RESTORE_GLYPHS] = epson_restore_glyphs,
		    [ACTION_SET_BAUD] = pte105_set_baud,
		    [ACTION_SET_COMMAND_SET] = pte105_set_command_set,
		    [ACTION_SET_NATIONAL_SET] = pte105_set_national_set,
		    [ACTION_SET_CODE_TABLE] = pte105_set_code_table},
};
