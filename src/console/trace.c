#include "console/trace.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "decode/decoder.h"
#include "text/unicode.h"

#define TEXT_BYTES_A_LINE 8

struct trace {
	LIST_ENTRY(trace) entry;
	char *display, *driver;
	struct decoder decoder;
	bool knows_set;
	uint32_t characters[CODE_COUNT]; // What the daemon said that each code shows, or 0.
	struct buffer *out;
	struct buffer text; // a run of characters that is not on a line yet
};

static void add_line(struct trace *trace, const uint8_t *bytes, size_t length, const char *name) {
	struct buffer hex = {0}, line = {0};
	buffer_add_hex(&hex, bytes, length);
	buffer_add_format(&line, "%s > %-23s %s", trace->display, buffer_string(&hex), name);
	unicode_add_printable(trace->out, (const char *)line.data, line.length);
	buffer_add_string(trace->out, "\n");
	buffer_finish(&hex);
	buffer_finish(&line);
}

static void end_text(struct trace *trace) {
	if (trace->text.length == 0) {
		return;
	}
	struct buffer name = {0};
	buffer_add_format(&name, "text \"%s\"", buffer_string(&trace->text));
	add_line(trace, trace->text.data, trace->text.length, buffer_string(&name));
	buffer_finish(&name);
	trace->text.length = 0;
}

static void add_operation(struct trace *trace, struct operation *op) {
	for (size_t i = 0; i < op->letter_count; i++) {
		uint32_t ch = trace->characters[op->letters[i].code];
		op->letters[i].ch = ch ? ch : op->letters[i].ch;
	}
	bool is_plain = operation_is_character(op) && op->bytes[0] <= '~' &&
			(op->letters[0].ch == op->bytes[0] || op->letters[0].ch == UNKNOWN_LOOK);
	if (!is_plain || trace->text.length == TEXT_BYTES_A_LINE) {
		end_text(trace);
	}
	if (is_plain) {
		buffer_add(&trace->text, op->bytes, op->length);
		return;
	}
	struct buffer name = {0};
	operation_describe(op, &name);
	add_line(trace, op->bytes, op->length, buffer_string(&name));
	buffer_finish(&name);
}

static bool changes_characters(const struct operation *op) {
	return op->kind == OP_PAGE || op->kind == OP_GLYPHS || op->kind == OP_RESET;
}

static size_t count_changes(struct decoder decoder, const struct buffer *bytes) {
	size_t count = 0;
	for (size_t i = 0; i < bytes->length; i++) {
		struct operation op;
		decoder_put(&decoder, bytes->data[i]);
		while (decoder_next(&decoder, &op)) {
			count += changes_characters(&op);
			decoder_follow(&decoder, &op);
		}
	}
	return count;
}

static void learn_characters(struct trace *trace, const struct buffer *bytes,
			     json_object *characters) {
	for (size_t i = 0; i < bytes->length; i++) {
		char code[sizeof("FF")];
		snprintf(code, sizeof(code), "%02X", bytes->data[i]);
		const char *utf8 = json_get_string(characters, code);
		struct text text;
		text_init(&text, utf8, strlen(utf8), 0);
		trace->characters[bytes->data[i]] = text_at(&text, 0);
		text_finish(&text);
	}
}

// What the daemon says of the codes is true from the last change of page or glyphs among these
// bytes. Before that, what it said earlier and the decoder's own knowledge must do.
static void decode(struct trace *trace, const struct buffer *bytes, json_object *characters) {
	size_t changes_left = count_changes(trace->decoder, bytes);
	if (changes_left == 0) {
		learn_characters(trace, bytes, characters);
	}
	for (size_t i = 0; i < bytes->length; i++) {
		struct operation op;
		decoder_put(&trace->decoder, bytes->data[i]);
		while (decoder_next(&trace->decoder, &op)) {
			if (op.kind != OP_PRINT) {
				add_operation(trace, &op);
			}
			decoder_follow(&trace->decoder, &op);
			if (changes_characters(&op)) {
				memset(trace->characters, 0, sizeof(trace->characters));
				learn_characters(trace, bytes,
						 --changes_left == 0 ? characters : NULL);
			}
		}
	}
	end_text(trace);
}

static struct trace *trace_of(struct traces *traces, json_object *event) {
	const char *display = json_get_string(event, "display"),
		   *driver = json_get_string(event, "driver");
	struct trace *trace;
	LIST_FOREACH(trace, traces, entry) {
		if (strcmp(trace->display, display) == 0 && strcmp(trace->driver, driver) == 0) {
			return trace;
		}
	}
	trace = alloc_zeroed(sizeof(*trace));
	trace->display = alloc_string(display);
	trace->driver = alloc_string(driver);
	// The configuration may have given the model more than its row has.
	struct decoder_options options = {.set = driver,
					  .model = json_get_string(event, "model"),
					  .pass_through = true,
					  .features = HAS_EVERYTHING};
	struct error unknown_set;
	trace->knows_set = decoder_init(&trace->decoder, &options, &unknown_set);
	trace->decoder.charset.page = CODEPAGE_UNKNOWN;
	LIST_INSERT_HEAD(traces, trace, entry);
	return trace;
}

void traces_add(struct traces *traces, json_object *event, struct buffer *out) {
	struct trace *trace = trace_of(traces, event);
	struct buffer bytes = {0};
	for (const char *hex = json_get_string(event, "hex"); strlen(hex) >= 2;
	     hex += hex[2] ? 3 : 2) {
		BUFFER_ADD(&bytes, (uint8_t)strtoul(hex, NULL, 16));
	}
	trace->out = out;
	if (trace->knows_set) {
		decode(trace, &bytes, json_get(event, "characters"));
	} else {
		add_line(trace, bytes.data, bytes.length, ""); // a newer daemon's set
	}
	buffer_finish(&bytes);
}

void traces_finish(struct traces *traces) {
	for (struct trace *trace = LIST_FIRST(traces), *next; trace; trace = next) {
		next = LIST_NEXT(trace, entry);
		buffer_finish(&trace->text);
		free(trace->display);
		free(trace->driver);
		free(trace);
	}
	LIST_INIT(traces);
}
