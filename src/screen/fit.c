#include "screen/fit.h"

#include <string.h>

#include "text/bidi.h"
#include "text/number.h"

// Nothing joins a number across this many spaces.
#define SAFE_GAP 2
// How many characters may follow the number that ends a text: "A", "*", "kg". After what is plainly
// an amount there may be a short word as well: "each", "TTC".
#define TAIL_MAX 2
#define AMOUNT_TAIL_MAX 4
// How many characters may stand between two runs of digits that are kept together.
#define JOINT_MAX 2

// Cells, and the text that they came from. Numbers are looked for in the text, where a currency is
// still a currency, and the cells' origins say where each of them went.
struct part {
	const struct text *text;
	struct cells cells;
	bool may_turn; // it has right-to-left letters
};

struct fitting {
	struct part left, right;
	const struct palette *palette;
	size_t columns;
};

static size_t cell_from(const struct part *part, size_t origin) {
	return cells_find_origin(&part->cells, origin);
}

static struct span cells_of(const struct part *part, struct span chars) {
	return (struct span){cell_from(part, chars.start), cell_from(part, chars.end)};
}

static uint32_t char_at(const struct cells *cells, size_t at) {
	return at < cells->length ? cells->items[at].ch : 0;
}

static size_t skip_spaces(const struct cells *cells, size_t at) {
	while (char_at(cells, at) == ' ') {
		at++;
	}
	return at;
}

static size_t skip_spaces_before(const struct cells *cells, size_t at) {
	while (char_at(cells, at - 1) == ' ') {
		at--;
	}
	return at;
}

static void trim(struct cells *cells) {
	cells->length = skip_spaces_before(cells, cells->length);
}

// The spaces that must stand between the character `before` and the cell at `at`. With only one,
// "2" and "500" would read as 2 500, and "Coca-" and "5.00" as minus five.
static size_t gap_needed(uint32_t before, const struct cells *cells, size_t at) {
	size_t digits = 0;
	while (unicode_is_digit(char_at(cells, at + digits))) {
		digits++;
		if (cells->items[at + digits - 1].attributes & (CELL_POINT | CELL_COMMA)) {
			break;
		}
	}
	return number_is_sign(before) || (unicode_is_digit(before) && digits == GROUP_LENGTH)
		       ? SAFE_GAP
		       : 1;
}

// Inside a part with Hebrew or Arabic, either of two neighbours may come to stand on the left.
static size_t inner_gap_needed(const struct part *part, uint32_t before, size_t at) {
	bool is_between_signs =
		!unicode_is_letter(before) && !unicode_is_letter(char_at(&part->cells, at));
	return is_between_signs && part->may_turn ? SAFE_GAP : gap_needed(before, &part->cells, at);
}

// The spaces that the parts need between them, beyond the right part's own padding.
static size_t seam_needed(const struct cells *left, const struct cells *right) {
	size_t padding = skip_spaces(right, 0);
	size_t gap = gap_needed(char_at(left, left->length - 1), right, padding);
	return gap - MIN(padding, gap);
}

static void add_in_visual_order(struct cells *cells, const struct part *part,
				const struct palette *palette) {
	cells_append(cells, &part->cells, 0);
	bidi_reorder(cells, part->text, palette);
}

// Digits that only a letter or two keep apart may be one amount in a form that poled does not know,
// such as 12F50.
static bool may_be_one(const struct text *text, const struct number *first,
		       const struct number *second) {
	bool is_close = second->digits.start - first->digits.end <= JOINT_MAX;
	for (size_t at = first->digits.end; is_close && at < second->digits.start; at++) {
		is_close = text->chars[at] != ' ';
	}
	return is_close;
}

