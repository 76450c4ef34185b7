#include "screen/numeric.h"

#include <string.h>

#include "text/amount.h"

struct choice {
	struct amount amount; // Its `plain` is empty while there is none.
	unsigned row;
};

// Whether a word such as TOTAL stands just before the number, which is in one of the line's parts.
static bool is_announced(const struct line *line, const struct text *text,
			 const struct number *number) {
	size_t before = number->whole.start;
	while (text_at(text, before - 1) == ' ') {
		before--;
	}
	return before > 0 || text == &line->text
		       ? amount_is_announced(text, before)
		       : amount_is_announced(&line->text, line->text.length);
}

// A bare whole number may be a lane's or a count of items. It is taken for an amount only at the
// end of a sale's line. After an amount with decimals it also needs a word such as TOTAL, because
// most tills write all amounts alike.
static void search(struct choice *choice, const struct line *line, const struct text *text,
		   unsigned row, bool may_be_bare) {
	for (struct number number = {0}; number_next(text, &number);) {
		struct amount amount;
		bool is_amount = amount_read(&amount, text, &number);
		if (is_amount && amount.is_bare) {
			is_amount =
				may_be_bare && amount.ends_text &&
				(!choice->amount.has_decimals || is_announced(line, text, &number));
		}
		if (is_amount) {
			buffer_finish(&choice->amount.plain);
			*choice = (struct choice){amount, row};
		} else {
			buffer_finish(&amount.plain);
		}
	}
}

// The search is in the lines as they were sent, so neither fitting nor scrolling can cut an amount.
static struct choice find_last_amount(const struct scene *scene) {
	struct choice choice = {0};
	bool has_message = scene_covered_rows(scene) != 0;
	for (unsigned row = 0; row < scene->abilities->rows; row++) {
		const struct line *line = scene_visible_line(scene, row);
		bool is_idle = line == &scene->idle.lines[row];
		bool is_sale = line->kind != LINE_SCROLL && !is_idle;
		// The idle screen's 0.00 must not win over a timed message on the line above it.
		if (line->kind != LINE_CLOCK && !(is_idle && has_message)) {
			search(&choice, line, &line->text, row, is_sale && line->right.length == 0);
			search(&choice, line, &line->right, row, is_sale);
		}
	}
	return choice;
}

void numeric_reduce(const struct scene *scene, struct frame *frame) {
	struct choice choice = find_last_amount(scene);
	const char *plain = buffer_string(&choice.amount.plain);
	size_t length = strlen(plain);
	bool fits = !choice.amount.is_unclear &&
		    length - choice.amount.has_decimals <= scene->abilities->digits;
	length = fits ? length : scene->abilities->digits;

	// The amount blinks if its line does.
	uint32_t attributes = frame_row(frame, choice.row)->attributes & CELL_HIDDEN;
	size_t count = (size_t)frame->columns * frame->rows, first = count - length;
	for (size_t i = 0; i < count; i++) {
		frame->cells[i] = i < first ? CELL_BLANK
					    : (struct cell){fits ? (uint8_t)plain[i - first] : '-',
							    attributes};
	}
	buffer_finish(&choice.amount.plain);
}
