#include "escpos/commands.h"

#include <string.h>

#include "base/macros.h"

#define CODE(string) string, sizeof(string) - 1
#define DLE "\x10"
#define ESC "\x1B"
#define FS "\x1C"
#define GS "\x1D"

// No job is near this long, and sums of it cannot overflow.
#define DATA_MAX (SIZE_MAX / 4)
#define TAB_STOPS_MAX 32

static size_t read16(const uint8_t *bytes) {
	return bytes[0] | (size_t)bytes[1] << 8;
}

static struct escpos_size with_data(size_t parameters, size_t data) {
	return (struct escpos_size){.parameters = parameters, .data = MIN(data, DATA_MAX)};
}

static struct escpos_size with_dots(size_t parameters, size_t data) {
	struct escpos_size size = with_data(parameters, data);
	size.is_image = true;
	return size;
}

static struct escpos_size columns_of_8(const uint8_t *parameters) {
	return with_dots(2, read16(parameters));
}

static struct escpos_size columns_of_24(const uint8_t *parameters) {
	return with_dots(2, 3 * read16(parameters));
}

static struct escpos_size raster(const uint8_t *parameters) {
	return with_dots(5, read16(parameters + 1) * read16(parameters + 3));
}

static struct escpos_size download(const uint8_t *parameters) {
	return with_dots(2, (size_t)parameters[0] * parameters[1] * 8);
}

static struct escpos_size stored_images(const uint8_t *parameters) {
	return (struct escpos_size){.parameters = 1, .blocks = parameters[0], .is_image = true};
}

static size_t stored_image(const uint8_t *parameters) {
	return MIN(read16(parameters + 1) * read16(parameters + 3), DATA_MAX / 8) * 8;
}

// The parameters are the height in bytes, the first code and the last code.
static struct escpos_size glyphs(const uint8_t *parameters) {
	size_t count = parameters[2] >= parameters[1] ? parameters[2] - parameters[1] + 1U : 0;
	return (struct escpos_size){.parameters = 3, .blocks = count, .is_image = true};
}

static size_t glyph(const uint8_t *parameters) {
	return (size_t)parameters[0] * parameters[3];
}

static struct escpos_size tab_stops(const uint8_t *parameters MAYBE_UNUSED) {
	return (struct escpos_size){.data = TAB_STOPS_MAX + 1, .ends_at_nul = true};
}

// A letter and a 16-bit length.
static struct escpos_size function(const uint8_t *parameters) {
	return with_data(3, read16(parameters + 1));
}

// After the length, at `start`, come m, a function, that function's parameters, and perhaps dots.
static struct escpos_size graphics(const uint8_t *parameters, size_t start, size_t length) {
	uint8_t number = parameters[start + 1];
	bool buffers = number == 112 || number == 113;
	bool stores = number == 67 || number == 68 || number == 83 || number == 84;
	size_t before_dots = buffers ? 10 : 11;
	if ((buffers || stores) && length >= before_dots) {
		return with_dots(start + before_dots, length - before_dots);
	}
	return with_data(start + MIN(length, 2), length - MIN(length, 2));
}

static struct escpos_size function_or_graphics(const uint8_t *parameters) {
	return parameters[0] == 'L' ? graphics(parameters, 3, read16(parameters + 1))
				    : function(parameters);
}

static struct escpos_size large_graphics(const uint8_t *parameters) {
	return graphics(parameters, 4, read16(parameters) | read16(parameters + 2) << 16);
}

// The requests about the ink, the peeler and the interface have a second parameter.
static struct escpos_size status(const uint8_t *parameters) {
	bool has_two = parameters[0] == 7 || parameters[0] == 8 || parameters[0] == 18;
	return with_data(has_two ? 2 : 1, 0);
}

static struct escpos_size cut(const uint8_t *parameters) {
	return with_data(parameters[0] >= 'A' ? 2 : 1, 0);
}

// The kinds from 'A' up give their length. The older ones end at a NUL.
static struct escpos_size barcode(const uint8_t *parameters) {
	if (parameters[0] >= 'A') {
		return with_data(2, parameters[1]);
	}
	return (struct escpos_size){.parameters = 1, .data = UINT8_MAX, .ends_at_nul = true};
}

