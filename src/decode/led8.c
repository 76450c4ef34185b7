// The LED8 family: eight 7-segment digits, and four lamps that say what the number is.
#include "decode/readers.h"

#define STX "\x02"
#define DIGITS 8
#define LAMPS 4
#define LAST_BAUD_RATE 5

static void name_lamp(struct operation *op) {
	static const char *const names[LAMPS] = {"Price", "Total", "Tendered", "Change"};
	for (unsigned lamp = 0; lamp < LAMPS; lamp++) {
		op->text = op->value == 1u << lamp ? names[lamp] : op->text;
	}
}

static bool read_one_lamp(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	unsigned lamp = op->value - '0';
	op->value = lamp >= 1 && lamp <= LAMPS ? 1u << (lamp - 1) : 0;
	name_lamp(op);
	return lamp <= LAMPS;
}

static bool read_each_lamp(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	bool is_valid = true;
	op->value = 0;
	for (unsigned lamp = 0; lamp < LAMPS; lamp++) {
		is_valid &= op->args[lamp] == '0' || op->args[lamp] == '1';
		op->value |= op->args[lamp] == '1' ? 1u << lamp : 0;
	}
	name_lamp(op);
	return is_valid;
}

// The parameter is a digit, up to the row's `value`.
static bool read_digit(struct decoder *decoder MAYBE_UNUSED, struct operation *op) {
	op->value -= '0';
	return op->value <= op->variant;
}

#define DIGIT .args = 1, .read = read_digit, .textual = true

static const struct decode_command commands[] = {
	{CODE("\x0C"), "clear", .kind = OP_CLEAR},
	{CODE("\x18"), "clear and home", .kind = OP_CLEAR},
	{CODE(ESC "@"), "reset", .kind = OP_RESET},
	{CODE(ESC "QA"), "number", OP_NUMBER, TEXT_TO_CR},
	{CODE(ESC "s"), "lamp", OP_MARKS, .args = 1, .read = read_one_lamp, .textual = true},
	{CODE(STX "L"), "lamps", OP_MARKS, .args = LAMPS, .read = read_each_lamp, .textual = true},
	{CODE(ESC "_"), "show cursor", OP_SETTING, 1, DIGIT},
	{CODE(ESC "l"), "cursor to digit", OP_SETTING, DIGITS, DIGIT},
	{CODE(STX "B"), "baud rate", OP_SETTING, LAST_BAUD_RATE, DIGIT},
	{.name = NULL},
};

static const struct decode_model models[] = {{.name = "generic"}, {.name = NULL}};

const struct decode_set decode_led8 = {
	.name = "led8",
	.tables = {{.commands = commands}},
	.only_frames = true,
	.digits = DIGITS,
	.models = models,
};
