#include "sim/decoder.h"

#include <string.h>

#include "sim/charset.h"
#include "sim/printer.h"
#include "text/unicode.h"

#define TEXT_MAX 255 // a line without its CR ends here
#define NAMED_ARGS_MAX 6

static const struct sim_command unknown = {.name = "unknown command"};
static const struct sim_command unfinished = {.name = "unfinished command"};
static const struct sim_command character = {.name = "text", .args = 1, .textual = true};

size_t sim_measure_to_cr(const struct sim *sim, const uint8_t *args, size_t count) {
	(void)sim;
	return count > 0 && (args[count - 1] == CR || count > TEXT_MAX) ? count : count + 1;
}

static size_t code_length(const struct sim_command *command) {
	return command->code.length + (command->framed ? ATTENTION_LENGTH : 0);
}

bool sim_command_parse(const struct sim_command *command, const uint8_t *bytes, size_t length,
		       struct sim_call *call) {
	size_t start = code_length(command);
	*call = (struct sim_call){bytes + start, length - start, command->value};
	if (!command->terminator) {
		return true;
	}
	if (call->count == 0 || call->args[call->count - 1] != command->terminator) {
		return false;
	}
	call->count--;
	return true;
}

static void add_arguments(struct buffer *name, const struct sim_call *call, bool textual) {
	if (textual) {
		buffer_add_string(name, " \"");
		for (size_t i = 0; i < call->count; i++) {
			bool plain = call->args[i] >= ' ' && call->args[i] <= '~';
			buffer_add_format(name, plain ? "%c" : "\\x%02X", call->args[i]);
		}
		buffer_add_string(name, "\"");
	} else if (call->count <= NAMED_ARGS_MAX) {
		for (size_t i = 0; i < call->count; i++) {
			buffer_add_format(name, i ? ",%u" : " %u", call->args[i]);
		}
	}
}

void sim_command_report(struct sim *sim, const struct sim_command *command, const uint8_t *bytes,
			size_t length, enum sim_verdict verdict) {
	if (sim->decoder.replaying) {
		return;
	}
	sim->counters.undefined += verdict == SIM_UNDEFINED;
	sim_printer_deliver(sim);
	if (!sim->hooks.decoded) {
		return;
	}
	struct buffer name = {0};
	buffer_add_string(&name, command->name);
	uint32_t ch = command == &character ? sim_charset_cell(sim, bytes[0]).ch : UNKNOWN_LOOK;
	if (ch != UNKNOWN_LOOK) {
		buffer_add_string(&name, " \"");
		unicode_add(&name, ch);
		buffer_add_string(&name, "\"");
	} else if (command->args || command->measure) {
		struct sim_call call;
		sim_command_parse(command, bytes, length, &call);
		add_arguments(&name, &call, command->textual);
	}
	sim->hooks.decoded(sim->hooks.context, bytes, length, verdict, buffer_string(&name));
	buffer_finish(&name);
}

// Whether the bytes so far agree with the command's code, as far as both go.
static bool agrees(const struct sim *sim, const struct sim_command *command) {
	const struct sim_decoder *decoder = &sim->decoder;
	size_t start = command->framed ? ATTENTION_LENGTH : 0;
	for (size_t i = 0; i < MIN(decoder->length, code_length(command)); i++) {
		uint8_t expected = i < start ? sim->state.attention[i]
					     : (uint8_t)command->code.bytes[i - start];
		if (decoder->bytes[i] != expected) {
			return false;
		}
	}
	return !command->exists || command->exists(sim);
}

static bool is_better(const struct sim *sim, const struct sim_command *command,
		      const struct sim_command *best) {
	if (!best || code_length(command) != code_length(best)) {
		return !best || code_length(command) > code_length(best);
	}
	return !sim_has(sim, best->needs) && sim_has(sim, command->needs);
}

// The command with the longest code that the bytes so far are, or may become.
static const struct sim_command *find_command(const struct sim *sim) {
	const struct sim_command *best = NULL;
	for (size_t i = 0; i < SET_MAX_TABLES && sim->set->tables[i].commands; i++) {
		const struct sim_table *table = &sim->set->tables[i];
		if (!sim_has(sim, table->needs)) {
			continue;
		}
		for (const struct sim_command *command = table->commands; command->name;
		     command++) {
			if (agrees(sim, command) && is_better(sim, command, best)) {
				best = command;
			}
		}
	}
	return best;
}

static void record(struct sim_macro *macro, const uint8_t *bytes, size_t length) {
	if (macro->length + length > MACRO_MAX) {
		*macro = (struct sim_macro){0};
		return;
	}
	memcpy(macro->bytes + macro->length, bytes, length);
	macro->length += length;
}

