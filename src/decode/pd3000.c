// Logic Controls PD3000, and the units that copy it.
#include <string.h>

#include "decode/charset.h"
#include "decode/glyphs.h"
#include "decode/packing.h"
#include "decode/readers.h"

#define SELECT_TEXT "!#"
#define SELECT_END "\x02"
#define PART_SEPARATOR 0x1C

static bool completes_select(const struct decoder *decoder) {
	return decoder->select_typed == strlen(SELECT_TEXT);
}

static bool has_printer_port(const struct decoder *decoder) {
	return decoder->options.pass_through;
}

// The parts scroll as one text, with a space between them.
static bool read_parts(struct decoder *decoder, struct operation *op) {
	size_t part = 0;
	for (size_t i = 0; i < op->letter_count; i++) {
		part++;
		if (op->args[i] == PART_SEPARATOR) {
			op->letters[i] = charset_letter(decoder, ' ');
			part = 0;
		}
		op->longest_part = MAX(op->longest_part, part);
	}
	return true;
}

// A stray NUL must not swallow the text after it.
static size_t measure_emulation(const struct decoder *decoder, const uint8_t *args, size_t count) {
	return decoder_has(decoder, HAS_IBM_EXTRAS) && (count == 0 || args[0] <= 1);
}

static bool read_emulation(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	return op->arg_count == 1;
}

static bool is_in_ibm_mode(const struct decoder *decoder) {
	return decoder->charset.ibm_mode;
}

static bool is_ibm_glyph(const struct decoder *decoder, uint8_t code) {
	return is_in_ibm_mode(decoder) && code >= 0x15 && code <= 0x1E && code != (uint8_t)ESC[0];
}

// The code, the rows from the top with their left dots in bit 3, and a byte that is ignored.
static bool read_ibm_glyph(struct decoder *decoder, struct operation *op) {
	uint8_t code = op->args[0];
	struct shape shape = {0};
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		for (unsigned bit = 3; bit <= 7; bit++) {
			shape.rows[row] =
				(uint8_t)(shape.rows[row] << 1 | (op->args[1 + row] >> bit & 1));
		}
	}
	decoder->new_glyphs = decoder->charset.glyphs;
	decoder->new_glyphs.defined[code] = true;
	decoder->new_glyphs.shapes[code] = shape;
	op->glyphs = &decoder->new_glyphs;
	op->value = 1;
	return is_ibm_glyph(decoder, code);
}

#define PARTS TEXT_TO_CR, .read = read_parts
#define LDX .needs = HAS_LDX_EXTRAS

