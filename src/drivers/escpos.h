// Finds the images in an ESC/POS receipt. Their dots may hold any byte, select codes included.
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
