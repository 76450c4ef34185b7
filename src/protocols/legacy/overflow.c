#include "protocols/legacy/overflow.h"

#include "glass/cells.h"
#include "text/number.h"

enum split {
	SPLIT_NONE,
	SPLIT_PERHAPS, // "Biscuits 1" and "2.50" may be one row, or two.
	SPLIT_SURELY,  // "12.5" and "0" are one.
};

static uint8_t tag_of(const struct glass *glass, unsigned row) {
	return glass->cells[row][glass->columns - 1].tag;
}

// Gives a row of `glass` an empty tail that no row has now, and returns its tag.
static uint8_t add_tail(struct overflow *overflow, struct glass *glass, unsigned row) {
	unsigned used = 0;
	for (unsigned other = 0; other < glass->rows; other++) {
		used |= 1U << tag_of(glass, other);
	}
	uint8_t tag = 1;
	while (used & 1U << tag) {
		tag++;
	}
	glass->cells[row][glass->columns - 1].tag = tag;
	overflow->tails[tag - 1].length = 0;
	return tag;
}

// Whether the characters before `end` are a decimal mark and its digits.
static bool ends_in_decimals(const struct text *text, size_t end) {
	uint32_t mark = text_at(text, end - CENTS_LENGTH - 1);
	return (mark == '.' || mark == ',') && unicode_is_digit(text_at(text, end - 1)) &&
	       unicode_is_digit(text_at(text, end - CENTS_LENGTH));
}

// `edge` is where the row ends in `text`. Only the rest of one amount may lie beyond it.
static enum split find_split(const struct text *text, size_t edge) {
	struct number number;
	if (!number_last(text, &number) || number.digits.start >= edge) {
		return SPLIT_NONE;
	}
	size_t end = MAX(number.digits.end, MAX(number.currency_after.end, number.sign_after.end));
	size_t others = 0;
	for (size_t at = end; at < text->length; at++) {
		others += text->chars[at] != ' ';
	}
	// A tax letter may follow.
	if (end <= edge || others > 1) {
		return SPLIT_NONE;
	}
	if (number.digits.end <= edge || (ends_in_decimals(text, number.digits.end) &&
					  number.digits.end <= edge + CENTS_LENGTH + 1)) {
		return SPLIT_SURELY;
	}
	bool row_is_whole = ends_in_decimals(text, edge) || text->chars[edge] == ' ';
	return row_is_whole ? SPLIT_NONE : SPLIT_PERHAPS;
}

static enum split judge_spill(const struct overflow *overflow,
			      const struct controller *controller) {
	const struct glass *glass = &overflow->unwrapped;
	const struct tail *spill = overflow->spill ? &overflow->tails[overflow->spill - 1] : NULL;
	if (!spill || spill->length == 0) {
		return SPLIT_NONE;
	}
	if (controller->state.mode == MODE_STOP_AT_EDGE) {
		return SPLIT_SURELY; // Nothing wraps: the text piles up in the row's last cell.
	}
	uint32_t chars[2 * GLASS_MAX_COLUMNS];
	struct text text = {chars, 0};
	for (unsigned column = 0; column < glass->columns; column++) {
		chars[text.length++] = glass->cells[glass->cursor_row][column].ch;
	}
	for (size_t i = 0; i < spill->length; i++) {
		chars[text.length++] = spill->cells[i].ch;
	}
	enum split split = find_split(&text, glass->columns);
	// No till means its text to go on at the top.
	bool went_down = controller->glass.cursor_row > glass->cursor_row;
	return split == SPLIT_PERHAPS && !went_down ? SPLIT_SURELY : split;
}

// A till that now goes to the start of the next row has not noticed that it is there already.
static bool begins_next_row(const struct glass *glass, const struct operation *op) {
	unsigned next = glass->cursor_row + 1;
	return (op->kind == OP_MOVE && (op->value == MOVE_DOWN || op->value == MOVE_ROW_START)) ||
	       (op->kind == OP_PLACE && op->row == next + 1 && op->column == 1) ||
	       (op->kind == OP_PLACE_CELL && op->value == next * glass->columns);
}

// Whether the operation may come in the middle of a row's text.
static bool only_styles_text(enum operation_kind kind) {
	return kind == OP_NOTHING || kind == OP_PAGE || kind == OP_NATION ||
	       kind == OP_USE_GLYPHS || kind == OP_REVERSE || kind == OP_BLINK_CELLS;
}

static void add_character(struct overflow *overflow, const struct controller *controller,
			  const struct operation *op) {
	const struct glass *glass = &controller->glass;
	struct glass_cell cell = cells_make(controller, op->letters[0]);
	cell.point = op->variant & TEXT_POINT;
	cell.comma = op->variant & TEXT_COMMA;
	bool fills_row = glass->cursor_column == glass->columns - 1 && !controller->state.at_edge;
	struct tail *spill = overflow->spill ? &overflow->tails[overflow->spill - 1] : NULL;
	bool piles_up = spill && controller->state.mode == MODE_STOP_AT_EDGE;
	if (fills_row && !piles_up && controller->state.mode != MODE_HORIZONTAL) {
		struct glass *unwrapped = &overflow->unwrapped;
		*unwrapped = *glass;
		unwrapped->cells[glass->cursor_row][glass->cursor_column] = cell;
		overflow->spill = add_tail(overflow, unwrapped, glass->cursor_row);
	} else if (spill && spill->length < glass->columns) {
		spill->cells[spill->length++] = cell;
	}
}

void overflow_before(struct overflow *overflow, struct controller *controller,
		     const struct operation *op) {
	if (op->kind == OP_TEXT) {
		add_character(overflow, controller, op);
	} else if (!only_styles_text(op->kind)) {
		enum split split = judge_spill(overflow, controller);
		if (split == SPLIT_SURELY ||
		    (split == SPLIT_PERHAPS && begins_next_row(&overflow->unwrapped, op))) {
			controller->glass = overflow->unwrapped;
			controller->state.at_edge = true;
		}
		overflow->spill = 0;
	}
}

void overflow_after(struct overflow *overflow, struct controller *controller,
		    const struct operation *op) {
	struct glass *glass = &controller->glass;
	size_t shown = op->kind == OP_TWO_ROWS ? 2 * glass->columns : glass->columns;
	if ((op->kind == OP_ROW || op->kind == OP_TWO_ROWS) && op->letter_count > shown) {
		uint8_t tag = add_tail(overflow, glass, op->kind == OP_ROW ? op->variant : 1);
		struct tail *tail = &overflow->tails[tag - 1];
		for (size_t i = shown; i < op->letter_count; i++) {
			tail->cells[tail->length++] = cells_make(controller, op->letters[i]);
		}
	}
}

void overflow_take_picture(const struct overflow *overflow, const struct controller *controller,
			   struct picture *picture) {
	bool is_split = judge_spill(overflow, controller) == SPLIT_SURELY;
	const struct glass *glass = is_split ? &overflow->unwrapped : &controller->glass;
	picture_take(picture, glass);
	for (unsigned row = 0; row < glass->rows; row++) {
		if (tag_of(glass, row) > 0) {
			const struct tail *tail = &overflow->tails[tag_of(glass, row) - 1];
			picture_row_extend(&picture->rows[row], glass->columns, tail->cells,
					   tail->length);
		}
	}
}

bool overflow_is_in_doubt(const struct overflow *overflow, const struct controller *controller) {
	return judge_spill(overflow, controller) == SPLIT_PERHAPS;
}
