#include "protocols/legacy/terminal.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "decode/charset.h"
#include "glass/cells.h"
#include "protocols/legacy/encoding.h"
#include "protocols/legacy/foreign.h"
#include "protocols/legacy/overflow.h"

#define COLUMNS 20

struct legacy_terminal {
	struct controller controller;
	const struct legacy_unit *unit;
	struct legacy_terminal_hooks hooks;
	struct foreign foreign;			    // In use while the decoder is verbatim.
	struct overflow overflow, before_tentative; // OP_TAKE_BACK goes back to the second.
	struct utf8_reader utf8, probe; // The second only looks at text that is read by its page.
	bool is_utf8, was_reset;
};

static void choose_first_page(struct decoder *decoder, const struct legacy_unit *unit) {
	const struct decode_model *model = decoder->model;
	if (unit->encoding == ENCODING_ONE_PAGE) {
		decoder->stored.page = decoder->charset.page = unit->page;
	} else if (unit->page_count > 0) {
		decoder->stored.page = decoder->charset.page = unit->pages[0].codepage;
	} else if (model->pages.count + model->lettered_pages.count == 0) {
		// Where the manuals name no page, tills take it to be the PC's.
		decoder->stored.page = decoder->charset.page = CODEPAGE_437;
	}
}

struct legacy_terminal *legacy_terminal_create(const char *set, const struct legacy_unit *unit,
					       const struct legacy_terminal_hooks *hooks) {
	struct legacy_terminal *terminal = alloc_zeroed(sizeof(*terminal));
	struct decoder *decoder = &terminal->controller.decoder;
	struct decoder_options options = {
		.set = set,
		.model = unit->model,
		.pass_through = true,
		.features = HAS_EVERYTHING,
		.without_quirks = QUIRK_SELECT_SWALLOWS | QUIRK_SELECTS_ONE_DEVICE |
				  QUIRK_ATTENTION_RESTARTS_FRAME | QUIRK_STARTS_GERMAN |
				  QUIRK_STARTS_ASLEEP,
		.pages = {unit->pages, unit->page_count},
	};
	struct error impossible; // A test checks that the decoders know every driver's models.
	if (!controller_init(&terminal->controller, &options, COLUMNS, 0, &impossible)) {
		abort();
	}
	for (const struct decode_model *model = decoder->set->models; model->name; model++) {
		charset_load(model->pages);
		charset_load(model->lettered_pages);
	}
	choose_first_page(decoder, unit);
	terminal->controller.wraps_late = unit->wraps_late;
	terminal->unit = unit;
	terminal->hooks = *hooks;
	return terminal;
}

void legacy_terminal_destroy(struct legacy_terminal *terminal) {
	free(terminal);
}

bool legacy_terminal_take_over(struct legacy_terminal *terminal,
			       const struct legacy_terminal *old) {
	const struct legacy_unit *unit = terminal->unit;
	struct legacy_terminal_hooks hooks = terminal->hooks;
	struct decoder *decoder = &terminal->controller.decoder;
	struct decoder_options options = decoder->options;
	enum codepage first_page = decoder->charset.page, stored_page = decoder->stored.page;
	if (strcmp(options.model, old->controller.decoder.options.model) != 0) {
		return false;
	}
	*terminal = *old;
	terminal->unit = unit;
	terminal->hooks = hooks;
	terminal->controller.wraps_late = unit->wraps_late;
	decoder->options = options;
	if (!legacy_unit_same_pages(unit, old->unit)) {
		decoder->charset.page = first_page;
		decoder->stored.page = stored_page;
	}
	return true;
}

void legacy_terminal_preset_row(struct legacy_terminal *terminal, unsigned row,
				const struct text *text) {
	struct glass *glass = &terminal->controller.glass;
	size_t start = text_is_visual(text) ? 1 : 0;
	if (row >= glass->rows || text->length - start > glass->columns) {
		return;
	}
	for (size_t at = start; at < text->length; at++) {
		// A code above ASCII says that the text is in the order of the glass.
		glass->cells[row][at - start] =
			(struct glass_cell){text->chars[at], .code = start ? UINT8_MAX : 0};
	}
}

