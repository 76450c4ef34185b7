#include "escpos/scanner.h"

static enum escpos_place begin(struct escpos_scanner *scanner, uint8_t byte) {
	bool is_command = escpos_find(&byte, 1);
	// In Shift JIS, Big5 and GB 18030, a byte that looks like ASCII can follow a high one.
	bool follows_high = scanner->length == 1 && scanner->head[0] >= 0x80;
	*scanner = (struct escpos_scanner){
		.head = {byte},
		.head_length = 1,
		.head_end = is_command ? 2 : 1,
		.length = 1,
		.may_be_half = byte >= 0x80 || (follows_high && byte >= '0'),
		.is_guessing = scanner->is_guessing,
	};
	return is_command ? ESCPOS_FIRST : ESCPOS_TEXT;
}

static enum escpos_place add_to_head(struct escpos_scanner *scanner, uint8_t byte) {
	scanner->head[scanner->head_length++] = byte;
	const struct escpos_command *command =
		scanner->command ? scanner->command
				 : escpos_find(scanner->head, scanner->head_length);
	if (!command) {
		scanner->head_end = scanner->head_length;
		scanner->is_guessing = true;
		// A stray prefix must not take the start of the next command with it.
		return escpos_find(&byte, 1) ? begin(scanner, byte) : ESCPOS_UNKNOWN;
	}
	if (scanner->head_length >= command->code_length) {
		scanner->command = command;
		scanner->size = command->measure
					? command->measure(scanner->head + command->code_length)
					: (struct escpos_size){.parameters = command->parameters};
	}
	scanner->head_end = command->code_length + scanner->size.parameters;
	return ESCPOS_HEAD;
}

// Each block's size takes the place of the one before it, just after the command's own head.
static enum escpos_place add_to_block_head(struct escpos_scanner *scanner, uint8_t byte) {
	const struct escpos_command *command = scanner->command;
	if (!escpos_in_head(scanner)) {
		scanner->head_length = command->code_length + scanner->size.parameters;
		scanner->head_end = scanner->head_length + command->block_head;
	}
	scanner->head[scanner->head_length++] = byte;
	if (!escpos_in_head(scanner)) {
		scanner->size.data = command->measure_block(scanner->head + command->code_length);
		scanner->size.blocks--;
	}
	return ESCPOS_HEAD;
}

enum escpos_place escpos_scan(struct escpos_scanner *scanner, uint8_t byte) {
	struct escpos_size *size = &scanner->size;
	const struct escpos_command *command = scanner->command;
	if (!escpos_in_command(scanner)) {
		return begin(scanner, byte);
	}
	scanner->length++;
	if (!command || scanner->head_length < command->code_length + size->parameters) {
		return add_to_head(scanner, byte);
	}
	if (size->data == 0) {
		return add_to_block_head(scanner, byte);
	}
	size->data = size->ends_at_nul && byte == 0 ? 0 : size->data - 1;
	return size->is_image ? ESCPOS_DOTS : ESCPOS_DATA;
}

enum escpos_role escpos_role(const struct escpos_scanner *scanner) {
	if (scanner->command) {
		return scanner->command->role;
	}
	uint8_t byte = scanner->head[0];
	return byte == '\n' || byte == '\r' || byte == 0 ? ESCPOS_FEEDS : ESCPOS_PRINTS;
}
