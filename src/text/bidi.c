#include "text/bidi.h"

#include <stdlib.h>
#include <unicode/ubidi.h>
#include <unicode/uchar.h>

#include "base/alloc.h"
#include "text/icu.h"
#include "text/number.h"

// A stretch of cells that is ordered by itself. ICU is given a model of it, with one UTF-16 unit
// for each cell, in which a cell can be made to count as another kind of character.
struct paragraph {
	struct cells cells; // in the order of the text
	const struct text *text;
	UChar *model;
	UBiDi *order;
};

static UChar model_of(const struct cells *cells, size_t at) {
	uint32_t ch = cells->items[at].ch;
	// A run of spaces parts two columns, as a tab would. A paragraph has no space at either
	// end.
	if (ch == ' ' && (cells->items[at - 1].ch == ' ' || cells->items[at + 1].ch == ' ')) {
		return u'\t';
	}
	if (ch <= UINT16_MAX) {
		return (UChar)ch;
	}
	return unicode_is_right_to_left(ch) ? u'\u05D0' : unicode_is_letter(ch) ? u'a' : u'*';
}

// The characters of a number that must read forwards. The algorithm by itself would turn "1 234,56"
// into "234,56 1", and "12,-" into "-,12".
static struct span forward_part(const struct text *text, const struct number *number) {
	struct span part = number->digits;
	size_t sign = number->sign_before.start;
	// After a space or a letter, the dash may be no minus: Hebrew joins a prefix with one.
	bool has_sign = span_length(number->sign_before) > 0 && number_is_sign(text->chars[sign]) &&
			text->chars[sign + 1] != ' ' && !unicode_is_letter(text_at(text, sign - 1));
	part.start = has_sign ? sign : part.start;
	for (; part.end < number->whole.end; part.end++) {
		uint32_t ch = text->chars[part.end];
		if (ch != '-' && ch != ',' && ch != '.' && !unicode_is_numeral(ch)) {
			break;
		}
	}
	return part;
}

static struct span cells_of(const struct paragraph *paragraph, struct span chars) {
	return (struct span){cells_find_origin(&paragraph->cells, chars.start),
			     cells_find_origin(&paragraph->cells, chars.end)};
}

// Has `chars` ordered as if they were all digits of `number`. That cannot be done to a currency in
// Arabic letters, so it returns false if they hold one.
static bool keep_together(struct paragraph *paragraph, const struct number *number,
			  struct span chars) {
	struct span span = cells_of(paragraph, chars), digits = cells_of(paragraph, number->digits);
	if (span_length(digits) == 0 ||
	    cells_have_right_to_left(paragraph->cells.items + span.start, span_length(span))) {
		return false;
	}
	bool is_arabic = u_charDirection(paragraph->model[digits.start]) == U_ARABIC_NUMBER;
	for (size_t at = span.start; at < span.end; at++) {
		paragraph->model[at] = is_arabic ? u'\u0660' : u'0';
	}
	return true;
}

static void resolve(struct paragraph *paragraph) {
	UErrorCode status = U_ZERO_ERROR;
	ubidi_setPara(paragraph->order, paragraph->model, (int32_t)paragraph->cells.length,
		      UBIDI_DEFAULT_LTR, NULL, &status);
	icu_check(status);
}

static int32_t place_of(const struct paragraph *paragraph, size_t at) {
	UErrorCode status = U_ZERO_ERROR;
	int32_t place = ubidi_getVisualIndex(paragraph->order, (int32_t)at, &status);
	icu_check(status);
	return place;
}

// Where directions mix, the algorithm may put a word between an amount and its currency or sign.
static bool is_torn(const struct paragraph *paragraph, const struct number *number) {
	struct span span = cells_of(paragraph, number->whole);
	int32_t first = INT32_MAX, last = 0;
	for (size_t at = span.start; at < span.end; at++) {
		int32_t place = place_of(paragraph, at);
		first = MIN(first, place);
		last = MAX(last, place);
	}
	return last - first >= (int32_t)span_length(span);
}

static void resolve_with_whole_numbers(struct paragraph *paragraph) {
	const struct text *text = paragraph->text;
	for (struct number number = {0}; number_next(text, &number);) {
		struct span part = forward_part(text, &number);
		if (!keep_together(paragraph, &number, part)) {
			keep_together(paragraph, &number,
				      (struct span){number.digits.start, part.end});
		}
	}
	resolve(paragraph);
	bool has_changed = false;
	for (struct number number = {0}; number_next(text, &number);) {
		has_changed |= is_torn(paragraph, &number) &&
			       keep_together(paragraph, &number, number.whole);
	}
	if (has_changed) {
		resolve(paragraph);
	}
}

static bool reorder_paragraph(struct cells *cells, struct span span, const struct text *text,
			      const struct palette *palette) {
	struct paragraph paragraph = {
		.text = text,
		.model = alloc_resize(NULL, span_length(span), sizeof(UChar)),
		.order = alloc_check(ubidi_open()),
	};
	for (size_t at = span.start; at < span.end; at++) {
		paragraph.model[at - span.start] = model_of(cells, at);
		cells_add(&paragraph.cells, cells->items[at], cells->origins[at]);
	}
	resolve_with_whole_numbers(&paragraph);
	for (size_t at = 0; at < paragraph.cells.length; at++) {
		struct cell cell = paragraph.cells.items[at];
		uint32_t mirror = unicode_mirror(cell.ch);
		if (ubidi_getLevelAt(paragraph.order, (int32_t)at) % 2 &&
		    palette_shows(palette, mirror)) {
			cell.ch = mirror;
		}
		size_t place = span.start + (size_t)place_of(&paragraph, at);
		cells->items[place] = cell;
		cells->origins[place] = paragraph.cells.origins[at];
	}
	bool is_right_to_left = ubidi_getParaLevel(paragraph.order) % 2;
	ubidi_close(paragraph.order);
	free(paragraph.model);
	cells_finish(&paragraph.cells);
	return is_right_to_left;
}

// The next stretch that has no padding at its ends, and none of the cursor moves that `write`
// takes.
static struct span next_paragraph(const struct cells *cells, size_t at) {
	while (at < cells->length && cells->items[at].ch <= ' ') {
		at++;
	}
	struct span paragraph = {at, at};
	for (; at < cells->length && cells->items[at].ch >= ' '; at++) {
		paragraph.end = cells->items[at].ch == ' ' ? paragraph.end : at + 1;
	}
	return paragraph;
}

bool bidi_reorder(struct cells *cells, const struct text *text, const struct palette *palette) {
	if (!cells_have_right_to_left(cells->items, cells->length) || text_is_visual(text)) {
		return false;
	}
	bool is_right_to_left = false;
	for (struct span each = next_paragraph(cells, 0); span_length(each) > 0;
	     each = next_paragraph(cells, each.end)) {
		is_right_to_left |= reorder_paragraph(cells, each, text, palette);
	}
	return is_right_to_left;
}
