// IEE's own set. Its LF scrolls on the bottom line and its CLR does not home, so neither is used.
#include "drivers/sets.h"

enum {
	SHOW_VERSION = 0x02,
	READ_CELL = 0x04,
	BLINK_BEGIN = 0x06,
	BLINK_END = 0x07,
	CURSOR_OFF = 0x0e,
	CURSOR_ON = 0x0f,
	WRAP_MODE = 0x1a,
	BLINK_500_MS = 10,
};

static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, WRAP_MODE); // The default mode would scroll at the last cell.
	BUFFER_ADD(out, US, 'E', BLINK_500_MS);
}

static SETTING_ENCODER(show_cursor) {
	BUFFER_ADD(out, value ? CURSOR_ON : CURSOR_OFF);
}

static SETTING_ENCODER(blink_cells) {
	BUFFER_ADD(out, value ? BLINK_BEGIN : BLINK_END);
}

// Where Epson names the last code, IEE gives a count.
static void define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			  const struct shape *shapes, size_t count) {
	BUFFER_ADD(out, ESC, '&', 1, code, (uint8_t)count);
	for (size_t i = 0; i < count; i++) {
		glyph_format_pack(out, format, &shapes[i]);
	}
}

static ACTION_ENCODER(identify) {
	static const struct bytes questions[] = {
		[IDENTITY_TEXT] = BYTES("\x1b\x05I"),
		[IDENTITY_CAPACITY] = BYTES("\x01"),
		[IDENTITY_PRESENCE] = BYTES("\x1d\x05"),
		[IDENTITY_CURSOR] = BYTES("\x03"),
	};
	bytes_add(out, questions[arguments->choice]);
}

static ACTION_ENCODER(show_version) {
	BUFFER_ADD(out, SHOW_VERSION);
}

static ACTION_ENCODER(read_back) {
	epson_move_to(out, profile, 0, 0);
	for (unsigned cell = 0; cell < profile_cells(profile); cell++) {
		BUFFER_ADD(out, READ_CELL, '\t');
	}
}

// clang-format off
// Only IEE's own units speak this set, so both rows are from its "PDK-229U Installation & Operating
// Instructions".
#define PDK_229U \
	.can = CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_BLINK_CELLS | CAN_REVERSE | CAN_PRINT, \
	.actions = ACTION(SELF_TEST) | ACTION(IDENTIFY) | ACTION(SHOW_VERSION) | ACTION(READ_BACK), \
	.pages = {PAGE(5, 8859_1), PAGE(6, 8859_2)}, \
	.quirks = QUIRK_GLYPHS_IN_RAM, .glyph_slots = 8, .power_on_ms = IEE_POWER_ON_MS

static const struct model models[] = {
	{&driver_iee, "generic", PDK_229U},
	{&driver_iee, "iee", PDK_229U},
	{0},
};
// clang-format on

const struct driver driver_iee = {
	.name = "iee",
	.models = models,
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.harm = HARM_SELECTS_PRINTER,
	.needs_8_bits = true,
	.reset = BYTES("\x1b@\x14"), // ESC @ ends a self-test, and 14 is the reset.
	.restate = restate,
	.set = {[SETTING_PAGE] = epson_select_page,
		[SETTING_BRIGHTNESS] = epson_set_brightness,
		[SETTING_CURSOR] = show_cursor,
		[SETTING_REVERSE] = epson_set_reverse,
		[SETTING_CELL_BLINK] = blink_cells},

	.move_to = epson_move_to,
	.moves = {[MOVE_RIGHT] = BYTES("\x09"),
		  [MOVE_LEFT] = BYTES("\x08"),
		  [MOVE_HOME] = BYTES("\x16"),
		  [MOVE_ROW_START] = BYTES("\x0d")},
	.wraps = true,
	.clear = BYTES("\x0c\x16"),

	.glyph_format = GLYPH_FORMAT_IEE,
	// The manual gives the first slot as both F8 and FB, so those in doubt come last.
	.glyph_codes = "\xfb\xfc\xfd\xfe\xff\xfa\xf9\xf8",
	.define_glyphs = define_glyphs,

	.select_printer = BYTES("\x1b=\x01"),
	.select_display = BYTES("\x1b=\x02"),
	.selection_is_harmless = true,
	.display_selectors = {BYTES("\x1b=\x02")},

	.actions = {[ACTION_SELF_TEST] = epson_self_test,
		    [ACTION_IDENTIFY] = identify,
		    [ACTION_SHOW_VERSION] = show_version,
		    [ACTION_READ_BACK] = read_back},
};