// The number that the character at `origin` is part of, with those that may be one with it. The
// span is empty if there is none.
static struct span number_around(const struct text *text, size_t origin) {
	struct span span = {0};
	for (struct number number = {0}, before = {0}; number_next(text, &number);
	     before = number) {
		if (span_length(span) > 0 && may_be_one(text, &before, &number)) {
			span.end = number.whole.end;
		} else if (span.end > origin) {
			break;
		} else {
			span = number.whole;
		}
	}
	return span_holds(span, origin) ? span : (struct span){0};
}

// Reordering can bring together what was sent apart: "COLA 330 8" would read as 8 330. Such a gap
// gets a second space.
static void keep_numbers_apart(struct part *part, const struct palette *palette) {
	struct cells visual = {0};
	add_in_visual_order(&visual, part, palette);
	for (size_t at = 1; at < visual.length; at++) {
		size_t origin = visual.origins[at];
		if (visual.items[at].ch == ' ' && unicode_is_digit(char_at(&visual, at + 1)) &&
		    gap_needed(visual.items[at - 1].ch, &visual, at + 1) == SAFE_GAP &&
		    span_length(number_around(part->text, origin)) == 0) {
			cells_repeat(&part->cells, cell_from(part, origin));
		}
	}
	cells_finish(&visual);
}

static size_t visual_seam_needed(const struct fitting *line) {
	if (!line->left.may_turn && !line->right.may_turn) {
		return seam_needed(&line->left.cells, &line->right.cells);
	}
	struct cells left = {0}, right = {0};
	add_in_visual_order(&left, &line->left, line->palette);
	add_in_visual_order(&right, &line->right, line->palette);
	size_t seam = seam_needed(&left, &right);
	cells_finish(&left);
	cells_finish(&right);
	return seam;
}

// The cells that the line is too wide by. Far from the limit, the seam is left out of the count.
static size_t excess(const struct fitting *line) {
	const struct cells *left = &line->left.cells, *right = &line->right.cells;
	size_t width = left->length + right->length;
	if (left->length > 0 && right->length > 0 && width <= line->columns &&
	    width + SAFE_GAP > line->columns) {
		width += visual_seam_needed(line);
	}
	return width - MIN(width, line->columns);
}

// Step 1.

static bool ends_in_number(const struct text *text, struct number *number) {
	if (!number_last(text, number)) {
		return false;
	}
	size_t tail = 0;
	for (size_t at = number->whole.end; at < text->length; at++) {
		tail += text->chars[at] != ' ';
	}
	bool is_amount = number->negative || span_length(number->currency_before) > 0 ||
			 span_length(number->currency_after) > 0;
	for (size_t at = number->digits.start; at < number->digits.end; at++) {
		is_amount |= text->chars[at] == '.' || text->chars[at] == ',';
	}
	return tail <= (is_amount ? AMOUNT_TAIL_MAX : TAIL_MAX);
}

// Makes the text from `origin` on the right part, or from the start of a number that is there. All
// of the line must be in the left part.
static void split_at(struct fitting *line, size_t origin) {
	struct cells *left = &line->left.cells;
	struct span number = number_around(line->left.text, origin);
	origin = span_length(number) > 0 ? number.start : origin;
	size_t start = cell_from(&line->left, origin);
	line->right.text = line->left.text;
	line->right.cells.length = 0;
	line->right.may_turn = line->left.may_turn;
	cells_append(&line->right.cells, left, start);
	left->length = skip_spaces_before(left, start);
}

// Step 2.

// The spaces that can go from the run that begins at `at`, if any. Those at either end can all go.
static size_t spare_at(const struct part *part, size_t at) {
	const struct cells *cells = &part->cells;
	size_t end = char_at(cells, at - 1) == ' ' ? at : skip_spaces(cells, at);
	bool is_inner = at > 0 && end > at && end < cells->length;
	size_t kept = is_inner ? inner_gap_needed(part, char_at(cells, at - 1), end) : 0;
	return end - at - MIN(kept, end - at);
}

static size_t most_spare(const struct part *part) {
	size_t most = 0;
	for (size_t at = 0; at < part->cells.length; at++) {
		size_t spare = spare_at(part, at);
		most = MAX(most, spare);
	}
	return most;
}