static const struct decode_command commands[] = {
	{CODE("\x00"), "emulation", OP_EMULATION, .measure = measure_emulation,
	 .read = read_emulation},
	{CODE("\x01"), "select printer", OP_SELECT, SELECT_PRINTER, .exists = has_printer_port},
	{CODE(SELECT_END), "select display", OP_TAKE_BACK, .exists = completes_select},
	{CODE("\x02"), "page", OP_PAGE, .args = 1, .read = read_page, .exists = is_in_ibm_mode},
	{CODE("\x02"), "read the cell", OP_READ_CELL, .needs = HAS_READ_BACK},
	{CODE("\x02"), "page outside IBM mode", .args = 1, .needs = HAS_IBM_EXTRAS},
	{CODE("\x03"), "define glyph", OP_GLYPHS, .args = 1 + SHAPE_HEIGHT + 1,
	 .read = read_ibm_glyph, .exists = is_in_ibm_mode},
	{CODE("\x03"), "define glyph", OP_GLYPHS, .args = 1 + PACKED_SIZE, .read = read_glyph,
	 .needs = HAS_GLYPHS},
	{CODE("\x05"), "marquee", OP_MARQUEE, TEXT_TO_CR, .needs = HAS_MARQUEE},
	{CODE("\x17\x18\x19\x02"), "select display, extended", .args = 0},
	{CODE(ESC "\x06"), "bottom marquee", OP_MARQUEE, MARQUEE_BOTTOM, TEXT_TO_CR, LDX},
	{CODE(ESC "\x07"), "rightward marquee", OP_MARQUEE, MARQUEE_RIGHTWARD, TEXT_TO_CR, LDX},
	{CODE(ESC "\x0B"), "bottom rightward marquee", OP_MARQUEE,
	 MARQUEE_BOTTOM | MARQUEE_RIGHTWARD, TEXT_TO_CR, LDX},
	{CODE(ESC "\x15"), "marquee in parts", OP_MARQUEE, PARTS, LDX},
	{CODE(ESC "\x16"), "bottom marquee in parts", OP_MARQUEE, MARQUEE_BOTTOM, PARTS, LDX},
	{CODE(ESC "\x13"), "rightward marquee in parts", OP_MARQUEE, MARQUEE_RIGHTWARD, PARTS, LDX},
	{CODE(ESC "\x14"), "bottom rightward marquee in parts", OP_MARQUEE,
	 MARQUEE_BOTTOM | MARQUEE_RIGHTWARD, PARTS, LDX},
	{CODE(ESC "\x1A"), "12-hour clock", OP_CLOCK, CLOCK_TWELVE_HOUR, .args = 5,
	 .read = read_clock, .textual = true, LDX},
	{CODE(ESC "\x0C"), "both sides", OP_NOTHING, LDX},
	{CODE(ESC "\x0E"), "front side", OP_NOTHING, LDX},
	{CODE(ESC "\x0F"), "back side", OP_NOTHING, LDX},
	{CODE(ESC "%"), "page", OP_PAGE, .args = 1, .read = read_page, .needs = HAS_PAGES},
	{.name = NULL},
};

static const struct page ldx_pages[] = {
	{0, CODEPAGE_UNKNOWN}, {1, CODEPAGE_437}, {2, CODEPAGE_850}, {3, CODEPAGE_858},
	{4, CODEPAGE_863},     {5, CODEPAGE_865}, {6, CODEPAGE_852},
};
static const struct page ibm_pages[] = {
	{0, CODEPAGE_437}, {1, CODEPAGE_KATAKANA}, {2, CODEPAGE_858},  {3, CODEPAGE_852},
	{4, CODEPAGE_855}, {5, CODEPAGE_857},	   {6, CODEPAGE_862},  {7, CODEPAGE_863},
	{8, CODEPAGE_864}, {9, CODEPAGE_865},	   {10, CODEPAGE_808}, {11, CODEPAGE_UNKNOWN},
};

static const struct decode_model models[] = {
	{.name = "generic", .features = HAS_DIMMING | HAS_MARQUEE, .marquee_limit = 45},
	{
		.name = "iee",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_READ_BACK,
		.glyph_slots = 6,
		.last_glyph = 0xFF,
		.marquee_limit = 45,
	},
	{.name = "psd220g", .features = HAS_READ_BACK, .quirks = QUIRK_CURSOR_STARTS_ON},
	{
		.name = "ldx",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_PAGES | HAS_LDX_EXTRAS,
		.pages = PAGES(ldx_pages),
		.marquee_limit = 45,
	},
	{
		.name = "ibm",
		.features = HAS_DIMMING | HAS_MARQUEE | HAS_GLYPHS | HAS_IBM_EXTRAS,
		.quirks = QUIRK_CURSOR_STARTS_ON,
		.pages = PAGES(ibm_pages),
		.glyph_format = "packed-msb",
		.glyph_slots = 1,
		.marquee_limit = 45,
	},
	{.name = NULL},
};

const struct decode_set decode_pd3000 = {
	.name = "pd3000",
	.tables =
		{
			{.commands = commands},
			{.commands = decode_linear_commands},
		},
	.select = &(const struct decode_command){CODE(SELECT_TEXT SELECT_END), "select display",
						 OP_SELECT, .value = SELECT_DISPLAY},
	.quirks = QUIRK_GLYPHS_ALWAYS_ON | QUIRK_COMMAND_ENDS_MOTION,
	.mode = MODE_VERTICAL,
	.is_character = is_ibm_glyph,
	.glyph_format = "packed-lsb",
	.last_glyph = 0x7F,
	.models = models,
};
