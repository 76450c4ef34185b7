#include "protocols/legacy/encoding.h"

#include <string.h>
#include <unicode/utf8.h>

#include "decode/decoder.h"

#define FIRST_HIGH_CODE 0x80

struct output {
	struct letter letters[LETTERS_MAX];
	size_t count;
};

static void add(struct output *output, struct letter letter) {
	if (output->count < LETTERS_MAX) {
		output->letters[output->count++] = letter;
	}
}

// Ends the character so far, whole or not.
static void end_character(struct utf8_reader *reader, struct output *output) {
	if (reader->length == 0) {
		return;
	}
	UChar32 ch;
	size_t at = 0;
	U8_NEXT(reader->bytes, at, reader->length, ch);
	bool is_valid = ch >= 0;
	reader->valid += is_valid;
	reader->invalid += !is_valid;
	reader->length = 0;
	// It has no code of its own, which matters only to a till that reads the glass back.
	add(output, (struct letter){.ch = is_valid ? (uint32_t)ch : UNKNOWN_LOOK, .code = '?'});
}

static void read_letter(struct utf8_reader *reader, struct letter letter, struct output *output) {
	bool continues = (letter.code & 0xC0) == FIRST_HIGH_CODE;
	if (!continues) {
		end_character(reader, output);
	}
	if (letter.code < FIRST_HIGH_CODE) {
		add(output, letter);
		return;
	}
	reader->bytes[reader->length++] = letter.code;
	if (reader->length > (size_t)U8_COUNT_TRAIL_BYTES(reader->bytes[0])) {
		end_character(reader, output);
	}
}

void utf8_reader_read(struct utf8_reader *reader, struct operation *op, bool converts) {
	struct output output;
	output.count = 0;
	// Only plain text comes a byte at a time. Any other command ends half a character.
	if (op->kind != OP_TEXT) {
		end_character(reader, &output);
		output.count = 0;
	}
	for (size_t i = 0; i < op->letter_count; i++) {
		read_letter(reader, op->letters[i], &output);
	}
	if (op->kind != OP_TEXT) {
		end_character(reader, &output);
	}
	if (converts) {
		memcpy(op->letters, output.letters, output.count * sizeof(struct letter));
		op->letter_count = output.count;
	}
}
