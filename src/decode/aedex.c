// Aedex and EMAX: the attention code, a function, text and CR. Outside a frame the unit is a dumb
// terminal.
#include <string.h>

#include "decode/readers.h"

// No manual says what the attention code does inside a text. At worst it starts a new frame.
static size_t measure_frame(const struct decoder *decoder, const uint8_t *args, size_t count) {
	if (count >= ATTENTION_LENGTH && decoder_quirk(decoder, QUIRK_ATTENTION_RESTARTS_FRAME) &&
	    memcmp(args + count - ATTENTION_LENGTH, decoder->attention, ATTENTION_LENGTH) == 0) {
		return count - ATTENTION_LENGTH;
	}
	return measure_to_cr(decoder, args, count);
}

static bool read_optional_time(struct decoder *decoder, struct operation *op) {
	op->variant = op->arg_count == 0 ? CLOCK_RESUMES : 0;
	return op->arg_count == 0 || read_clock(decoder, op);
}

#define FRAME .framed = true, .measure = measure_frame, .terminator = CR, .textual = true

static const struct decode_command commands[] = {
	{CODE("1"), "top row", OP_ROW, 0, FRAME},
	{CODE("2"), "bottom row", OP_ROW, 1, FRAME},
	{CODE("4"), "marquee", OP_MARQUEE, FRAME},
	{CODE("5"), "clock", OP_CLOCK, FRAME, .read = read_optional_time},
	{CODE("6"), "marquee once", OP_MARQUEE, MARQUEE_ONCE, FRAME},
	{CODE("7"), "dumb-terminal mode", OP_DUMB_RETURN, .framed = true, .terminator = CR,
	 .needs = HAS_EMAX_EXTRAS},
	{CODE("8"), "attention code", OP_ATTENTION, .args = ATTENTION_LENGTH,
	 .read = read_attention, .framed = true, .terminator = CR, .textual = true},
	{CODE("9"), "both rows", OP_TWO_ROWS, FRAME},
	{CODE(""), "unknown function", FRAME},
	{CODE("\x00"), "padding", .kind = OP_PADDING},
	{CODE("\x04"), "read the screen", OP_READ_GLASS, .needs = HAS_READ_BACK},
	{CODE("\x0A"), "line feed", OP_DUMB_LINE_FEED, .needs = HAS_EMAX_EXTRAS},
	{CODE("\x0D"), "carriage return", .kind = OP_DUMB_RETURN},
	{.name = NULL},
};

static const struct page cp437[] = {{0, CODEPAGE_437}};

static const struct decode_model models[] = {
	{.name = "generic", .marquee_limit = 20},
	{.name = "firich", .pages = PAGES(cp437), .line_limit = 40, .marquee_limit = 40},
	{.name = "partner", .marquee_limit = 40},
	{.name = "emax", .features = HAS_EMAX_EXTRAS | HAS_READ_BACK, .marquee_limit = 45},
	{.name = "ldx", .quirks = QUIRK_PRINTS_UNFRAMED, .marquee_limit = 45},
	{.name = NULL},
};

const struct decode_set decode_aedex = {
	.name = "aedex",
	.tables = {{.commands = commands}},
	.quirks = QUIRK_ATTENTION_RESTARTS_FRAME | QUIRK_SPILLS_REFUSED_TEXT,
	.attention = "!#",
	.models = models,
};