static void shrink_runs(struct fitting *line, struct part *part, size_t spare) {
	for (size_t at = 0; at < part->cells.length; at++) {
		if (spare_at(part, at) == spare) {
			size_t over = excess(line);
			cells_remove(&part->cells, at, MIN(spare, over));
		}
	}
}

// The widest runs go first.
static void shrink_spaces(struct fitting *line) {
	while (excess(line) > 0) {
		size_t left = most_spare(&line->left), right = most_spare(&line->right);
		if (left == 0 && right == 0) {
			return;
		}
		shrink_runs(line, left > right ? &line->left : &line->right, MAX(left, right));
	}
}

// Step 3.

// Takes a currency out with the space that parts it from its digits, unless that would make one
// number of two.
static void drop_currency(struct part *part, const struct number *number, struct span currency) {
	struct cells *cells = &part->cells;
	struct span gone = cells_of(part, currency), whole = cells_of(part, number->whole);
	if (currency.start < number->digits.start) {
		gone.end = skip_spaces(cells, gone.end);
	} else {
		gone.start = skip_spaces_before(cells, gone.start);
	}
	size_t before = skip_spaces_before(cells, gone.start), after = skip_spaces(cells, gone.end);
	bool at_edge = gone.start == whole.start || gone.end == whole.end;
	size_t gap = after - before - span_length(gone);
	if (!at_edge || before == 0 || !unicode_is_digit(char_at(cells, after)) ||
	    gap >= inner_gap_needed(part, char_at(cells, before - 1), after)) {
		cells_remove(cells, gone.start, span_length(gone));
	}
}

static bool spans_equal(const struct text *a, struct span in_a, const struct text *b,
			struct span in_b) {
	return span_length(in_a) == span_length(in_b) &&
	       memcmp(a->chars + in_a.start, b->chars + in_b.start,
		      span_length(in_a) * sizeof(*a->chars)) == 0;
}

static void drop_repeated_currency(struct fitting *line) {
	const struct text *left = line->left.text, *right = line->right.text;
	struct number amount, number = {0};
	if (line->right.cells.length == 0 || !number_last(right, &amount)) {
		return;
	}
	while (excess(line) > 0 && number_next(left, &number)) {
		const struct span sides[] = {number.currency_before, number.currency_after};
		for (size_t i = 0; i < COUNT_OF(sides); i++) {
			if (span_length(cells_of(&line->left, sides[i])) > 0 &&
			    (spans_equal(left, sides[i], right, amount.currency_before) ||
			     spans_equal(left, sides[i], right, amount.currency_after))) {
				drop_currency(&line->left, &number, sides[i]);
			}
		}
	}
}

// Step 4.

// Cuts `part` to at most `length` cells, but not inside a number or inside the 1/2 that ½ became.
static void cut(struct part *part, size_t length) {
	struct cells *cells = &part->cells;
	size_t origin = cells->origins[length];
	struct span number = number_around(part->text, origin);
	if (span_length(number) > 0) {
		length = cell_from(part, number.start);
	} else if (!unicode_is_letter(part->text->chars[origin])) {
		length = cell_from(part, origin);
	}
	length = skip_spaces_before(cells, length);
	// The hyphen of "Coca-" could pass for the minus of whatever comes to stand beside it.
	if (number_is_sign(char_at(cells, length - 1)) &&
	    span_length(number_around(part->text, cells->origins[length - 1])) == 0) {
		length = skip_spaces_before(cells, length - 1);
	}
	cells->length = length;
}

static void cut_left(struct fitting *line) {
	struct cells *left = &line->left.cells;
	while (left->length > 0 && excess(line) > 0) {
		// The gap depends on the last cell, so the last steps go cell by cell.
		size_t room = line->columns - MIN(line->right.cells.length, line->columns);
		cut(&line->left, MIN(left->length - 1, room));
	}
}

