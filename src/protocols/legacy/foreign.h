// Finds the end of a sequence that the till's own set does not have, so that it is skipped whole.
// Most are ESC/POS printer commands that were sent to the display by mistake.
#pragma once

#include "decode/operation.h"
#include "escpos/scanner.h"

struct foreign {
	struct escpos_scanner scanner;
	// This is set if the sequence is no printer's command, but has a plain end.
	const struct sequence_shape *shape;
	size_t length;
	uint8_t first;
};

enum foreign_step {
	FOREIGN_GOES_ON,
	FOREIGN_ENDS,
	FOREIGN_ENDED_BEFORE, // The latest byte is no part of it, and may begin a command.
};

// Starts with an operation that was refused.
enum foreign_step foreign_begin(struct foreign *foreign, const struct operation *op);
enum foreign_step foreign_add(struct foreign *foreign, uint8_t byte);
// Adds what the sequence was. False if that is not known.
bool foreign_describe(const struct foreign *foreign, struct buffer *name);