static const struct escpos_command commands[] = {
	{CODE(DLE "\x04"), "status", .measure = status, .role = ESCPOS_ASKS},
	{CODE(DLE "\x05"), "request", .parameters = 1, .role = ESCPOS_STEERS},
	{CODE(DLE "\x14\x01"), "pulse", .parameters = 2, .role = ESCPOS_KICKS},
	{CODE(DLE "\x14\x02"), "power off", .parameters = 2},
	{CODE(DLE "\x14\x07"), "status", .parameters = 1, .role = ESCPOS_ASKS},
	{CODE(DLE "\x14\x08"), "clear buffers", .parameters = 7},
	{CODE(ESC " "), "character spacing", .parameters = 1},
	{CODE(ESC "!"), "print mode", .parameters = 1},
	{CODE(ESC "$"), "position", .parameters = 2},
	{CODE(ESC "%"), "use glyphs", .parameters = 1},
	{CODE(ESC "&"), "define glyphs", .measure = glyphs, .block_head = 1,
	 .measure_block = glyph},
	{CODE(ESC "("), "function", .measure = function},
	{CODE(ESC "*\x00"), "bit image", .measure = columns_of_8},
	{CODE(ESC "*\x01"), "bit image", .measure = columns_of_8},
	{CODE(ESC "*\x20"), "bit image", .measure = columns_of_24},
	{CODE(ESC "*\x21"), "bit image", .measure = columns_of_24},
	{CODE(ESC "-"), "underline", .parameters = 1},
	{CODE(ESC "2"), "default line spacing", .parameters = 0},
	{CODE(ESC "3"), "line spacing", .parameters = 1},
	{CODE(ESC "<"), "return home", .parameters = 0},
	{CODE(ESC "="), "select device", .parameters = 1, .role = ESCPOS_STEERS},
	{CODE(ESC "?"), "delete glyph", .parameters = 1},
	{CODE(ESC "@"), "reset", .parameters = 0, .role = ESCPOS_RESETS},
	{CODE(ESC "D"), "tab stops", .measure = tab_stops},
	{CODE(ESC "E"), "emphasis", .parameters = 1},
	{CODE(ESC "G"), "double strike", .parameters = 1},
	{CODE(ESC "J"), "feed", .parameters = 1},
	{CODE(ESC "K"), "feed back", .parameters = 1},
	{CODE(ESC "L"), "page mode", .parameters = 0},
	{CODE(ESC "M"), "font", .parameters = 1},
	{CODE(ESC "R"), "national set", .parameters = 1},
	{CODE(ESC "S"), "standard mode", .parameters = 0},
	{CODE(ESC "T"), "print direction", .parameters = 1},
	{CODE(ESC "U"), "one direction", .parameters = 1},
	{CODE(ESC "V"), "rotation", .parameters = 1},
	{CODE(ESC "W"), "print area", .parameters = 8},
	{CODE(ESC "\\"), "relative position", .parameters = 2},
	{CODE(ESC "a"), "justification", .parameters = 1},
	{CODE(ESC "c0"), "paper for printing", .parameters = 1},
	{CODE(ESC "c1"), "paper for settings", .parameters = 1},
	{CODE(ESC "c3"), "paper-end signal", .parameters = 1},
	{CODE(ESC "c4"), "paper sensor", .parameters = 1},
	{CODE(ESC "c5"), "panel buttons", .parameters = 1},
	{CODE(ESC "d"), "feed lines", .parameters = 1},
	{CODE(ESC "e"), "feed lines back", .parameters = 1},
	{CODE(ESC "i"), "cut", .parameters = 0, .role = ESCPOS_CUTS, .is_longer_elsewhere = true},
	{CODE(ESC "m"), "partial cut", .parameters = 0, .role = ESCPOS_CUTS},
	{CODE(ESC "p"), "open drawer", .parameters = 3, .role = ESCPOS_KICKS},
	{CODE(ESC "r"), "colour", .parameters = 1},
	{CODE(ESC "t"), "page", .parameters = 1},
	{CODE(ESC "u"), "drawer status", .parameters = 1, .role = ESCPOS_ASKS},
	{CODE(ESC "v"), "paper status", .parameters = 0, .role = ESCPOS_ASKS},
	{CODE(ESC "{"), "upside down", .parameters = 1},
	{CODE(FS "!"), "kanji mode", .parameters = 1},
	{CODE(FS "&"), "kanji on", .parameters = 0},
	{CODE(FS "("), "function", .measure = function},
	{CODE(FS "-"), "kanji underline", .parameters = 1},
	{CODE(FS "."), "kanji off", .parameters = 0},
	{CODE(FS "C"), "kanji code", .parameters = 1},
	{CODE(FS "S"), "kanji spacing", .parameters = 2},
	{CODE(FS "W"), "kanji size", .parameters = 1},
	{CODE(FS "p"), "print stored image", .parameters = 2},
	{CODE(FS "q"), "store images", .measure = stored_images, .block_head = 4,
	 .measure_block = stored_image},
	{CODE(GS "!"), "character size", .parameters = 1},
	{CODE(GS "$"), "vertical position", .parameters = 2},
	{CODE(GS "("), "function", .measure = function_or_graphics},
	{CODE(GS "*"), "download image", .measure = download},
	{CODE(GS "/"), "print downloaded image", .parameters = 1},
	{CODE(GS "8L"), "graphics", .measure = large_graphics},
	{CODE(GS "B"), "reverse", .parameters = 1},
	{CODE(GS "H"), "barcode text", .parameters = 1},
	{CODE(GS "I"), "identify", .parameters = 1, .role = ESCPOS_ASKS},
	{CODE(GS "L"), "left margin", .parameters = 2},
	{CODE(GS "P"), "motion units", .parameters = 2},
	{CODE(GS "T"), "line start", .parameters = 1},
	{CODE(GS "V"), "cut", .measure = cut, .role = ESCPOS_CUTS},
	{CODE(GS "W"), "print width", .parameters = 2},
	{CODE(GS "\\"), "relative vertical position", .parameters = 2},
	{CODE(GS "a"), "automatic status", .parameters = 1, .role = ESCPOS_STEERS},
	{CODE(GS "b"), "smoothing", .parameters = 1},
	{CODE(GS "f"), "barcode font", .parameters = 1},
	{CODE(GS "h"), "barcode height", .parameters = 1},
	{CODE(GS "k"), "barcode", .measure = barcode},
	{CODE(GS "r"), "status", .parameters = 1, .role = ESCPOS_ASKS},
	{CODE(GS "v0"), "raster image", .measure = raster},
	{CODE(GS "w"), "barcode width", .parameters = 1},
};

const struct escpos_command *escpos_find(const uint8_t *bytes, size_t length) {
	// Every code begins with a control byte, and most of a receipt is text.
	for (size_t i = 0; bytes[0] < ' ' && i < COUNT_OF(commands); i++) {
		if (memcmp(commands[i].code, bytes, MIN(length, commands[i].code_length)) == 0) {
			return &commands[i];
		}
	}
	return NULL;
}
