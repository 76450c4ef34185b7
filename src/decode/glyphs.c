#include "decode/glyphs.h"

#include "decode/packing.h"

#define RANGE_HEADER 3
#define FIRST_SINGLE_CODE 0xA0

// Starts the operation's store as a copy of the present one.
static bool begin(struct decoder *decoder, struct operation *op, unsigned first, unsigned last) {
	decoder->new_glyphs = decoder->charset.glyphs;
	op->glyphs = &decoder->new_glyphs;
	op->value = 0;
	op->last = last;
	return first >= FIRST_TEXT_CODE && first <= last && last < CODE_COUNT;
}

static void define(struct decoder *decoder, struct operation *op, unsigned code,
		   const uint8_t *bytes, size_t width) {
	decoder->new_glyphs.defined[code] = true;
	decoder->new_glyphs.shapes[code] = decode_packing_unpack(decoder->packing, bytes, width);
	op->value++;
}

bool read_packed_glyphs(struct decoder *decoder, struct operation *op, unsigned first,
			unsigned count, const uint8_t *bytes) {
	if (!begin(decoder, op, first, first + count - 1)) {
		return false;
	}
	for (unsigned code = first; code < first + count; code++, bytes += PACKED_SIZE) {
		define(decoder, op, code, bytes, PACKED_SIZE);
	}
	return true;
}

bool read_glyph(struct decoder *decoder, struct operation *op) {
	return read_packed_glyphs(decoder, op, op->args[0], 1, op->args + 1);
}

// A bad header or width ends the command there, and what follows spills onto the glass.
size_t measure_glyph_range(const struct decoder *decoder, const uint8_t *args, size_t count) {
	if (decoder->packing->is_single) {
		return 1 + PACKED_SIZE;
	}
	if (count < RANGE_HEADER || args[0] != 1 || args[1] < FIRST_TEXT_CODE) {
		return RANGE_HEADER;
	}
	bool has_width = decoder->packing->has_width;
	size_t at = RANGE_HEADER;
	for (unsigned code = args[1]; code <= args[2]; code++) {
		if (has_width && (at >= count || args[at] > PACKED_SIZE)) {
			return at + 1;
		}
		at += has_width ? 1u + args[at] : PACKED_SIZE;
	}
	return at;
}

bool read_glyph_range(struct decoder *decoder, struct operation *op) {
	if (decoder->packing->is_single) {
		return op->args[0] >= FIRST_SINGLE_CODE && read_glyph(decoder, op);
	}
	if (op->args[0] != 1 || !begin(decoder, op, op->args[1], op->args[2])) {
		return false;
	}
	if (decoder->packing->replaces_all) {
		decoder->new_glyphs = (struct glyph_store){0};
	}
	const uint8_t *bytes = op->args + RANGE_HEADER;
	for (unsigned code = op->args[1]; code <= op->last; code++) {
		size_t width = decoder->packing->has_width ? *bytes++ : PACKED_SIZE;
		if (width > PACKED_SIZE) {
			return false;
		}
		define(decoder, op, code, bytes, width);
		bytes += width;
	}
	return true;
}

bool read_glyph_deletion(struct decoder *decoder, struct operation *op) {
	bool is_valid = begin(decoder, op, op->args[0], op->args[0]);
	decoder->new_glyphs.defined[op->args[0]] = false;
	return is_valid;
}

bool read_stored_glyphs(struct decoder *decoder, struct operation *op) {
	op->glyphs = &decoder->stored.glyphs;
	op->value = 0;
	return op->args[0] == 1;
}
