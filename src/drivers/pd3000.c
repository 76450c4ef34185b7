// The Logic Controls PD3000 set. BS erases, and units disagree on CR and LF: none is used as a
// move.
#include "drivers/sets.h"

#define GLYPH_PARAMETERS 6

enum {
	SELECT_PRINTER = 0x01,
	READ_CELL = 0x02,
	IBM_SELECT_PAGE = 0x02,
	DEFINE_GLYPH = 0x03,
	BRIGHTNESS = 0x04,
	MARQUEE = 0x05,
	POSITION = 0x10,
	OVERWRITE_MODE = 0x11,
	CURSOR_ON = 0x13,
	CURSOR_OFF = 0x14,
};

// The unit starts in vertical scroll mode, where the last cell would scroll the top line away.
// After a lost byte it may be waiting for the CR of a marquee, or for the rest of a glyph, and
// would swallow that command.
static void restate(struct buffer *out, const struct profile *profile) {
	size_t owed = profile->abilities.repertoire.glyph_slots > 0 ? GLYPH_PARAMETERS : 0;
	BUFFER_ADD(out, CR);
	for (size_t i = 0; i <= owed; i++) {
		BUFFER_ADD(out, OVERWRITE_MODE);
	}
}

// If the POSITION byte is lost, the cell's number acts as a command. A refresh mends what most
// would do, but not these.
static bool is_dangerous_alone(unsigned cell) {
	return cell == SELECT_PRINTER || cell == DEFINE_GLYPH || cell == MARQUEE || cell == ESC;
}

void pd3000_move_to(struct buffer *out, const struct profile *profile, unsigned row,
		    unsigned column) {
	unsigned cell = row * profile->abilities.columns + column;
	// The first cell of a row has no neighbour to be reached from.
	if (column == 0 || !is_dangerous_alone(cell)) {
		BUFFER_ADD(out, POSITION, (uint8_t)cell);
	}
}

SETTING_ENCODER(pd3000_show_cursor) {
	BUFFER_ADD(out, value ? CURSOR_ON : CURSOR_OFF);
}

static SETTING_ENCODER(set_brightness) {
	static const uint8_t levels[BRIGHTNESS_MAX] = {0x20, 0x40, 0x60, 0xff};
	BUFFER_ADD(out, BRIGHTNESS, levels[value - 1]);
}

// If only a command's last byte arrives and reads as DEFINE_GLYPH, it must not find a character to
// redefine: nothing but a reset would give that back.
static void disarm(struct buffer *out) {
	if (out->data[out->length - 1] == DEFINE_GLYPH) {
		BUFFER_ADD(out, OVERWRITE_MODE);
	}
}

static SETTING_ENCODER(select_page) {
	if (profile->model->quirks & QUIRK_IBM_PAGES) {
		BUFFER_ADD(out, IBM_SELECT_PAGE, (uint8_t)value);
	} else {
		BUFFER_ADD(out, ESC, '%', (uint8_t)value);
	}
	disarm(out);
}

static void define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			  const struct shape *shapes, size_t count) {
	for (size_t i = 0; i < count; i++) {
		BUFFER_ADD(out, DEFINE_GLYPH, (uint8_t)(code + i));
		glyph_format_pack(out, format, &shapes[i]);
		disarm(out);
	}
}

static void start_marquee(struct buffer *out, const struct profile *profile,
			  const struct marquee *marquee, const uint8_t *codes) {
	static const struct bytes starts[2][2] = {
		{BYTES("\x05"), BYTES("\x1b\x07")},
		{BYTES("\x1b\x06"), BYTES("\x1b\x0b")},
	};
	(void)profile;
	bytes_add(out, starts[marquee->row][marquee->rightward]);
	buffer_add(out, codes, marquee->length);
	BUFFER_ADD(out, CR);
}

static void start_clock(struct buffer *out, const struct profile *profile, unsigned hour,
			unsigned minute) {
	(void)profile;
	buffer_add_format(out, "\x1b\x1a%02u:%02u", (hour + 11) % 12 + 1, minute);
}

static ACTION_ENCODER(read_back) {
	for (unsigned cell = 0; cell < profile_cells(profile); cell++) {
		BUFFER_ADD(out, POSITION, (uint8_t)cell, READ_CELL);
	}
}

const struct driver driver_pd3000 = {
	.name = "pd3000",
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.needs_8_bits = true,
	.reset = BYTES("\x0d\x11\x11\x11\x11\x11\x1f"), // first what half a command may swallow
	.restate = restate,
	.set = {[SETTING_PAGE] = select_page,
		[SETTING_BRIGHTNESS] = set_brightness,
		[SETTING_CURSOR] = pd3000_show_cursor},

	.move_to = pd3000_move_to,
	.moves = {[MOVE_RIGHT] = BYTES("\x09")},
	.wraps = true,

	.glyph_format = GLYPH_FORMAT_PACKED_LSB,
	.glyph_codes = "\x7f~|^`{}\\_[]<>;\"@=&*+%$",
	.define_glyphs = define_glyphs,

	.native_end = NATIVE_ENDS_ON_ANY_BYTE,
	.start_marquee = start_marquee,
	.start_clock = start_clock,
	.stop_native = BYTES("\x11"),

	.select_printer = BYTES("\x01"),
	.select_display = BYTES("!#\x02"),
	.display_selectors = {BYTES("!#\x02")},

	.actions = {[ACTION_READ_BACK] = read_back},
};
