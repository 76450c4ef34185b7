// Turns a set's bytes into operations. It draws nothing, and tracks only what decides how the next
// bytes read: the set, the selected device, the attention code and the character set.
//
//	decoder_put(decoder, byte);
//	while (decoder_next(decoder, &op)) {
//		decoder_follow(decoder, &op); // Unless the unit would ignore it.
//	}
#pragma once

#include "decode/set.h"

#define COMMAND_MAX 2048 // More than a glyph for every code.
#define LETTERS_MAX 256	 // A text without its CR ends here.
#define SELECT_MAX 8
#define ATTENTION_LENGTH 2

// Only `set` is needed. The pages must outlive the decoder.
struct decoder_options {
	const char *set, *model;
	bool pass_through; // The unit has a printer port, where its set makes that optional.
	// How the unit differs from its model.
	unsigned features, quirks, without_quirks;
	struct page_list pages;
	const char *glyph_format;
};

struct charset {
	unsigned nation;
	enum codepage page;
	bool glyphs_on;
	bool ibm_mode; // An IBM unit has left Logic Controls mode, and has other pages and glyphs.
	struct glyph_store glyphs;
};

// Holds no allocation.
struct decoder {
	struct decoder_options options;
	const struct decode_set *set, *stored_set; // The latter is the one at power-on.
	const struct decode_model *model;
	unsigned features, quirks;
	const struct decode_command *tables[SET_MAX_TABLES + 1]; // Up to a NULL.
	const struct decode_packing *packing;

	unsigned selected; // A set of select_flag.
	uint8_t attention[ATTENTION_LENGTH];
	struct charset charset, stored; // The latter is the EEPROM.
	bool verbatim; // While the caller sets this, each of the display's bytes is an OP_UNKNOWN.

	// The display's bytes. The first `seen` of them are the command so far.
	uint8_t bytes[COMMAND_MAX + SELECT_MAX];
	size_t length, seen;
	const struct decode_command *command; // Set once its code is whole.
	size_t given;			      // How many the latest operation took.
	size_t from_macro;		      // How many came from decoder_replay.
	size_t to_drop;			      // The rest of a command that is too long to hold.
	size_t select_typed;		      // How much of the select code has just come as text.
	bool flushing;

	// The printer's bytes that may yet turn out to be a select code.
	uint8_t held[SELECT_MAX];
	size_t held_length;

	// What the latest operation points to.
	uint8_t released[SELECT_MAX];
	struct letter letters[LETTERS_MAX];
	struct glyph_store new_glyphs;
};

// False, with the names that are known in `error`, for an unknown set, model or glyph format.
bool decoder_init(struct decoder *decoder, const struct decoder_options *options,
		  struct error *error);
// As after a power cut: only the EEPROM stays.
void decoder_power_cycle(struct decoder *decoder);

// After either of these, call decoder_next until it returns false.
void decoder_put(struct decoder *decoder, uint8_t byte);
// The sender has gone: half a command is unknown, and half a select code goes to the printer.
void decoder_flush(struct decoder *decoder);
bool decoder_next(struct decoder *decoder, struct operation *op);

// Carries out an operation as far as it changes how later bytes read. False if it is out of range.
bool decoder_follow(struct decoder *decoder, const struct operation *op);
// The last `count` bytes of the latest operation are read again.
void decoder_unread(struct decoder *decoder, size_t count);
// A macro's bytes are read next.
void decoder_replay(struct decoder *decoder, const uint8_t *bytes, size_t length);

// Whether the operation is one byte of plain text, as against a command.
bool operation_is_character(const struct operation *op);
// Adds a name such as "move to 1,2".
void operation_describe(const struct operation *op, struct buffer *name);

static inline bool decoder_has(const struct decoder *decoder, unsigned features) {
	return (decoder->features & features) == features;
}

static inline bool decoder_quirk(const struct decoder *decoder, enum decode_quirk quirk) {
	return decoder->quirks & quirk;
}

// A parameter, which a model with `feature` also takes as an ASCII digit.
static inline unsigned decoder_number(const struct decoder *decoder, uint8_t byte,
				      unsigned feature) {
	bool is_digit = byte >= '0' && byte <= '9' && (decoder->features & feature);
	return is_digit ? byte - (unsigned)'0' : byte;
}