// Step 5.

// Called with the right part alone on the line. Words before its amount take the left part's place.
static void shorten_right(struct fitting *line, struct warnings *warnings) {
	struct part *right = &line->right, empty = line->left;
	line->left = *right;
	*right = empty;
	right->cells.length = 0;
	struct number amount;
	if (number_last(line->left.text, &amount)) {
		split_at(line, amount.whole.start);
	}
	cut_left(line);
	const struct span sides[] = {amount.currency_after, amount.currency_before};
	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		if (excess(line) > 0 && span_length(sides[i]) > 0) {
			drop_currency(right, &amount, sides[i]);
		}
	}
	if (excess(line) > 0) {
		right->cells.length = cell_from(right, amount.whole.end);
	}
	if (excess(line) > 0 && char_at(&right->cells, 1) == ' ' &&
	    number_is_sign(char_at(&right->cells, 0))) {
		cells_remove(&right->cells, 1, 1);
	}
	if (excess(line) > 0) {
		warnings_add(warnings, "a number of %zu characters does not fit and is shown as #",
			     right->cells.length);
		right->cells.length = line->columns;
		for (size_t at = 0; at < line->columns; at++) {
			right->cells.items[at] = (struct cell){OVERFLOW_MARK, 0};
		}
	}
}

static void warn_of_cut(struct warnings *warnings, const char *what, size_t from, size_t to) {
	if (from > to) {
		warnings_add(warnings, "%s was cut from %zu to %zu characters", what, from, to);
	}
}

// Returns false if more than spaces and a repeated currency had to give way.
static bool make_room(struct fitting *line, struct warnings *warnings) {
	struct cells *left = &line->left.cells, *right = &line->right.cells;
	bool is_pair = right->length > 0;
	trim(left);
	size_t left_width = left->length;
	struct number amount;
	if (!is_pair && excess(line) > 0 && ends_in_number(line->left.text, &amount)) {
		split_at(line, number_start_with_padding(line->left.text, &amount));
	}
	shrink_spaces(line);
	if (excess(line) > 0) {
		drop_repeated_currency(line);
	}
	if (excess(line) == 0) {
		return true;
	}

	cut_left(line);
	size_t right_width = right->length;
	if (is_pair) {
		warn_of_cut(warnings, "the left part", left_width, left->length);
		warn_of_cut(warnings, "the right part", right_width, line->columns);
	} else {
		warn_of_cut(warnings, "the text", left_width, line->columns);
	}
	if (excess(line) > 0) {
		shorten_right(line, warnings);
	}
	return false;
}

static bool part_init(struct part *part, const struct text *text, const struct palette *palette,
		      struct warnings *warnings) {
	bool is_faithful = typeset(&part->cells, palette, text, warnings);
	part->text = text;
	part->may_turn = cells_have_right_to_left(part->cells.items, part->cells.length);
	if (part->may_turn && !text_is_visual(text)) {
		keep_numbers_apart(part, palette);
	}
	return is_faithful;
}

bool fit_line(struct cells *cells, const struct text *left, const struct text *right,
	      const struct palette *palette, unsigned columns, struct warnings *warnings) {
	struct fitting line = {.left.cells = *cells, .palette = palette, .columns = columns};
	bool is_faithful = part_init(&line.left, left, palette, warnings);
	part_init(&line.right, right, palette, warnings);
	bool is_whole = excess(&line) == 0 || make_room(&line, warnings);
	bidi_reorder(&line.left.cells, line.left.text, palette);
	bidi_reorder(&line.right.cells, line.right.text, palette);

	*cells = line.left.cells;
	while (line.right.cells.length > 0 && cells->length < columns - line.right.cells.length) {
		cells_add(cells, CELL_BLANK, 0);
	}
	cells_append(cells, &line.right.cells, 0);
	cells_finish(&line.right.cells);
	return is_faithful && is_whole;
}
