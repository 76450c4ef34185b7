// None of these does anything: the table only knows where each ends.
#include "sim/foreign.h"

#include "sim/unit.h"

#define DLE "\x10"
#define FS "\x1C"

static size_t read16(const uint8_t *bytes) {
	return bytes[0] + ((size_t)bytes[1] << 8);
}

size_t sim_measure_block(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 3 ? 3 : 3 + read16(args + 1);
}

// The length has 32 bits, but no printer takes one that needs the top byte.
static size_t measure_long_block(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 4 ? 4 : 4 + read16(args) + ((size_t)args[2] << 16);
}

static size_t measure_raster(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 5 ? 5 : 5 + read16(args + 1) * read16(args + 3);
}

static size_t measure_8_dots(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 2 ? 2 : 2 + read16(args);
}

static size_t measure_24_dots(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count < 2 ? 2 : 2 + 3 * read16(args);
}

static size_t measure_cut(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count > 0 && args[0] >= 'A' ? 2 : 1;
}

// The older kinds end at a NUL; those from 'A' up give their length.
static size_t measure_barcode(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	if (count < 2) {
		return 2;
	}
	if (args[0] >= 'A') {
		return 2u + args[1];
	}
	return args[count - 1] == 0 || count > UINT8_MAX ? count : count + 1;
}

// Logic Controls and UTC move the cursor with DLE, and IEE sets a mode.
static bool has_no_dle(const struct sim *sim) {
	return sim->set == &sim_epson || sim->set == &sim_cd5220;
}

const struct sim_command sim_foreign_commands[] = {
	{CODE(DLE "\x04"), "printer: status", .exists = has_no_dle, .args = 1},
	{CODE(DLE "\x05"), "printer: request", .exists = has_no_dle, .args = 1},
	{CODE(DLE "\x14"), "printer: pulse", .exists = has_no_dle, .args = 3},
	{CODE(ESC " "), "printer: character spacing", .args = 1},
	{CODE(ESC "!"), "printer: print mode", .args = 1},
	{CODE(ESC "$"), "printer: position", .args = 2},
	{CODE(ESC "("), "printer: function", .measure = sim_measure_block},
	{CODE(ESC "*\x00"), "printer: bit image", .measure = measure_8_dots},
	{CODE(ESC "*\x20"), "printer: bit image", .measure = measure_24_dots},
	{CODE(ESC "*\x21"), "printer: bit image", .measure = measure_24_dots},
	{CODE(ESC "-"), "printer: underline", .args = 1},
	{CODE(ESC "2"), "printer: default line spacing", .args = 0},
	{CODE(ESC "3"), "printer: line spacing", .args = 1},
	{CODE(ESC "E"), "printer: emphasis", .args = 1},
	{CODE(ESC "G"), "printer: double strike", .args = 1},
	{CODE(ESC "J"), "printer: feed", .args = 1},
	{CODE(ESC "M"), "printer: font", .args = 1},
	{CODE(ESC "R"), "printer: national set", .args = 1},
	{CODE(ESC "U"), "printer: one direction", .args = 1},
	{CODE(ESC "V"), "printer: rotation", .args = 1},
	{CODE(ESC "\\"), "printer: relative position", .args = 2},
	{CODE(ESC "a"), "printer: justification", .args = 1},
	{CODE(ESC "c3"), "printer: paper-end signal", .args = 1},
	{CODE(ESC "c4"), "printer: paper sensor", .args = 1},
	{CODE(ESC "c5"), "printer: panel buttons", .args = 1},
	{CODE(ESC "i"), "printer: cut", .args = 0},
	{CODE(ESC "m"), "printer: partial cut", .args = 0},
	{CODE(ESC "p"), "printer: open drawer", .args = 3},
	{CODE(ESC "r"), "printer: colour", .args = 1},
	{CODE(ESC "t"), "printer: page", .args = 1},
	{CODE(ESC "{"), "printer: upside down", .args = 1},
	{CODE(FS "!"), "printer: kanji mode", .args = 1},
	{CODE(FS "&"), "printer: kanji on", .args = 0},
	{CODE(FS "("), "printer: function", .measure = sim_measure_block},
	{CODE(FS "."), "printer: kanji off", .args = 0},
	{CODE(FS "C"), "printer: kanji code", .args = 1},
	{CODE(FS "p"), "printer: stored image", .args = 2},
	{CODE(GS "!"), "printer: character size", .args = 1},
	{CODE(GS "("), "printer: function", .measure = sim_measure_block},
	{CODE(GS "8L"), "printer: graphics", .measure = measure_long_block},
	{CODE(GS "B"), "printer: reverse", .args = 1},
	{CODE(GS "H"), "printer: barcode text", .args = 1},
	{CODE(GS "I"), "printer: identify", .args = 1},
	{CODE(GS "L"), "printer: left margin", .args = 2},
	{CODE(GS "V"), "printer: cut", .measure = measure_cut},
	{CODE(GS "W"), "printer: print width", .args = 2},
	{CODE(GS "a"), "printer: automatic status", .args = 1},
	{CODE(GS "b"), "printer: smoothing", .args = 1},
	{CODE(GS "f"), "printer: barcode font", .args = 1},
	{CODE(GS "h"), "printer: barcode height", .args = 1},
	{CODE(GS "k"), "printer: barcode", .measure = measure_barcode},
	{CODE(GS "r"), "printer: status", .args = 1},
	{CODE(GS "v0"), "printer: raster image", .measure = measure_raster},
	{CODE(GS "w"), "printer: barcode width", .args = 1},
	{.name = NULL},
};
