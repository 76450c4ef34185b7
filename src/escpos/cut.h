// How to end a receipt early, so that the printer takes nothing that follows for part of a command.
#pragma once

#include "escpos/scanner.h"

struct escpos_cut {
	size_t end;  // Send on up to here, because a command's head, with its sizes, must be whole.
	size_t owed; // The printer then waits for this many more bytes, which may all be NUL.
	size_t size; // The size of the whole command in which it waits.
};

// `sent` bytes of the receipt have gone out, and `scanner` has followed them.
struct escpos_cut escpos_cut_at(struct escpos_scanner scanner, const uint8_t *data, size_t length,
				size_t sent);