// Tills often send "1" where the manual says 01.
static void take_digit(unsigned *number) {
	*number -= *number >= '0' && *number <= '9' ? '0' : 0;
}

// A page that the till's own model lacks is what the first model that has it makes of it. IBM mode
// has IBM's numbers, whatever the model is.
static enum codepage look_up_page(const struct decoder *decoder, const struct operation *op) {
	unsigned needs = decoder->charset.ibm_mode ? HAS_IBM_EXTRAS : 0;
	enum codepage page = charset_find_page(decoder->options.pages, op->value);
	// The till's own model is asked first, and then all of them in their order.
	const struct decode_model *model = decoder->model, *next = decoder->set->models;
	for (; model->name && page == NO_SUCH_PAGE; model = next++) {
		if ((model->features & needs) == needs) {
			page = charset_find_page(op->variant ? model->lettered_pages : model->pages,
						 op->value);
		}
	}
	return page;
}

static void find_page(struct legacy_terminal *terminal, struct operation *op) {
	struct decoder *decoder = &terminal->controller.decoder;
	op->page = op->command->stored ? op->page : look_up_page(decoder, op);
	if (op->page == NO_SUCH_PAGE && !op->variant) {
		take_digit(&op->value);
		op->page = look_up_page(decoder, op);
	}
	// Letting ESC c 3 pass for a page would leave that printer command's parameter as text.
	bool is_selector = op->page != NO_SUCH_PAGE || !op->variant;
	if (terminal->unit->encoding != ENCODING_AS_SELECTED && is_selector) {
		op->page = decoder->charset.page;
	}
	// python-escpos does not select its page again after its own reset.
	if (terminal->unit->page_count > 0 && op->page != NO_SUCH_PAGE) {
		decoder->stored.page = op->page;
	}
}

