// The ways in which firmware packs a 5x7 glyph into five bytes.
#pragma once

#include "base/error.h"
#include "text/font.h"

#define PACKED_SIZE 5

struct sim_packing {
	const char *name;
	// Where a dot is, counting from bit 0 of the first byte.
	unsigned (*bit)(unsigned row, unsigned column);
	// These two matter to ESC & alone.
	bool has_width, replaces_all;
};

// NULL, with the names that are known in `error`.
const struct sim_packing *sim_packing_find(const char *name, struct error *error);
// Bytes past `count` are dark.
struct shape sim_packing_unpack(const struct sim_packing *packing, const uint8_t *bytes,
				size_t count);
