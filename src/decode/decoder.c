// Gathers bytes into commands by the set's tables.
#include "decode/decoder.h"

#include <string.h>

#include "decode/charset.h"
#include "text/unicode.h"

#define NAMED_ARGS_MAX 6

static const struct decode_command unknown = {.name = "unknown command"};
static const struct decode_command unfinished = {.name = "unfinished command"};
static const struct decode_command printed = {.name = "for the printer", .kind = OP_PRINT};
static const struct decode_command character = {
	.name = "text", .kind = OP_TEXT, .args = 1, .textual = true};

static size_t code_length(const struct decode_command *command) {
	return command->code.length + (command->framed ? ATTENTION_LENGTH : 0);
}

static size_t fixed_length(const struct decode_command *command) {
	return code_length(command) + command->args + (command->terminator ? 1 : 0);
}

static bool has_letters(enum operation_kind kind) {
	return kind == OP_TEXT || kind == OP_ROW || kind == OP_TWO_ROWS || kind == OP_MARQUEE ||
	       kind == OP_NUMBER;
}

// Reads a whole command.
static void read_command(struct decoder *decoder, const struct decode_command *command,
			 const uint8_t *bytes, size_t length, struct operation *op) {
	size_t start = code_length(command);
	bool terminated =
		command->terminator && length > start && bytes[length - 1] == command->terminator;
	*op = (struct operation){
		.command = command,
		.bytes = bytes,
		.length = length,
		.args = bytes + start,
		.arg_count = length - start - terminated,
		.variant = command->value,
		.letters = decoder->letters,
		.text = command->text,
	};
	if (!decoder_has(decoder, command->needs) || (command->terminator && !terminated)) {
		return;
	}
	op->kind = command->kind;
	op->value = op->arg_count ? decoder_number(decoder, op->args[0], command->digits)
				  : command->value;
	for (size_t i = 0; has_letters(op->kind) && i < MIN(op->arg_count, LETTERS_MAX); i++) {
		op->letters[op->letter_count++] = charset_letter(decoder, op->args[i]);
	}
	if (command->read && !command->read(decoder, op)) {
		op->kind = OP_INVALID;
	}
}

// A select code may begin with text, which shows at once and is taken back if the code completes.
static void note_typed_select(struct decoder *decoder, struct operation *op) {
	const struct decode_command *select = decoder->set->select;
	size_t typed = decoder->select_typed;
	decoder->select_typed = 0;
	if (op->command != &character || !select || !decoder->options.pass_through) {
		return;
	}
	if (op->bytes[0] == (uint8_t)select->code.bytes[0]) {
		op->variant |= TEXT_TENTATIVE;
		decoder->select_typed = 1;
	} else if (op->bytes[0] == (uint8_t)select->code.bytes[typed]) {
		decoder->select_typed = typed + 1;
	}
}

// Gives the display's first `length` bytes as `command`. The rest start over. Returns true.
static bool give(struct decoder *decoder, const struct decode_command *command, size_t length,
		 struct operation *op) {
	read_command(decoder, command, decoder->bytes, length, op);
	if (command == &character && decoder->set->only_frames) {
		op->kind = OP_UNKNOWN;
	}
	note_typed_select(decoder, op);
	op->from_macro = decoder->from_macro > 0;
	decoder->given = length;
	decoder->seen = 0;
	decoder->command = NULL;
	return true;
}

// Whether the bytes so far agree with the command's code, as far as both go.
static bool agrees(const struct decoder *decoder, const struct decode_command *command) {
	size_t start = command->framed ? ATTENTION_LENGTH : 0;
	for (size_t i = 0; i < MIN(decoder->seen, code_length(command)); i++) {
		uint8_t expected =
			i < start ? decoder->attention[i] : (uint8_t)command->code.bytes[i - start];
		if (decoder->bytes[i] != expected) {
			return false;
		}
	}
	return !command->exists || command->exists(decoder);
}

static bool is_better(const struct decoder *decoder, const struct decode_command *command,
		      const struct decode_command *best) {
	if (!best || code_length(command) != code_length(best)) {
		return !best || code_length(command) > code_length(best);
	}
	return !decoder_has(decoder, best->needs) && decoder_has(decoder, command->needs);
}

// The command with the longest code that the bytes so far are, or may become.
static const struct decode_command *find_command(const struct decoder *decoder) {
	const struct decode_command *best = NULL;
	for (const struct decode_command *const *table = decoder->tables; *table; table++) {
		for (const struct decode_command *command = *table; command->name; command++) {
			if (agrees(decoder, command) && is_better(decoder, command, best)) {
				best = command;
			}
		}
	}
	return best;
}

static bool prints_unframed(const struct decoder *decoder) {
	return decoder->options.pass_through && decoder_quirk(decoder, QUIRK_PRINTS_UNFRAMED);
}

// Sets decoder->command once the code is whole. True if the bytes begin no command, and are `op`.
static bool identify(struct decoder *decoder, struct operation *op) {
	uint8_t first = decoder->bytes[0];
	const struct decode_set *set = decoder->set;
	bool is_text = first >= FIRST_TEXT_CODE ||
		       (set->is_character && set->is_character(decoder, first));
	bool is_plain = is_text && !(set->attention && first == decoder->attention[0]);
	const struct decode_command *command = is_plain ? NULL : find_command(decoder);
	if (prints_unframed(decoder) && !(command && command->framed)) {
		return give(decoder, &printed, 1, op);
	}
	if (!command) {
		return is_text ? give(decoder, &character, 1, op)
			       : give(decoder, &unknown, decoder->seen, op);
	}
	decoder->command = code_length(command) <= decoder->seen ? command : NULL;
	return false;
}

