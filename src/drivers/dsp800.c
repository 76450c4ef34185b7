// The DSP800 set: EOT SOH, a letter, parameters, ETB. Anything else is shown.
#include "drivers/sets.h"

#define OPEN EOT, 0x01
#define CLOSE 0x17
#define FIRST_CELL '1'

static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, OPEN, 'I', '0', CLOSE); // the U.S. national set
}

static void move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column) {
	unsigned cell = row * profile->abilities.columns + column;
	BUFFER_ADD(out, OPEN, 'P', (uint8_t)(FIRST_CELL + cell), CLOSE);
}

static SETTING_ENCODER(set_brightness) {
	BUFFER_ADD(out, OPEN, 'A', (uint8_t)('0' + value), CLOSE);
}

static void define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			  const struct shape *shapes, size_t count) {
	for (size_t i = 0; i < count; i++) {
		BUFFER_ADD(out, OPEN, '&', (uint8_t)(code + i));
		glyph_format_pack(out, format, &shapes[i]);
		BUFFER_ADD(out, CLOSE);
	}
}

static void delete_glyph(struct buffer *out, uint8_t code) {
	BUFFER_ADD(out, OPEN, '?', code, CLOSE);
}

static ACTION_ENCODER(self_test) {
	BUFFER_ADD(out, OPEN, '@', CLOSE);
}

static ACTION_ENCODER(store_screen) {
	BUFFER_ADD(out, OPEN, 'S', (uint8_t)('0' + arguments->choice), CLOSE);
}

static ACTION_ENCODER(play_screens) {
	BUFFER_ADD(out, OPEN, 'D', (uint8_t)arguments->screens, (uint8_t)('0' + arguments->choice),
		   CLOSE);
}

// clang-format off
static const struct model models[] = {
	{&driver_dsp800, "generic", .can = CAN_DIM | CAN_PRINT, .reset_ms = CLONE_RESET_MS},
	// Partner Tech's manual for the CD5220 and CD6220.
	{&driver_dsp800, "partner", .can = CAN_DIM | CAN_PRINT, .actions = ACTION(SELF_TEST),
	 .reset_ms = CLONE_RESET_MS},
	// Firich's VFD manual.
	{&driver_dsp800, "firich", .can = CAN_DIM | CAN_PRINT, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = ACTION(SELF_TEST) | STORED_SCREENS, .reset_ms = CLONE_RESET_MS},
	// "VFD LD220 User Manual".
	{&driver_dsp800, "ld220", .can = CAN_DIM | CAN_PRINT, .reset_ms = CLONE_RESET_MS},
	{0},
};
// clang-format on

// The set has a blink command, but no manual gives its unit, so the daemon blinks instead.
const struct driver driver_dsp800 = {
	.name = "dsp800",
	.models = models,
	.max_columns = 20,
	.max_rows = 2,
	.harm = HARM_SELECTS_PRINTER,
	.has_one_size = true,
	.reset = BYTES("\x04\x01%\x17"),
	.restate = restate,
	.set = {[SETTING_BRIGHTNESS] = set_brightness},

	.move_to = move_to,
	.clear = BYTES("\x04\x01\x43\x31\x58\x17"),

	.glyph_format = GLYPH_FORMAT_COLUMNS_BIT6,
	// Without the underscore, which the daemon draws as the cursor.
	.glyph_codes = "~|^`{}\\[]<>;\"@=!&*+#%$",
	.define_glyphs = define_glyphs,
	.delete_glyph = delete_glyph,

	.select_printer = BYTES("\x04\x01=1\x17"),
	.select_display = BYTES("\x04\x01=2\x17"),
	.selection_is_harmless = true,
	.display_selectors = {BYTES("\x04\x01=2\x17"), BYTES("\x04\x01=\x02\x17")},

	.actions = {[ACTION_SELF_TEST] = self_test,
		    [ACTION_STORE_SCREEN] = store_screen,
		    [ACTION_PLAY_SCREENS] = play_screens},
};
