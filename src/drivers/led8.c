// The LED8 set, for eight 7-segment digits and four lamps. A number is one command, which the unit
// shows only when it is whole.
#include "drivers/sets.h"

#define DIGITS 8
#define LAMPS 4

// A bare CR would show whatever part of a number the unit has received, which is a false amount.
// This spoils that part first, and otherwise shows a dash until the next command.
#define ABANDON_NUMBER "\x1bQA-\r"

// The frame of a numeric display is blank up to its amount.
static void write_screen(struct buffer *out, const struct profile *profile, const uint8_t *codes) {
	size_t end = profile_cells(profile), start = end;
	while (start > 0 && codes[start - 1] != ' ') {
		start--;
	}
	if (start == end) {
		BUFFER_ADD(out, CLR);
		return;
	}
	BUFFER_ADD(out, ESC, 'Q', 'A');
	buffer_add(out, codes + start, end - start);
	BUFFER_ADD(out, CR);
}

// The command for one lamp or none is the better known, so it is used where it will do.
static void set_lamps(struct buffer *out, uint64_t lit) {
	if (__builtin_popcountll(lit) <= 1) {
		BUFFER_ADD(out, ESC, 's', (uint8_t)('0' + __builtin_ffsll((long long)lit)));
		return;
	}
	BUFFER_ADD(out, STX, 'L');
	for (unsigned lamp = 0; lamp < LAMPS; lamp++) {
		BUFFER_ADD(out, lit >> lamp & 1 ? '1' : '0');
	}
}

static const struct model models[] = {
	// The maker's sheet "LED8 custom display command".
	{&driver_led8, "generic", .can = CAN_MARK},
	{0},
};

const struct driver driver_led8 = {
	.name = "led8",
	.models = models,
	// This is the size of the screen that tills write to.
	.max_columns = 20,
	.max_rows = 2,
	.has_one_size = true,
	.digits = DIGITS,
	.lamps = LAMPS,
	.baud = 2400,
	.needs_whole_steps = true,
	.hides_plain_text = true,
	.harm = HARM_CHANGES_MODES,
	.reset = BYTES(ABANDON_NUMBER "\x1b@"),

	.write_screen = write_screen,
	.abandon_number = BYTES(ABANDON_NUMBER),
	.set_all_marks = set_lamps,

	.why_no_printer = "it has no select command",
};
