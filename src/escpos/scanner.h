// Follows a printer's bytes one at a time, and says where in its command each one stands.
#pragma once

#include "escpos/commands.h"

enum escpos_place {
	ESCPOS_TEXT,	// A character, or a control byte that stands alone, such as LF.
	ESCPOS_FIRST,	// The first byte of a command.
	ESCPOS_HEAD,	// The rest of its code, a parameter, or the size of a block.
	ESCPOS_UNKNOWN, // No command has this code. It is taken to end here, which is a guess.
	ESCPOS_DATA,
	ESCPOS_DOTS, // The data of an image. They may hold any byte, select codes included.
};

// A zeroed scanner stands before the first byte. The fields describe the latest byte's command.
struct escpos_scanner {
	const struct escpos_command *command; // NULL until the code is whole, and for text.
	uint8_t head[ESCPOS_HEAD_MAX];
	size_t head_length;
	size_t head_end;	 // The head is whole at this length, as far as is known yet.
	struct escpos_size size; // Its `data` and `blocks` count down as they come.
	size_t length;		 // The command's bytes so far.
	bool may_be_half;	 // The latest text may be the start of a multi-byte character.
	// An unknown command has come. What looks like a command may since be part of its data.
	bool is_guessing;
};

enum escpos_place escpos_scan(struct escpos_scanner *scanner, uint8_t byte);
// What the latest command or character does.
enum escpos_role escpos_role(const struct escpos_scanner *scanner);

static inline bool escpos_in_head(const struct escpos_scanner *scanner) {
	return scanner->head_length < scanner->head_end;
}

// Whether more bytes of the latest command must come.
static inline bool escpos_in_command(const struct escpos_scanner *scanner) {
	return escpos_in_head(scanner) || scanner->size.data > 0 || scanner->size.blocks > 0;
}

// Whether that command is an image, as far as its head has told.
static inline bool escpos_in_image(const struct escpos_scanner *scanner) {
	return escpos_in_command(scanner) && scanner->size.is_image;
}

// Whether another command can be put in here without any doubt.
static inline bool escpos_at_boundary(const struct escpos_scanner *scanner) {
	return !escpos_in_command(scanner) && !scanner->may_be_half && !scanner->is_guessing;
}
