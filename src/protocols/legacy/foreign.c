#include "protocols/legacy/foreign.h"

#include "decode/set.h"

#define STX "\x02"
#define ETX 0x03
#define ETB 0x17

// Two bytes, printable parameters, and a last byte in the given range.
struct sequence_shape {
	const char *start, *name;
	uint8_t first_end, last_end;
	size_t length_max;
};

static const struct sequence_shape shapes[] = {
	{ESC "[", "ANSI control sequence", '@', '~', 32},
	{ESC "Q", "CD5220 string command", CR, CR, 1024},
	{"\x04\x01", "DSP800 frame", ETB, ETB, 16},
	{STX "\x05", "set-up command", ETX, ETX, 8},
};

static enum foreign_step add_to_shape(const struct foreign *foreign, uint8_t byte) {
	const struct sequence_shape *shape = foreign->shape;
	if (byte >= shape->first_end && byte <= shape->last_end) {
		return FOREIGN_ENDS;
	}
	return byte < FIRST_TEXT_CODE || foreign->length > shape->length_max ? FOREIGN_ENDED_BEFORE
									     : FOREIGN_GOES_ON;
}

enum foreign_step foreign_add(struct foreign *foreign, uint8_t byte) {
	struct escpos_scanner *scanner = &foreign->scanner;
	foreign->first = foreign->length++ == 0 ? byte : foreign->first;
	if (foreign->shape) {
		return add_to_shape(foreign, byte);
	}
	for (size_t i = 0; foreign->length == 2 && i < COUNT_OF(shapes); i++) {
		if (foreign->first == (uint8_t)shapes[i].start[0] &&
		    byte == (uint8_t)shapes[i].start[1]) {
			foreign->shape = &shapes[i];
			return FOREIGN_GOES_ON;
		}
	}
	bool had_begun = escpos_in_command(scanner);
	if (!had_begun && foreign->length > 1) {
		return FOREIGN_ENDS;
	}
	escpos_scan(scanner, byte);
	if (had_begun && !scanner->command && byte < FIRST_TEXT_CODE) {
		return FOREIGN_ENDED_BEFORE;
	}
	return escpos_in_command(scanner) ? FOREIGN_GOES_ON : FOREIGN_ENDS;
}

enum foreign_step foreign_begin(struct foreign *foreign, const struct operation *op) {
	*foreign = (struct foreign){0};
	enum foreign_step step = FOREIGN_ENDS;
	for (size_t i = 0; i < op->length; i++) {
		step = foreign_add(foreign, op->bytes[i]);
	}
	const struct escpos_command *command = foreign->scanner.command;
	bool goes_on = step == FOREIGN_GOES_ON;
	if (op->command->code.length > 0 || op->command->framed) {
		// The set knows the code. CD5220's ESC * is the brightness, but ESC * ! is an
		// image.
		goes_on &= foreign->shape ||
			   (command && command->code_length > op->command->code.length);
	} else if (!command && op->length > 1 && op->bytes[op->length - 1] < FIRST_TEXT_CODE &&
		   !(foreign->shape && step != FOREIGN_ENDED_BEFORE)) {
		// A stray prefix must not take the start of the next command with it.
		return FOREIGN_ENDED_BEFORE;
	}
	return goes_on ? FOREIGN_GOES_ON : FOREIGN_ENDS;
}

bool foreign_describe(const struct foreign *foreign, struct buffer *name) {
	if (foreign->shape) {
		buffer_add_format(name, "unknown %s", foreign->shape->name);
	} else if (foreign->scanner.command) {
		buffer_add_format(name, "printer: %s", foreign->scanner.command->name);
	}
	return foreign->shape || foreign->scanner.command;
}
