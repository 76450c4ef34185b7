#include "glass/controller.h"

#include <string.h>

#include "decode/charset.h"
#include "glass/cells.h"
#include "glass/drawing.h"

#define USUAL_ROWS 2
#define FULL_BRIGHTNESS 4
#define CURSOR_ROW_STRIDE 0x20 // In the reply that gives the cursor's place.

static void show_selection(struct controller *controller) {
	controller->glass.display_selected = controller->decoder.selected & SELECT_DISPLAY;
	controller->glass.printer_selected = controller->decoder.selected & SELECT_PRINTER;
}

static void restart(struct controller *controller) {
	controller->glass = (struct glass){
		.columns = controller->glass.columns,
		.rows = controller->glass.rows,
		.brightness = FULL_BRIGHTNESS,
		.cursor_visible = decoder_quirk(&controller->decoder, QUIRK_CURSOR_STARTS_ON),
		.dark = decoder_quirk(&controller->decoder, QUIRK_STARTS_ASLEEP),
		.screen_saver = decoder_quirk(&controller->decoder, QUIRK_STARTS_ASLEEP),
	};
	controller->state = (struct controller_state){.mode = controller->decoder.set->mode};
	cells_erase(controller, cells_all(controller));
	show_selection(controller);
}

bool controller_init(struct controller *controller, const struct decoder_options *options,
		     unsigned columns, unsigned rows, struct error *error) {
	*controller = (struct controller){.glass = {.columns = columns, .rows = rows}};
	if (!decoder_init(&controller->decoder, options, error)) {
		return false;
	}
	if (rows == 0) {
		unsigned own = controller->decoder.model->rows;
		controller->glass.rows = own ? own : USUAL_ROWS;
	}
	if (columns > GLASS_MAX_COLUMNS || rows > GLASS_MAX_ROWS) {
		return error_set(error, "size: expected at most %dx%d, got %ux%u",
				 GLASS_MAX_COLUMNS, GLASS_MAX_ROWS, columns, rows);
	}
	restart(controller);
	return true;
}

void controller_power_cycle(struct controller *controller) {
	decoder_power_cycle(&controller->decoder);
	restart(controller);
}

void controller_interrupt(struct controller *controller) {
	const struct glass *glass = &controller->glass;
	if (controller->state.self_testing) {
		restart(controller);
	}
	if (decoder_quirk(&controller->decoder, QUIRK_COMMAND_ENDS_MARQUEE) &&
	    glass->marquees[0].running) {
		cells_erase(controller, cells_row(controller, 0));
		cells_place(controller, 0, 0);
	}
	for (unsigned row = 0; row < glass->rows; row++) {
		bool moves = (row < COUNT_OF(glass->marquees) && glass->marquees[row].running) ||
			     (row == glass->rows - 1 && glass->clock.running);
		if (moves && decoder_quirk(&controller->decoder, QUIRK_COMMAND_ENDS_MOTION)) {
			cells_erase(controller, cells_row(controller, row));
		}
	}
}

// The test takes no time here. What stays is the state after it.
static void self_test(struct controller *controller) {
	struct macro macro = controller->state.macro;
	struct glass_clock clock = controller->glass.clock;
	restart(controller);
	controller->state.macro = macro;
	controller->glass.clock = (struct glass_clock){.hour = clock.hour, .minute = clock.minute};
}

// A cell holds only its code, so it changes when the glyph for that code does.
static void redraw_glyphs(struct controller *controller) {
	const struct decoder *decoder = &controller->decoder;
	const struct glyph_store *glyphs = &decoder->charset.glyphs;
	bool counted[CODE_COUNT] = {0};
	struct glass_cell *cell;
	for (size_t i = 0; (cell = cells_at(&controller->glass, i)); i++) {
		bool follows = cell->is_glyph || decoder_quirk(decoder, QUIRK_GLYPHS_ALWAYS_ON);
		bool is_glyph = follows && glyphs->defined[cell->code];
		struct shape shape = is_glyph ? glyphs->shapes[cell->code] : (struct shape){0};
		if (is_glyph != cell->is_glyph ||
		    memcmp(&cell->shape, &shape, sizeof(shape)) != 0) {
			controller->glyphs_redefined_while_showing += !counted[cell->code];
			counted[cell->code] = true;
			cell->is_glyph = is_glyph;
			cell->shape = shape;
			cell->ch = is_glyph ? UNKNOWN_LOOK : charset_built_in(decoder, cell->code);
		}
	}
}

