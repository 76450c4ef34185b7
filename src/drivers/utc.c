// UTC's standard and enhanced modes. The command that switches between them means "pass through"
// on another family of units, so they are two sets here and poled never switches. The models of
// both are from Partner Tech's manual for the CD5220 and CD6220, and the "VFD LD220 User Manual".
#include "drivers/sets.h"

#define NO_PRINTER "its units disagree on how the printer is selected"

static void restate(struct buffer *out, const struct profile *profile) {
	(void)profile;
	BUFFER_ADD(out, 0x11); // overwrite mode
}

static const struct model standard_models[] = {
	{&driver_utc, "generic", .can = CAN_SHOW_CURSOR},
	{&driver_utc, "partner", .can = CAN_SHOW_CURSOR},
	{&driver_utc, "ld220", .can = CAN_SHOW_CURSOR},
	{0},
};

const struct driver driver_utc = {
	.name = "utc",
	.models = standard_models,
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.harm = HARM_CHANGES_MODES,
	// 1F is the reset. The byte before it completes a move that was left unfinished.
	.reset = BYTES("\x11\x1f"),
	.restate = restate,
	.set = {[SETTING_CURSOR] = pd3000_show_cursor},

	.move_to = pd3000_move_to,
	.moves = {[MOVE_RIGHT] = BYTES("\x09")},
	.wraps = true,

	.why_no_printer = NO_PRINTER,
};

static void command(struct buffer *out, uint8_t function, const uint8_t *data, size_t length) {
	BUFFER_ADD(out, ESC, 'u', function);
	buffer_add(out, data, length);
	BUFFER_ADD(out, CR);
}

static void write_row(struct buffer *out, const struct profile *profile, unsigned row,
		      const uint8_t *codes) {
	command(out, row == 0 ? 'A' : 'B', codes, profile->abilities.columns);
}

static void start_marquee(struct buffer *out, const struct profile *profile,
			  const struct marquee *marquee, const uint8_t *codes) {
	(void)profile;
	command(out, marquee->once ? 'F' : 'D', codes, marquee->length);
}

static void start_clock(struct buffer *out, const struct profile *profile, unsigned hour,
			unsigned minute) {
	(void)profile;
	buffer_add_format(out, "\x1buE%02u:%02u\r", hour, minute);
}

static const struct model enhanced_models[] = {
	{&driver_utc_enhanced, "generic", .can = ROW_SET, .marquee_max = 20},
	{&driver_utc_enhanced, "partner", .can = ROW_SET, .marquee_max = 40},
	{&driver_utc_enhanced, "ld220", .can = ROW_SET, .marquee_max = 45},
	{0},
};

// ESC u I writes both rows on some units and selects a font on others, so it is not used.
const struct driver driver_utc_enhanced = {
	.name = "utc-enhanced",
	.models = enhanced_models,
	.max_columns = 20,
	.max_rows = 2,
	.hides_plain_text = true,
	.reset = BYTES("\x1buA\r"), // An empty row, whose CR also ends an unfinished command.

	.write_row = write_row,

	.native_end = NATIVE_ENDS_ON_ROW_WRITE,
	.start_marquee = start_marquee,
	.start_clock = start_clock,

	.why_no_printer = NO_PRINTER,
};
