// The Wincor Nixdorf set, a small part of VT100. It has no reset, and text stops in the last column
// instead of wrapping. LF may scroll, so it is not used.
#include "drivers/sets.h"

// The CR completes any sequence that was left unfinished.
static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, CR);
}

static void move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column) {
	(void)profile;
	buffer_add_format(out, "\x1b[%u;%uH", row + 1, column + 1);
}

// One command selects both national sets and pages. The unit starts with the German set, and no
// manual says that choosing a page undoes that, so the U.S. set is chosen first.
static SETTING_ENCODER(select_page) {
	BUFFER_ADD(out, ESC, 'R', 0);
	if (value != 0) {
		BUFFER_ADD(out, ESC, 'R', (uint8_t)value);
	}
}

// clang-format off
#define BASICS .can = CAN_SELECT_PAGE, .quirks = QUIRK_CLEAR_ROW_RETURNS
#define PAGES PAGE(0x34, 858), PAGE(0x30, 437), PAGE(0x31, 850), PAGE(0x32, 852), PAGE(0x33, 857), \
	      PAGE(0x35, 866), PAGE(0x36, 737), PAGE(0x63, KATAKANA), PAGE(0x37, 862)

// The source is Wincor Nixdorf's BA66 USB manual, with its appendix on the BA6x character sets.
// Nothing says which pages old serial firmware has, so `generic` has none.
static const struct model models[] = {
	{&driver_wincor, "generic", BASICS},
	{&driver_wincor, "ba63", BASICS, .pages = {PAGES}},
	{&driver_wincor, "ba66", BASICS, .pages = {PAGES}, .rows = 4},
	{0},
};
// clang-format on

const struct driver driver_wincor = {
	.name = "wincor",
	.models = models,
	.max_columns = 20,
	.max_rows = 4,
	.parity = 'O',
	.reset = BYTES("\r\x1b[2J"),
	.restate = restate,
	.set = {[SETTING_PAGE] = select_page},

	.move_to = move_to,
	.moves = {[MOVE_LEFT] = BYTES("\x08"),
		  [MOVE_HOME] = BYTES("\x1b[H"),
		  [MOVE_ROW_START] = BYTES("\r")},
	.clear = BYTES("\x1b[2J\x1b[H"),
	.clear_row = BYTES("\r\x1b[0K"),

	.why_no_printer = "it has no select command",
};
