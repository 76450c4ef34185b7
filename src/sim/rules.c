#include "sim/rules.h"

#include <ctype.h>

#include "decode/charset.h"
#include "decode/packing.h"
#include "glass/cells.h"

#define MARQUEE_PART_LIMIT 19

static bool takes_text(const struct operation *op, size_t limit) {
	for (size_t i = 0; i < op->letter_count; i++) {
		if (op->letters[i].code < FIRST_TEXT_CODE && !op->letters[i].is_glyph) {
			return false;
		}
	}
	return op->letter_count <= limit && (op->letter_count > 0 || !op->command->in_string_mode);
}

static bool holds_glyphs(const struct rules *rules, const struct decoder *decoder,
			 const struct operation *op) {
	const struct decode_model *model = decoder->model;
	unsigned slots = rules->glyph_slots ? rules->glyph_slots : model->glyph_slots, used = 0;
	// IBM mode's glyphs, at control codes, have a slot each.
	for (size_t code = FIRST_TEXT_CODE; code < CODE_COUNT; code++) {
		used += op->glyphs->defined[code];
	}
	unsigned last = model->last_glyph ? model->last_glyph : decoder->set->last_glyph;
	return (op->last <= last || decoder->packing->is_single) && (slots == 0 || used <= slots);
}

// A point takes no digit's place, but it needs a digit to stand beside.
static bool is_number(const struct operation *op, size_t most_digits) {
	size_t digits = 0, points = 0;
	for (size_t i = 0; i < op->arg_count; i++) {
		digits += isdigit(op->args[i]) || op->args[i] == '-';
		points += op->args[i] == '.' && i > 0 && op->args[i - 1] != '.';
	}
	return digits > 0 && digits <= most_digits && points < most_digits &&
	       digits + points == op->arg_count;
}

static bool is_defined(const struct rules *rules, const struct controller *controller,
		       const struct operation *op) {
	const struct decoder *decoder = &controller->decoder;
	size_t columns = controller->glass.columns;
	switch (op->kind) {
	case OP_TEXT:
		return !controller->state.at_edge ||
		       !decoder_quirk(decoder, QUIRK_LOST_AFTER_LAST_CELL);
	case OP_ROW:
		return takes_text(op, MAX(decoder->model->line_limit, columns));
	case OP_TWO_ROWS:
		return takes_text(op, 2 * columns);
	case OP_MARQUEE:
		return takes_text(op, decoder->model->marquee_limit) &&
		       op->longest_part <= MARQUEE_PART_LIMIT;
	case OP_SELECT:
		return !decoder_has(decoder, HAS_PTE105_EXTRAS); // Its manual has no such command.
	case OP_NUMBER:
		return is_number(op, decoder->set->digits);
	case OP_GLYPHS:
		return holds_glyphs(rules, decoder, op);
	case OP_MARK:
		return decoder_has(decoder, HAS_MARKS) &&
		       (op->column > 0 || !decoder_quirk(decoder, QUIRK_ONE_MARK_AT_A_TIME));
	default:
		return true;
	}
}

static bool fills_rows(const struct operation *op) {
	return op->kind == OP_ROW || op->kind == OP_TWO_ROWS || op->kind == OP_MARQUEE;
}

static void spill(struct controller *controller, const struct operation *op) {
	controller->state.dumb_terminal = true;
	for (size_t i = 0; i < op->letter_count; i++) {
		cells_put(controller, cells_make(controller, op->letters[i]));
	}
	cells_move(controller, MOVE_HOME);
}

// On most units a cell holds only its code, so it changes with the page.
static void redraw_page(struct controller *controller) {
	struct glass_cell *cell;
	for (size_t i = 0; (cell = cells_at(&controller->glass, i)); i++) {
		if (cell->code > INT8_MAX && !cell->is_glyph) {
			cell->ch = charset_built_in(&controller->decoder, cell->code);
		}
	}
}

static void add_side_effects(struct rules *rules, struct controller *controller,
			     const struct operation *op) {
	const struct decoder *decoder = &controller->decoder;
	const struct glass *glass = &controller->glass;
	if (op->kind == OP_PAGE && !decoder_quirk(decoder, QUIRK_KEEPS_CELLS)) {
		redraw_page(controller);
	} else if (op->kind == OP_TEXT && decoder_quirk(decoder, QUIRK_LOST_AFTER_LAST_CELL)) {
		controller->state.at_edge = glass->cursor_row == 0 && glass->cursor_column == 0;
	} else if (op->kind == OP_CLEAR && decoder->set->digits) {
		// The manual does not say whether the lamps stay lit, so a driver must not count on
		// it.
		controller->glass.marks = 0;
	} else if (op->command->in_string_mode && fills_rows(op)) {
		rules->string_mode = true;
	} else if (op->command->in_string_mode && rules->string_mode) {
		rules->string_mode = false;
		controller->state.mode = MODE_OVERWRITE;
	}
}

enum sim_verdict rules_apply(struct rules *rules, struct controller *controller,
			     const struct operation *op) {
	const struct decoder *decoder = &controller->decoder;
	if (op->kind == OP_UNKNOWN || op->kind == OP_PADDING) {
		return SIM_UNDEFINED;
	}
	if (op->kind == OP_RESELECT) {
		controller_apply(controller, op);
		return SIM_COMMAND;
	}
	controller_interrupt(controller);
	bool lacks_marks = op->kind == OP_MARK && !decoder_has(decoder, HAS_MARKS);
	if ((rules->string_mode && !op->command->in_string_mode) ||
	    (lacks_marks && decoder_quirk(decoder, QUIRK_IGNORES_MARKS))) {
		return SIM_IGNORED;
	}
	enum controller_result result = is_defined(rules, controller, op)
						? controller_apply(controller, op)
						: CONTROLLER_REFUSED;
	if (result == CONTROLLER_DONE) {
		add_side_effects(rules, controller, op);
		return operation_is_character(op) ? SIM_TEXT : SIM_COMMAND;
	}
	if (fills_rows(op) && decoder_quirk(decoder, QUIRK_SPILLS_REFUSED_TEXT)) {
		spill(controller, op);
	}
	return result == CONTROLLER_IGNORED ? SIM_IGNORED : SIM_UNDEFINED;
}
