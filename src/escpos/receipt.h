// Finds the commands and images in a receipt that is held in one piece.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// One command or character. Its end lies beyond the data if it is not complete.
struct escpos_item {
	size_t end;
	bool is_image;
	size_t dots; // of an image: where its dots begin. They run to `end`.
};

struct escpos_item escpos_item_at(const uint8_t *data, size_t length, size_t at);
// Whether the data stop in the middle of an image. `*at` is where to go on reading: start it at
// 0, and keep it between calls while the data grow.
bool escpos_ends_in_image(const uint8_t *data, size_t length, size_t *at);

// How to end a receipt after its first `sent` bytes, so that the printer takes nothing that follows
// for part of a command.
struct escpos_cut {
	size_t end;  // send on up to here: a command's head, with its sizes, must be whole
	size_t owed; // the printer then waits for this many more bytes, which may all be NUL
	size_t size; // of the whole command that it waits in
};

struct escpos_cut escpos_cut_at(const uint8_t *data, size_t length, size_t sent);
