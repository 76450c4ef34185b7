// The set of NCR's 5972, 5976 and 5977. Every byte but ESC is a character. Its reset is not used,
// because no manual says how long it takes.
#include "drivers/sets.h"

enum {
	GLASS_ON = 0x05,
	CURSOR_ON = 0x07,
	CURSOR_OFF = 0x08,
	NO_SCREEN_SAVER = 0x0c,
	BLINK_BEGIN = 0x0d,
	BLINK_END = 0x0e,
	POSITION = 0x13,
	BRIGHTNESS = 0x17,
};

// The unit starts dark, and goes dark again after five idle minutes. GLASS_ON is sent twice,
// because a command that was left unfinished would swallow the first.
static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, ESC, GLASS_ON, ESC, GLASS_ON, ESC, NO_SCREEN_SAVER);
}

static void move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column) {
	BUFFER_ADD(out, ESC, POSITION, (uint8_t)(row * profile->abilities.columns + column));
}

// Each page has a command of its own.
static SETTING_ENCODER(select_page) {
	BUFFER_ADD(out, ESC, (uint8_t)value);
}

// The unit has five steps of 20 %.
static SETTING_ENCODER(set_brightness) {
	static const uint8_t steps[BRIGHTNESS_MAX] = {1, 2, 3, 5};
	BUFFER_ADD(out, ESC, BRIGHTNESS, steps[value - 1]);
}

static SETTING_ENCODER(show_cursor) {
	BUFFER_ADD(out, ESC, value ? CURSOR_ON : CURSOR_OFF);
}

static SETTING_ENCODER(blink_cells) {
	BUFFER_ADD(out, ESC, value ? BLINK_BEGIN : BLINK_END);
}

// clang-format off
static const struct model models[] = {
	// NCR's user guides for the 5972, the RealPOS 5976 and the RealPOS 5977.
	{&driver_ncr, "generic", .can = CAN_SELECT_PAGE | CAN_DIM | CAN_SHOW_CURSOR | CAN_BLINK_CELLS,
	 .quirks = QUIRK_MIXES_PAGES,
	 .pages = {PAGE(0x20, 858), PAGE(0x21, KATAKANA), PAGE(0x22, 866)}},
	{0},
};
// clang-format on

const struct driver driver_ncr = {
	.name = "ncr",
	.models = models,
	.max_columns = 20,
	.max_rows = 2,
	.has_one_size = true,
	.needs_whole_steps = true, // The 5977 soon forgets an ESC that nothing follows.
	.hides_plain_text = true,
	.harm = HARM_CHANGES_MODES,
	// ESC 02 clears. The command before it completes one that was left unfinished.
	.reset = BYTES("\x1b\x0c\x1b\x02"),
	.restate = restate,
	.set = {[SETTING_PAGE] = select_page,
		[SETTING_BRIGHTNESS] = set_brightness,
		[SETTING_CURSOR] = show_cursor,
		[SETTING_CELL_BLINK] = blink_cells},

	.move_to = move_to,
	.moves = {[MOVE_DOWN] = BYTES("\x1b\x12")},
	.wraps = true,
	.moves_wrap = true,
	.clear = BYTES("\x1b\x02"),

	.why_no_printer = "it has no select command",
};
