// The ways in which firmware packs a 5x7 glyph into five bytes.
#pragma once

#include "base/error.h"
#include "text/font.h"

#define PACKED_SIZE 5

struct decode_packing {
	const char *name;
	// Where a dot is, counting from bit 0 of the first byte.
	unsigned (*bit)(unsigned row, unsigned column);
	// For ESC &: each glyph begins with its width; the command deletes all other glyphs.
	bool has_width, replaces_all;
	bool is_single; // ESC & takes one code, from A0 up, in place of a range.
};

// NULL, with the names that are known in `error`.
const struct decode_packing *decode_packing_find(const char *name, struct error *error);
// Bytes past `count` are dark.
struct shape decode_packing_unpack(const struct decode_packing *packing, const uint8_t *bytes,
				   size_t count);