static enum sim_verdict run(struct sim *sim, const struct sim_command *command,
			    const uint8_t *bytes, size_t length) {
	sim_handler *handler = command == &character ? sim->set->text : command->run;
	struct sim_call call;
	if (!handler || !sim_has(sim, command->needs) ||
	    !sim_command_parse(command, bytes, length, &call)) {
		return SIM_UNDEFINED;
	}
	if (sim->set->before) {
		sim->set->before(sim);
	}
	if (sim->state.string_mode && !command->in_string_mode) {
		return SIM_IGNORED;
	}
	bool was_recording = sim->state.macro.recording;
	enum sim_verdict verdict = handler(sim, &call);
	if (was_recording && sim->state.macro.recording && verdict != SIM_UNDEFINED) {
		record(&sim->state.macro, bytes, length);
	}
	if (sim->set->after) {
		sim->set->after(sim);
	}
	return verdict;
}

// The first `length` bytes are `command`, or the printer's if that is NULL. The rest start over.
static void finish(struct sim *sim, const struct sim_command *command, size_t length) {
	// A copy, because a macro runs the decoder from inside a command.
	uint8_t bytes[COMMAND_MAX];
	size_t total = sim->decoder.length;
	memcpy(bytes, sim->decoder.bytes, total);
	sim_decoder_forget(sim);

	if (command) {
		sim_command_report(sim, command, bytes, length, run(sim, command, bytes, length));
	} else {
		buffer_add(&sim->printer.out, bytes, length);
	}
	for (size_t i = length; i < total; i++) {
		sim_decoder_take(sim, bytes[i]);
	}
}

// Sets decoder.command once the code is whole, and deals with bytes that begin no command.
static void identify(struct sim *sim) {
	struct sim_decoder *decoder = &sim->decoder;
	bool is_text = decoder->bytes[0] >= FIRST_TEXT_CODE;
	bool is_plain = is_text && decoder->bytes[0] != sim->state.attention[0];
	const struct sim_command *command = is_plain ? NULL : find_command(sim);

	if (sim->pass_through && sim_quirk(sim, QUIRK_PRINTS_UNFRAMED) &&
	    !(command && command->framed)) {
		finish(sim, NULL, 1);
	} else if (command) {
		decoder->command = code_length(command) <= decoder->length ? command : NULL;
	} else if (is_text) {
		finish(sim, &character, 1);
	} else {
		// A till's stray prefix must not take the start of the next command with it.
		bool spare_last = sim->lenient && decoder->length > 1 &&
				  decoder->bytes[decoder->length - 1] < FIRST_TEXT_CODE;
		finish(sim, &unknown, decoder->length - spare_last);
	}
}

void sim_decoder_take(struct sim *sim, uint8_t byte) {
	struct sim_decoder *decoder = &sim->decoder;
	if (decoder->skip > 0) {
		decoder->skip--;
		return;
	}
	decoder->bytes[decoder->length++] = byte;
	if (!decoder->command) {
		identify(sim);
	}
	const struct sim_command *command = decoder->command;
	if (!command) {
		return;
	}
	size_t start = code_length(command);
	size_t length = start + command->args + (command->terminator ? 1 : 0);
	if (command->measure) {
		length = start +
			 command->measure(sim, decoder->bytes + start, decoder->length - start);
	}
	if (length <= decoder->length) {
		finish(sim, command, length);
	} else if (decoder->length == COMMAND_MAX) {
		sim_command_report(sim, command, decoder->bytes, COMMAND_MAX, SIM_UNDEFINED);
		sim_decoder_forget(sim);
		decoder->skip = length - COMMAND_MAX;
	}
}

void sim_decoder_forget(struct sim *sim) {
	sim->decoder.length = 0;
	sim->decoder.command = NULL;
	sim->decoder.skip = 0;
}

void sim_decoder_flush(struct sim *sim) {
	struct sim_decoder *decoder = &sim->decoder;
	if (decoder->length == 1 && decoder->bytes[0] >= FIRST_TEXT_CODE) {
		bool prints = sim->pass_through && sim_quirk(sim, QUIRK_PRINTS_UNFRAMED);
		finish(sim, prints ? NULL : &character, 1);
	} else if (decoder->length > 0) {
		finish(sim, &unfinished, decoder->length);
	}
	sim_decoder_forget(sim);
}

void sim_decoder_replay(struct sim *sim, const uint8_t *bytes, size_t length) {
	if (sim->decoder.replaying) {
		return;
	}
	sim->decoder.replaying = true;
	for (size_t i = 0; i < length; i++) {
		sim_decoder_take(sim, bytes[i]);
	}
	sim_decoder_forget(sim);
	sim->decoder.replaying = false;
}