static void forgive(struct legacy_terminal *terminal, struct operation *op) {
	switch (op->kind) {
	case OP_PAGE:
		find_page(terminal, op);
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

// The pages' tables lack the no-break space, which tills put inside amounts such as "1 250".
static void find_spaces(const struct decoder *decoder, struct operation *op) {
	for (size_t i = 0; i < op->letter_count; i++) {
		struct letter *letter = &op->letters[i];
		if (letter->ch == UNKNOWN_LOOK && !letter->is_glyph &&
		    decoder->charset.page != CODEPAGE_UNKNOWN &&
		    (letter->code == 0xA0 || letter->code == 0xFF)) {
			letter->ch = ' ';
		}
	}
}

static unsigned parts_stated(struct legacy_terminal *terminal, const struct operation *op) {
	bool was_reset = terminal->was_reset;
	switch (op->kind) {
	case OP_RESET:
	case OP_SELF_TEST:
	case OP_SWITCH_SET:
		terminal->was_reset = true;
		return STATED_ROWS | STATED_BLINK | STATED_MARKS |
		       (was_reset ? 0 : STATED_USUAL_BRIGHTNESS);
	case OP_TEXT:
	case OP_ROW:
	case OP_TWO_ROWS:
	case OP_MARQUEE:
	case OP_NUMBER:
	case OP_CLOCK:
	case OP_CLEAR:
	case OP_CLEAR_ROW:
	case OP_CLEAR_CELLS:
	case OP_ERASE:
	case OP_ERASE_TO_END:
	case OP_DUMB_RETURN:
	case OP_DUMB_LINE_FEED:
		return STATED_ROWS;
	case OP_BRIGHTNESS:
	case OP_DARK:
		return STATED_BRIGHTNESS;
	case OP_BLINK:
		return STATED_BLINK;
	case OP_MARK:
	case OP_MARKS:
		return STATED_MARKS;
	default:
		return 0;
	}
}

// `op` is the whole of what is skipped, or else NULL.
static void report_skip(struct legacy_terminal *terminal, const struct operation *op) {
	struct buffer name = {0};
	bool is_own = op && op->command->code.length > 0;
	if (is_own || !foreign_describe(&terminal->foreign, &name)) {
		if (op) {
			operation_describe(op, &name);
		} else {
			buffer_add_string(&name, "unknown command");
		}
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

// A numeric display says with a lamp what its number is. Other displays need that in words.
static void name_lamp(struct controller *controller, const char *name) {
	struct letter letters[COLUMNS];
	size_t count = 0;
	for (; name[count] && count < COLUMNS; count++) {
		letters[count] = charset_letter(&controller->decoder, (uint8_t)name[count]);
	}
	cells_set_row(controller, 0, letters, count);
}

static void carry_out(struct legacy_terminal *terminal, const struct operation *op) {
	struct controller *controller = &terminal->controller;
	const struct legacy_terminal_hooks *hooks = &terminal->hooks;
	if (op->kind != OP_RESELECT) {
		controller_interrupt(controller);
	}
	if (op->kind == OP_TEXT && op->variant & TEXT_TENTATIVE) {
		terminal->before_tentative = terminal->overflow;
	}
	if (op->kind == OP_TAKE_BACK) {
		terminal->overflow = terminal->before_tentative;
	} else {
		overflow_before(&terminal->overflow, controller, op);
	}
	enum controller_result result = controller_apply(controller, op);
	if (result == CONTROLLER_REFUSED) {
		skip(terminal, op);
		return;
	}
	if (op->kind == OP_MARKS && controller->decoder.set->digits > 0) {
		name_lamp(controller, op->text ? op->text : "");
	}
	overflow_after(&terminal->overflow, controller, op);
	controller->decoder.verbatim = false;
	if (controller->reply_length > 0) {
		hooks->replied(hooks->context, controller->reply, controller->reply_length);
	}
	hooks->applied(hooks->context, result == CONTROLLER_DONE ? parts_stated(terminal, op) : 0);
}

static void apply(struct legacy_terminal *terminal, struct operation *op) {
	bool is_utf8 = terminal->is_utf8 || terminal->unit->encoding == ENCODING_UTF8;
	forgive(terminal, op);
	find_spaces(&terminal->controller.decoder, op);
	utf8_reader_read(is_utf8 ? &terminal->utf8 : &terminal->probe, op, is_utf8);
	// A byte of UTF-8 completes no character, or one, or shows that the one before was broken.
	if (op->kind == OP_TEXT && op->letter_count == 0) {
		op->kind = OP_NOTHING;
	} else if (op->kind == OP_TEXT && op->letter_count > 1) {
		struct operation broken = *op;
		broken.length = broken.variant = 0;
		carry_out(terminal, &broken);
		op->letters++;
	}
	carry_out(terminal, op);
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

void legacy_terminal_put(struct legacy_terminal *terminal, uint8_t byte, bool is_utf8) {
	terminal->is_utf8 = is_utf8;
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

void legacy_terminal_take_picture(const struct legacy_terminal *terminal, struct picture *picture) {
	overflow_take_picture(&terminal->overflow, &terminal->controller, picture);
}

bool legacy_terminal_is_printing(const struct legacy_terminal *terminal) {
	return terminal->controller.glass.printer_selected;
}

bool legacy_terminal_suspects_utf8(const struct legacy_terminal *terminal) {
	return terminal->unit->encoding == ENCODING_AS_SELECTED &&
	       utf8_reader_sees_utf8(&terminal->probe);
}

bool legacy_terminal_may_split_number(const struct legacy_terminal *terminal) {
	return overflow_is_in_doubt(&terminal->overflow, &terminal->controller);
}