// Looks at one more of the display's bytes. True if that completes `op`.
static bool advance(struct decoder *decoder, struct operation *op) {
	decoder->seen++;
	if (decoder->verbatim) {
		return give(decoder, &unknown, 1, op);
	}
	if (!decoder->command && identify(decoder, op)) {
		return true;
	}
	const struct decode_command *command = decoder->command;
	if (!command) {
		return false;
	}
	size_t start = code_length(command), length = fixed_length(command);
	if (command->measure) {
		length = start +
			 command->measure(decoder, decoder->bytes + start, decoder->seen - start);
	}
	if (length > decoder->seen && decoder->seen == COMMAND_MAX) {
		decoder->to_drop = length - COMMAND_MAX;
		give(decoder, command, COMMAND_MAX, op);
		op->kind = OP_UNKNOWN;
		return true;
	}
	return length <= decoder->seen && give(decoder, command, length, op);
}

static void put_for_display(struct decoder *decoder, uint8_t byte) {
	if (decoder->to_drop > 0) {
		decoder->to_drop--;
	} else {
		decoder->bytes[decoder->length++] = byte;
	}
}

// The first `count` bytes that were held are no select code after all.
static void release(struct decoder *decoder, size_t count, struct operation *op) {
	decoder->held_length -= count;
	memmove(decoder->held, decoder->held + count, decoder->held_length);
	for (size_t i = 0; i < count && (decoder->selected & SELECT_DISPLAY); i++) {
		put_for_display(decoder, decoder->released[i]);
	}
	read_command(decoder, &printed, decoder->released, count, op);
}

// Does what the pass-through port does with the held bytes. False while it must wait for more.
static bool watch_for_select(struct decoder *decoder, struct operation *op) {
	const struct decode_command *select = decoder->set->select;
	size_t length = decoder->held_length;
	memcpy(decoder->released, decoder->held, length);
	bool may_be_select =
		select && !decoder->flushing &&
		memcmp(decoder->held, select->code.bytes, MIN(length, select->code.length)) == 0;
	if (may_be_select && length < fixed_length(select)) {
		return false;
	}
	if (may_be_select) {
		read_command(decoder, select, decoder->released, length, op);
	}
	if (may_be_select && op->kind == OP_SELECT) {
		op->kind = OP_RESELECT;
		decoder->selected = op->value;
		decoder->held_length = decoder->length = decoder->seen = decoder->to_drop = 0;
		decoder->command = NULL;
	} else {
		release(decoder, decoder_quirk(decoder, QUIRK_SELECT_SWALLOWS) ? length : 1, op);
	}
	return true;
}

static bool give_unfinished(struct decoder *decoder, struct operation *op) {
	if (decoder->length == 1 && decoder->bytes[0] >= FIRST_TEXT_CODE) {
		return give(decoder, prints_unframed(decoder) ? &printed : &character, 1, op);
	}
	return give(decoder, &unfinished, decoder->length, op);
}

bool decoder_next(struct decoder *decoder, struct operation *op) {
	if (decoder->given > 0) {
		decoder->length -= decoder->given;
		decoder->from_macro -= MIN(decoder->from_macro, decoder->given);
		memmove(decoder->bytes, decoder->bytes + decoder->given, decoder->length);
		decoder->given = 0;
	}
	while (decoder->seen < decoder->length) {
		if (advance(decoder, op)) {
			return true;
		}
	}
	if (decoder->held_length > 0) {
		return watch_for_select(decoder, op);
	}
	if (decoder->flushing && decoder->length > 0) {
		return give_unfinished(decoder, op);
	}
	if (decoder->flushing) {
		decoder->flushing = false;
		decoder->to_drop = decoder->select_typed = 0;
	}
	return false;
}

void decoder_put(struct decoder *decoder, uint8_t byte) {
	if (decoder->selected & SELECT_PRINTER) {
		decoder->held[decoder->held_length++] = byte;
	} else {
		put_for_display(decoder, byte);
	}
}

void decoder_flush(struct decoder *decoder) {
	decoder->flushing = true;
}

void decoder_unread(struct decoder *decoder, size_t count) {
	decoder->given -= count;
}

void decoder_replay(struct decoder *decoder, const uint8_t *bytes, size_t length) {
	if (decoder->from_macro > 0) {
		return; // A macro that ran itself would never end.
	}
	uint8_t *next = decoder->bytes + decoder->given;
	memmove(next + length, next, decoder->length - decoder->given);
	memcpy(next, bytes, length);
	decoder->length += length;
	decoder->from_macro = decoder->given + length;
}

bool operation_is_character(const struct operation *op) {
	return op->command == &character;
}

void operation_describe(const struct operation *op, struct buffer *name) {
	const struct decode_command *command = op->command;
	buffer_add_string(name, command->name);
	if (command->textual) {
		buffer_add_string(name, " \"");
		for (size_t i = 0; i < op->arg_count; i++) {
			uint8_t code = op->args[i];
			bool is_letter = i < op->letter_count && code >= FIRST_TEXT_CODE;
			if (is_letter && op->letters[i].ch != UNKNOWN_LOOK) {
				unicode_add(name, op->letters[i].ch);
			} else {
				buffer_add_format(
					name, code >= ' ' && code <= '~' ? "%c" : "\\x%02X", code);
			}
		}
		buffer_add_string(name, "\"");
	} else if ((command->args || command->measure) && op->arg_count <= NAMED_ARGS_MAX) {
		for (size_t i = 0; i < op->arg_count; i++) {
			buffer_add_format(name, i ? ",%u" : " %u", op->args[i]);
		}
	}
}
