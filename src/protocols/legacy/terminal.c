#include "protocols/legacy/terminal.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "decode/charset.h"
#include "glass/controller.h"
#include "protocols/legacy/foreign.h"

struct legacy_terminal {
	struct controller controller;
	struct legacy_terminal_hooks hooks;
	struct foreign foreign; // In use while the decoder is verbatim.
};

struct legacy_terminal *legacy_terminal_create(const char *set,
					       const struct legacy_terminal_hooks *hooks) {
	struct legacy_terminal *terminal = alloc_zeroed(sizeof(*terminal));
	struct decoder *decoder = &terminal->controller.decoder;
	struct decoder_options options = {
		.set = set,
		.pass_through = true,
		.features = HAS_EVERYTHING,
		.without_quirks = QUIRK_SELECT_SWALLOWS | QUIRK_SELECTS_ONE_DEVICE |
				  QUIRK_ATTENTION_RESTARTS_FRAME | QUIRK_CURSOR_STARTS_ON,
	};
	struct error impossible; // Every driver has its decoder.
	if (!controller_init(&terminal->controller, &options, LEGACY_COLUMNS, LEGACY_ROWS,
			     &impossible)) {
		abort();
	}
	for (const struct decode_model *model = decoder->set->models; model->name; model++) {
		charset_load(model->pages);
		charset_load(model->lettered_pages);
	}
	// Where the manuals name no page, tills take it to be the PC's.
	if (decoder->model->pages.count == 0 && decoder->model->lettered_pages.count == 0) {
		decoder->stored.page = decoder->charset.page = CODEPAGE_437;
	}
	terminal->hooks = *hooks;
	return terminal;
}

void legacy_terminal_destroy(struct legacy_terminal *terminal) {
	free(terminal);
}

// Tills often send "1" where the manual says 01.
static void take_digit(unsigned *number) {
	*number -= *number >= '0' && *number <= '9' ? '0' : 0;
}

// The first model that has the page decides what it is.
static void find_page(const struct decode_set *set, struct operation *op) {
	for (const struct decode_model *model = set->models;
	     model->name && op->page == NO_SUCH_PAGE; model++) {
		op->page = charset_find_page(op->variant ? model->lettered_pages : model->pages,
					     op->value);
	}
}

static void forgive(const struct decoder *decoder, struct operation *op) {
	switch (op->kind) {
	case OP_PAGE:
		if (!op->variant) {
			take_digit(&op->value);
		}
		find_page(decoder->set, op);
		break;
	case OP_NATION:
	case OP_USE_GLYPHS:
	case OP_REVERSE:
	case OP_BRIGHTNESS:
	case OP_MARK:
		take_digit(&op->value);
		break;
	case OP_PLACE:
	case OP_WINDOW:
		take_digit(&op->row);
		take_digit(&op->column);
		take_digit(&op->window);
		break;
	default:
		break;
	}
}

// `op` is the whole of what is skipped, or else NULL.
static void report_skip(struct legacy_terminal *terminal, const struct operation *op) {
	struct buffer name = {0};
	if (op && (op->command->code.length > 0 || !terminal->foreign.scanner.command)) {
		operation_describe(op, &name);
	} else {
		foreign_describe(&terminal->foreign, &name);
	}
	terminal->controller.decoder.verbatim = false;
	terminal->hooks.skipped(terminal->hooks.context, buffer_string(&name));
	buffer_finish(&name);
}

static void skip(struct legacy_terminal *terminal, const struct operation *op) {
	struct decoder *decoder = &terminal->controller.decoder;
	enum foreign_step step = decoder->verbatim ? foreign_add(&terminal->foreign, op->bytes[0])
						   : foreign_begin(&terminal->foreign, op);
	if (step == FOREIGN_GOES_ON) {
		decoder->verbatim = true;
		return;
	}
	report_skip(terminal, decoder->verbatim ? NULL : op);
	decoder_unread(decoder, step == FOREIGN_ENDED_BEFORE ? 1 : 0);
}

static void apply(struct legacy_terminal *terminal, struct operation *op) {
	struct controller *controller = &terminal->controller;
	const struct legacy_terminal_hooks *hooks = &terminal->hooks;
	if (op->kind != OP_RESELECT) {
		controller_interrupt(controller);
	}
	forgive(&controller->decoder, op);
	if (controller_apply(controller, op) == CONTROLLER_REFUSED) {
		skip(terminal, op);
		return;
	}
	controller->decoder.verbatim = false;
	if (controller->reply_length > 0) {
		hooks->replied(hooks->context, controller->reply, controller->reply_length);
	}
	hooks->applied(hooks->context, op->letter_count > 0 || op->kind == OP_ROW);
}

static void run_operations(struct legacy_terminal *terminal) {
	struct operation op;
	while (decoder_next(&terminal->controller.decoder, &op)) {
		if (op.kind == OP_PRINT) {
			terminal->hooks.printed(terminal->hooks.context, op.bytes, op.length);
		} else if (op.kind == OP_UNKNOWN) {
			skip(terminal, &op);
		} else {
			apply(terminal, &op);
		}
	}
}

void legacy_terminal_put(struct legacy_terminal *terminal, uint8_t byte) {
	decoder_put(&terminal->controller.decoder, byte);
	run_operations(terminal);
}

void legacy_terminal_flush(struct legacy_terminal *terminal) {
	decoder_flush(&terminal->controller.decoder);
	run_operations(terminal);
	if (terminal->controller.decoder.verbatim) {
		report_skip(terminal, NULL);
	}
}

const struct glass *legacy_terminal_glass(const struct legacy_terminal *terminal) {
	return &terminal->controller.glass;
}
