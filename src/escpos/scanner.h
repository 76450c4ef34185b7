// Follows a printer's bytes one at a time, and says where in its command each one stands.
#pragma once

#include "escpos/commands.h"

enum escpos_place {
	ESCPOS_TEXT,	// A character, or a control byte that stands alone, such as LF.
	ESCPOS_FIRST,	// The first byte of a command.
	ESCPOS_HEAD,	// The rest of its code, or a parameter.
	ESCPOS_UNKNOWN, // No command has this code. It is taken to end here, which is a guess.
	ESCPOS_DATA,
	ESCPOS_DOTS, // The data of an image. They may hold any byte, select codes included.
};

// A zeroed scanner stands before the first byte. The fields describe the latest byte's command.
struct escpos_scanner {
	const struct escpos_command *command; // NULL until the code is whole, and for text.
	uint8_t head[ESCPOS_HEAD_MAX];
	size_t head_length;
	bool in_head;		 // More of the head must come.
	struct escpos_size size; // Its `data` counts down as they come.
};

enum escpos_place escpos_scan(struct escpos_scanner *scanner, uint8_t byte);

// Whether more bytes of the latest command must come.
static inline bool escpos_in_command(const struct escpos_scanner *scanner) {
	return scanner->in_head || scanner->size.data > 0;
}

// Whether that command is an image, as far as its head has told.
static inline bool escpos_in_image(const struct escpos_scanner *scanner) {
	return escpos_in_command(scanner) && scanner->size.is_image;
}
