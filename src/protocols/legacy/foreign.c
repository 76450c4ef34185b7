#include "protocols/legacy/foreign.h"

#include "decode/set.h"

enum foreign_step foreign_begin(struct foreign *foreign, const struct operation *op) {
	*foreign = (struct foreign){0};
	bool has_code = op->command->code.length > 0 || op->command->framed;
	enum foreign_step step = FOREIGN_GOES_ON;
	for (size_t i = 0; i < op->length && step == FOREIGN_GOES_ON; i++) {
		step = foreign_add(foreign, op->bytes[i]);
	}
	const struct escpos_command *command = foreign->scanner.command;
	if (has_code) {
		// CD5220's ESC * sets the brightness, but ESC * ! is an image.
		bool is_longer = command && command->code_length > op->command->code.length;
		return is_longer && step == FOREIGN_GOES_ON ? step : FOREIGN_ENDS;
	}
	// A stray prefix must not take the start of the next command with it.
	if (!command && op->length > 1 && op->bytes[op->length - 1] < FIRST_TEXT_CODE) {
		return FOREIGN_ENDED_BEFORE;
	}
	return step == FOREIGN_GOES_ON ? step : FOREIGN_ENDS;
}

enum foreign_step foreign_add(struct foreign *foreign, uint8_t byte) {
	struct escpos_scanner *scanner = &foreign->scanner;
	bool had_begun = escpos_in_command(scanner);
	escpos_scan(scanner, byte);
	if (had_begun && !scanner->command && byte < FIRST_TEXT_CODE) {
		return FOREIGN_ENDED_BEFORE;
	}
	return escpos_in_command(scanner) ? FOREIGN_GOES_ON : FOREIGN_ENDS;
}

void foreign_describe(const struct foreign *foreign, struct buffer *name) {
	const struct escpos_command *command = foreign->scanner.command;
	buffer_add_string(name, command ? "printer: " : "unknown command");
	buffer_add_string(name, command ? command->name : "");
}
