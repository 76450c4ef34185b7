// The Logic Controls PD3000 set. BS erases, and units disagree on CR and LF, so none of the three
// is used to move the cursor.
#include "drivers/sets.h"

#define GLYPH_PARAMETERS (1 + GLYPH_BYTES)
#define IBM_GLYPH_PARAMETERS (1 + SHAPE_HEIGHT + 1)
#define IBM_LEFT_DOT_BIT 3

enum {
	EMULATION = 0x00,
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
// After a lost byte it may be waiting for the CR of a marquee, or for the rest of a glyph. So a CR
// goes first, and the mode command is repeated until one of them must get through.
static void restate(struct buffer *out, const struct profile *profile) {
	bool is_ibm = profile->model->quirks & QUIRK_IBM_MODE;
	size_t parameters = is_ibm ? IBM_GLYPH_PARAMETERS : GLYPH_PARAMETERS;
	size_t swallowed = profile->abilities.repertoire.glyph_slots > 0 ? parameters : 0;
	BUFFER_ADD(out, CR);
	for (size_t i = 0; i <= swallowed; i++) {
		BUFFER_ADD(out, OVERWRITE_MODE);
	}
	// A reset or a power cut takes the unit back to Logic Controls mode.
	if (is_ibm) {
		BUFFER_ADD(out, EMULATION, 0x01, OVERWRITE_MODE);
	}
}

// If the POSITION byte is lost, the unit takes the cell's number for a command. A refresh undoes
// most of those commands, but not these.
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

// If only a command's last byte arrives, and it equals DEFINE_GLYPH, the unit would redefine the
// character that follows, until the next reset. A byte that is no character prevents that.
static void guard_last_byte(struct buffer *out) {
	if (out->data[out->length - 1] == DEFINE_GLYPH) {
		BUFFER_ADD(out, OVERWRITE_MODE);
	}
}

static SETTING_ENCODER(select_page) {
	if (profile->model->quirks & QUIRK_IBM_MODE) {
		BUFFER_ADD(out, IBM_SELECT_PAGE, (uint8_t)value);
	} else {
		BUFFER_ADD(out, ESC, '%', (uint8_t)value);
	}
	guard_last_byte(out);
}

// A byte for each row, with the left dot in bit 3 and the right in bit 7, and one that is ignored.
static void pack_for_ibm(struct buffer *out, const struct shape *shape) {
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		unsigned byte = 0;
		for (unsigned column = 0; column < SHAPE_WIDTH; column++) {
			byte |= (unsigned)shape_dot(shape, row, column)
				<< (IBM_LEFT_DOT_BIT + column);
		}
		BUFFER_ADD(out, (uint8_t)byte);
	}
	BUFFER_ADD(out, 0);
}

// Only IBM mode has glyphs at control codes, and it has one format.
static void define_glyphs(struct buffer *out, enum glyph_format format, uint8_t code,
			  const struct shape *shapes, size_t count) {
	for (size_t i = 0; i < count; i++) {
		BUFFER_ADD(out, DEFINE_GLYPH, (uint8_t)(code + i));
		if (code < ' ') {
			pack_for_ibm(out, &shapes[i]);
		} else {
			glyph_format_pack(out, format, &shapes[i]);
		}
		guard_last_byte(out);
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

// clang-format off
#define BASICS (CAN_DIM | CAN_SHOW_CURSOR | CAN_SCROLL)

static const struct model models[] = {
	// Logic Controls' LD9000 manual, and its command sheet for the PD3000 and PD6000.
	{&driver_pd3000, "generic", .can = BASICS | CAN_PRINT, .marquee_max = 45},
	// IEE, "PDK-229U Installation & Operating Instructions", the PD3000 and PSD 220G modes.
	{&driver_pd3000, "iee", .can = BASICS, .quirks = QUIRK_GLYPHS_IN_RAM,
	 .actions = ACTION(READ_BACK), .glyph_slots = 6, .glyph_codes = "\xf8\xf9\xfa\xfb\xfc\xfd",
	 .marquee_max = 45, .power_on_ms = IEE_POWER_ON_MS},
	{&driver_pd3000, "psd220g", .can = CAN_SHOW_CURSOR, .actions = ACTION(READ_BACK),
	 .power_on_ms = IEE_POWER_ON_MS},
	// Logic Controls' manual for the PDX3, LDX9 and LDX1000.
	{&driver_pd3000, "ldx",
	 .can = BASICS | CAN_SELECT_PAGE | CAN_SCROLL_ANYWHERE | CAN_SHOW_CLOCK | CAN_PRINT,
	 .pages = {PAGE(1, 437), PAGE(3, 858), PAGE(2, 850), PAGE(4, 863), PAGE(5, 865), PAGE(6, 852)},
	 .marquee_max = 45},
	// IBM, "SurePOS 500 Technical Reference", appendix G.
	{&driver_pd3000, "ibm", .can = BASICS | CAN_SELECT_PAGE,
	 .quirks = QUIRK_GLYPHS_IN_RAM | QUIRK_IBM_MODE | QUIRK_CURSOR_RETURNS,
	 .pages = {PAGE(0, 437), PAGE(1, KATAKANA), PAGE(2, 858), PAGE(3, 852), PAGE(4, 855),
		   PAGE(5, 857), PAGE(7, 863), PAGE(9, 865), PAGE(10, 808), PAGE(6, 862), PAGE(8, 864)},
	 .glyph_slots = 9, .glyph_codes = "\x15\x16\x17\x18\x19\x1a\x1c\x1d\x1e", .marquee_max = 45},
	{0},
};
// clang-format on

const struct driver driver_pd3000 = {
	.name = "pd3000",
	.models = models,
	.max_columns = COLUMNS_MAX,
	.max_rows = ROWS_MAX,
	.harm = HARM_CHANGES_MODES,
	.needs_8_bits = true,
	// 1F is the reset. The bytes before it complete any command that was left unfinished.
	.reset = BYTES("\x0d\x11\x11\x11\x11\x11\x1f"),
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