static bool overlap(struct area a, struct area b) {
	return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

static bool set_window(struct controller *controller, const struct operation *op) {
	struct window *windows = controller->state.windows;
	struct window window = {op->value, op->value && op->variant, op->area};
	struct area area = op->area;
	bool fits = area.left <= area.right && area.right < controller->glass.columns &&
		    area.top <= area.bottom && area.bottom < controller->glass.rows;
	for (unsigned i = 0; i < WINDOW_COUNT && window.defined && !window.horizontal_only; i++) {
		fits &= i == op->window - 1 || !windows[i].defined ||
			!overlap(area, windows[i].area);
	}
	if (!fits || op->window - 1 >= WINDOW_COUNT) {
		return false;
	}
	windows[op->window - 1] = window;
	return true;
}

static bool set_mark(struct glass *glass, const struct operation *op) {
	if (op->value > 1 || op->column > glass->columns) {
		return false;
	}
	uint64_t all = (UINT64_C(1) << glass->columns) - 1;
	uint64_t marks = op->column ? UINT64_C(1) << (op->column - 1) : all;
	glass->marks = op->value ? glass->marks | marks : glass->marks & ~marks;
	return true;
}

static enum controller_result set_switch(bool *setting, unsigned value) {
	*setting = value <= 1 ? value : *setting;
	return done_if(value <= 1);
}

// Plays one round at once, which is what stays when the next byte ends the macro.
static enum controller_result run_macro(struct controller *controller) {
	struct macro *macro = &controller->state.macro;
	if (macro->recording || macro->length == 0) {
		*macro = (struct macro){0};
		return CONTROLLER_IGNORED;
	}
	cells_clear(controller);
	decoder_replay(&controller->decoder, macro->bytes, macro->length);
	return CONTROLLER_DONE;
}

static void record(struct macro *macro, const struct operation *op) {
	if (macro->length + op->length > MACRO_MAX) {
		*macro = (struct macro){0};
		return;
	}
	memcpy(macro->bytes + macro->length, op->bytes, op->length);
	macro->length += op->length;
}

static void copy_layer(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	for (unsigned row = 0; row < glass->rows; row++) {
		uint8_t *codes = controller->layers[op->value][row];
		struct letter letters[GLASS_MAX_COLUMNS];
		for (unsigned column = 0; column < glass->columns; column++) {
			if (op->kind == OP_STORE_LAYER) {
				codes[column] = glass->cells[row][column].code;
			}
			letters[column] = charset_letter(&controller->decoder, codes[column]);
		}
		if (op->kind == OP_SHOW_LAYER) {
			cells_set_row(controller, row, letters, glass->columns);
		}
	}
}

static void reply(struct controller *controller, unsigned byte) {
	controller->reply[controller->reply_length++] = (uint8_t)byte;
}

static enum controller_result answer(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	if (op->kind == OP_READ_CELL) {
		reply(controller, cells_under_cursor(controller)->code);
	} else if (op->kind == OP_READ_CURSOR) {
		reply(controller, glass->cursor_row * CURSOR_ROW_STRIDE + glass->cursor_column + 1);
	} else if (op->kind == OP_READ_CAPACITY) {
		reply(controller, glass->columns * glass->rows);
	}
	for (size_t i = 0; op->kind == OP_READ_GLASS && i < (size_t)glass->columns * glass->rows;
	     i++) {
		reply(controller, cells_at(glass, i)->code);
	}
	for (size_t i = 0; op->kind == OP_REPLY && op->text[i]; i++) {
		reply(controller, (uint8_t)op->text[i]);
	}
	return CONTROLLER_DONE;
}

static enum controller_result apply(struct controller *controller, const struct operation *op) {
	struct glass *glass = &controller->glass;
	struct controller_state *state = &controller->state;
	switch (op->kind) {
	case OP_NOTHING:
	case OP_PADDING:
	case OP_EMULATION:
		return CONTROLLER_IGNORED;
	case OP_SETTING:
	case OP_ATTENTION:
	case OP_PAGE:
	case OP_NATION:
	case OP_USE_GLYPHS:
	case OP_STORE_GLYPHS:
		break; // The decoder has done all there is to do.
	case OP_SELECT:
	case OP_RESELECT:
		show_selection(controller);
		break;
	case OP_RESET:
	case OP_SWITCH_SET:
		restart(controller);
		break;
	case OP_SELF_TEST:
		self_test(controller);
		break;
	case OP_GLYPHS:
		redraw_glyphs(controller);
		break;
	case OP_MODE:
		if (op->value == MODE_BOTTOM_ENTRY) {
			cells_place(controller, glass->rows - 1, 0);
		}
		state->at_edge &= state->mode == op->value;
		state->mode = op->value;
		break;
	case OP_WINDOW:
		return done_if(set_window(controller, op));
	case OP_MARK:
		return done_if(set_mark(glass, op));
	case OP_MARKS:
		glass->marks = op->value;
		break;
	case OP_SCREEN_SAVER:
		return set_switch(&glass->screen_saver, op->value);
	case OP_CURSOR:
		return set_switch(&glass->cursor_visible, op->value);
	case OP_REVERSE:
		return set_switch(&state->reverse, op->value);
	case OP_BLINK_CELLS:
		return set_switch(&state->blink, op->value);
	case OP_HOLD_BUSY:
		return set_switch(&glass->held_busy, op->value);
	case OP_BRIGHTNESS:
		if (op->value < 1 || op->value > FULL_BRIGHTNESS) {
			return CONTROLLER_REFUSED;
		}
		glass->brightness = op->value;
		break;
	case OP_BLINK:
	case OP_DARK:
		glass->dark = op->kind == OP_DARK;
		glass->blink_ms = glass->dark ? 0 : op->value;
		break;
	case OP_MACRO:
		state->macro.recording = !state->macro.recording;
		state->macro.length = state->macro.recording ? 0 : state->macro.length;
		break;
	case OP_RUN_MACRO:
		return run_macro(controller);
	case OP_STORE_LAYER:
	case OP_SHOW_LAYER:
		copy_layer(controller, op);
		break;
	case OP_REPLY:
	case OP_READ_CELL:
	case OP_READ_GLASS:
	case OP_READ_CURSOR:
	case OP_READ_CAPACITY:
		return answer(controller, op);
	default:
		return drawing_apply(controller, op);
	}
	return CONTROLLER_DONE;
}

enum controller_result controller_apply(struct controller *controller, const struct operation *op) {
	struct controller_state *state = &controller->state;
	bool was_recording = state->macro.recording && op->kind != OP_RESELECT;
	controller->reply_length = 0;
	enum controller_result result = decoder_follow(&controller->decoder, op)
						? apply(controller, op)
						: CONTROLLER_REFUSED;
	if (result == CONTROLLER_REFUSED) {
		return result;
	}
	for (size_t i = 0; i < op->command->reply.length; i++) {
		reply(controller, (uint8_t)op->command->reply.bytes[i]);
	}
	if (was_recording && state->macro.recording) {
		record(&state->macro, op);
	}
	if (op->command->framed && op->kind != OP_DUMB_RETURN) {
		state->dumb_terminal = false;
	}
	if (decoder_quirk(&controller->decoder, QUIRK_CURSOR_ENDS_CLOCK) &&
	    controller->glass.cursor_row == controller->glass.rows - 1) {
		controller->glass.clock.running = false;
	}
	return result;
}
