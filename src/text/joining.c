#include "text/joining.h"

#include <stdlib.h>
#include <unicode/uchar.h>
#include <unicode/ushape.h>

#include "base/alloc.h"
#include "text/icu.h"

#define HAMZA 0x0621
#define ISOLATED_HAMZA 0xFE80

static bool is_lam_alef(uint32_t form) {
	return form >= 0xFEF5 && form <= 0xFEFC;
}

// Letters and the stroke that stretches a word, but no presentation form.
static bool is_unjoined(uint32_t ch) {
	return ch >= HAMZA && ch <= 0x06D3 && unicode_is_letter(ch) && !unicode_is_mark(ch);
}

bool joining_apply(const struct text *text, struct text *joined) {
	*joined = (struct text){0};
	size_t first = 0;
	while (first < text->length && !is_unjoined(text->chars[first])) {
		first++;
	}
	if (first == text->length || text_is_visual(text)) {
		return false;
	}
	// ICU is given only the letters, so that only a ligature can change the length.
	UChar *units = alloc_resize(NULL, 2 * text->length, sizeof(UChar));
	UChar *forms = units + text->length;
	for (size_t i = 0; i < text->length; i++) {
		units[i] = is_unjoined(text->chars[i]) ? (UChar)text->chars[i] : '.';
	}
	UErrorCode status = U_ZERO_ERROR;
	u_shapeArabic(units, (int32_t)text->length, forms, (int32_t)text->length,
		      U_SHAPE_LETTERS_SHAPE | U_SHAPE_LENGTH_GROW_SHRINK, &status);
	icu_check(status);
	text_copy(joined, text);
	for (size_t at = 0; at < text->length; at++, forms++) {
		if (is_unjoined(text->chars[at])) {
			// ICU leaves the hamza as it is, because it has only one form.
			joined->chars[at] = *forms == HAMZA ? ISOLATED_HAMZA : *forms;
		}
		if (is_lam_alef(*forms)) {
			joined->chars[++at] = JOINED_AWAY;
		}
	}
	free(units);
	return true;
}

// Unicode lists a letter's forms in the order isolated, final, initial, medial.
uint32_t joining_plainer_form(uint32_t form) {
	switch (u_getIntPropertyValue((UChar32)form, UCHAR_DECOMPOSITION_TYPE)) {
	case U_DT_FINAL:
	case U_DT_MEDIAL:
		return form - 1;
	case U_DT_INITIAL:
		return form - 2;
	default:
		return 0;
	}
}
