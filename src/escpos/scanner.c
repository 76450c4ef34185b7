#include "escpos/scanner.h"

static enum escpos_place begin(struct escpos_scanner *scanner, uint8_t byte) {
	bool is_command = escpos_find(&byte, 1);
	*scanner = (struct escpos_scanner){.head = {byte}, .head_length = 1, .in_head = is_command};
	return is_command ? ESCPOS_FIRST : ESCPOS_TEXT;
}

static enum escpos_place add_to_head(struct escpos_scanner *scanner, uint8_t byte) {
	scanner->head[scanner->head_length++] = byte;
	const struct escpos_command *command =
		scanner->command ? scanner->command
				 : escpos_find(scanner->head, scanner->head_length);
	if (!command) {
		// A stray prefix must not take the start of the next command with it.
		scanner->in_head = false;
		return escpos_find(&byte, 1) ? begin(scanner, byte) : ESCPOS_UNKNOWN;
	}
	if (scanner->head_length >= command->code_length) {
		scanner->command = command;
		scanner->size = command->measure
					? command->measure(scanner->head + command->code_length)
					: (struct escpos_size){.parameters = command->parameters};
		scanner->in_head =
			scanner->head_length < command->code_length + scanner->size.parameters;
	}
	return ESCPOS_HEAD;
}

enum escpos_place escpos_scan(struct escpos_scanner *scanner, uint8_t byte) {
	struct escpos_size *size = &scanner->size;
	if (scanner->in_head) {
		return add_to_head(scanner, byte);
	}
	if (size->data == 0) {
		return begin(scanner, byte);
	}
	size->data = size->ends_at_nul && byte == 0 ? 0 : size->data - 1;
	return size->is_image ? ESCPOS_DOTS : ESCPOS_DATA;
}
