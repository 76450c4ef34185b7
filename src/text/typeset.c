#include "text/typeset.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "text/currency.h"
#include "text/joining.h"
#include "text/number.h"
#include "text/romanise.h"

// How much of a long word a warning quotes.
#define QUOTED_MAX 40

struct typesetter {
	const struct palette *palette;
	const struct text *text;
	const uint32_t *forms; // the text's characters, with Arabic in its joined forms
	struct cells *cells;
	bool is_japanese;
	bool is_faithful; // so far; it is what typeset returns
};

static inline void put(struct typesetter *setter, uint32_t ch, size_t origin) {
	struct cells *cells = setter->cells;
	if (!setter->palette->repertoire->punctuation || cells->length == 0 ||
	    !cell_take_mark(&cells->items[cells->length - 1], ch)) {
		cells_add(cells, (struct cell){ch, 0}, origin);
	}
}

static void put_all(struct typesetter *setter, const uint32_t *chars, size_t length,
		    size_t origin) {
	for (size_t i = 0; i < length; i++) {
		put(setter, chars[i], origin);
	}
}

static void put_string(struct typesetter *setter, const char *ascii, size_t origin) {
	for (; *ascii; ascii++) {
		put(setter, (uint8_t)*ascii, origin);
	}
}

// Words.

static bool continues_digits(uint32_t ch) {
	return ch > ASCII_END &&
	       (unicode_is_digit(ch) || ch == ARABIC_DECIMAL_MARK || ch == ARABIC_GROUP_MARK);
}

// Letters such as the long vowel mark of kana belong to no one script.
static bool continues_word(uint32_t ch, enum script script) {
	enum script own = unicode_script(ch);
	return own == script || (own == SCRIPT_NONE && unicode_is_letter(ch));
}

// What is drawn in one script: a word, the digits of a number, or else one character. Words in
// visual order can be romanised only together, because the last of them comes first.
static struct span word_at(const struct text *text, size_t start) {
	uint32_t first = text->chars[start];
	enum script script = unicode_script(first);
	bool spans_spaces = text_is_visual(text) && unicode_is_right_to_left(first);
	size_t end = start + 1;
	while (continues_digits(first) && continues_digits(text_at(text, end))) {
		end++;
	}
	while (script != SCRIPT_NONE) {
		size_t next = end + (spans_spaces && text_at(text, end) == ' ');
		if (!continues_word(text_at(text, next), script)) {
			break;
		}
		end = next + 1;
	}
	return (struct span){start, end};
}

// Returns false, and puts nothing, unless the display has every letter or one that is near it.
static bool put_own_script(struct typesetter *setter, struct span word) {
	size_t start = setter->cells->length;
	for (size_t at = word.start; at < word.end; at++) {
		uint32_t drawn[TRANSLIT_MAX];
		size_t length = palette_draw(setter->palette, setter->forms[at], drawn);
		if (length == 0) {
			setter->cells->length = start;
			return false;
		}
		put_all(setter, drawn, setter->forms[at] == JOINED_AWAY ? 0 : length, at);
	}
	return true;
}

// Stand-ins.

static void put_ascii(struct typesetter *setter, size_t at) {
	uint32_t spelling[TRANSLIT_MAX] = {'?'};
	size_t length = translit_ascii(setter->text->chars[at], spelling);
	put_all(setter, spelling, MAX(length, 1), at);
	setter->is_faithful &= length > 0;
}

static bool is_alphanumeric(uint32_t ch) {
	return unicode_is_letter(ch) || unicode_is_digit(ch);
}

// Each syllable is a word of its own. A number keeps the one after it, which is its unit.
static void put_han(struct typesetter *setter, size_t at) {
	const struct text *text = setter->text;
	const char *reading = setter->is_japanese ? "" : romanise_han(text->chars[at]);
	if (text->chars[at] == U'円' || !reading[0]) {
		put_ascii(setter, at);
		return;
	}
	uint32_t before = text_at(text, at - 1);
	put_string(setter,
		   unicode_is_letter(before) && unicode_script(before) != SCRIPT_HAN ? " " : "",
		   at);
	put_string(setter, reading, at);
	put_string(setter, is_alphanumeric(text_at(text, at + 1)) ? " " : "", at);
}

static void put_romanised(struct typesetter *setter, struct span word) {
	if (setter->palette->may_postpone && !romanise_prepare()) {
		put_string(setter, "  ", word.start); // across one space, two numbers could join
		setter->cells->is_provisional = true;
		return;
	}
	const struct text *text = setter->text;
	size_t length = span_length(word);
	bool is_reversed =
		text_is_visual(text) && unicode_is_right_to_left(text->chars[word.start]);
	uint32_t *letters = alloc_resize(NULL, length, sizeof(*letters));
	for (size_t i = 0; i < length; i++) {
		letters[i] = text->chars[is_reversed ? word.end - 1 - i : word.start + i];
	}
	struct buffer ascii = {0};
	romanise_word(letters, length, &ascii);
	put_string(setter, buffer_string(&ascii), word.start);
	buffer_finish(&ascii);
	free(letters);
}

static void put_stand_in(struct typesetter *setter, struct span word) {
	enum script script = unicode_script(setter->text->chars[word.start]);
	setter->is_faithful &= script == SCRIPT_NONE;
	if (script == SCRIPT_HEBREW || script == SCRIPT_ARABIC || script == SCRIPT_OTHER) {
		put_romanised(setter, word);
		return;
	}
	for (size_t at = word.start; at < word.end; at++) {
		if (script == SCRIPT_HAN) {
			put_han(setter, at);
		} else if (script != SCRIPT_LATIN ||
			   !put_own_script(setter, (struct span){at, at + 1})) {
			put_ascii(setter,
				  at); // a Latin word keeps the accents that the display has
		}
	}
}

// Warnings.

// A plainer joined form is the same letter, so it is nothing to warn of.
static bool is_as_sent(const struct typesetter *setter, struct span word) {
	for (size_t at = word.start; at < word.end; at++) {
		if (!palette_find_form(setter->palette, setter->forms[at]) &&
		    setter->forms[at] != JOINED_AWAY) {
			return false;
		}
	}
	return true;
}

static void warn_of_stand_in(const struct typesetter *setter, struct span word, size_t first_cell,
			     struct warnings *warnings) {
	// Leave room for the warnings that matter more: a cut line, an absent display.
	if (!warnings || warnings->count >= WARNINGS_MAX / 2 || is_as_sent(setter, word)) {
		return;
	}
	const struct cells *cells = setter->cells;
	size_t end = cells->length;
	while (first_cell < end && cells->items[first_cell].ch == ' ') {
		first_cell++;
	}
	while (end > first_cell && cells->items[end - 1].ch == ' ') {
		end--;
	}
	struct buffer message = {0};
	for (size_t i = 0; i < MIN(span_length(word), QUOTED_MAX); i++) {
		unicode_add(&message, setter->text->chars[word.start + i]);
	}
	buffer_add_string(&message, " is not available and is shown ");
	buffer_add_string(&message,
			  cells->is_provisional && end == first_cell ? "in Latin letters" : "as ");
	cells_add_utf8(cells->items + first_cell, MIN(end - first_cell, QUOTED_MAX), &message);
	warnings_add(warnings, "%s", buffer_string(&message));
	buffer_finish(&message);
}

// Returns where the next word begins.
static size_t put_word(struct typesetter *setter, size_t start, struct warnings *warnings) {
	size_t first_cell = setter->cells->length, length;
	struct span word = word_at(setter->text, start);
	const char *currency = currency_stand_in(setter->text, start, &length);
	word.end = currency ? start + length : word.end;
	bool is_drawn = put_own_script(setter, word);
	if (!is_drawn && currency) {
		put_string(setter, currency, start);
	} else if (!is_drawn) {
		put_stand_in(setter, word);
	}
	warn_of_stand_in(setter, word, first_cell, warnings);
	return word.end;
}

static bool is_all_shown(const struct palette *palette, const struct text *text) {
	for (size_t at = 0; at < text->length; at++) {
		if (text->chars[at] >= ASCII_END && !palette_shows(palette, text->chars[at])) {
			return false;
		}
	}
	return true;
}

bool typeset(struct cells *cells, const struct palette *palette, const struct text *text,
	     struct warnings *warnings) {
	struct typesetter setter = {palette, text, text->chars, cells, .is_faithful = true};
	cells->length = 0;
	cells->is_provisional = false;
	// Most texts need no stand-in, and then there is no need to find their words.
	if (is_all_shown(palette, text)) {
		for (size_t at = 0; at < text->length; at++) {
			put(&setter, text->chars[at], at);
		}
		return true;
	}
	for (size_t at = 0; at < text->length; at++) {
		setter.is_japanese |= unicode_script(text->chars[at]) == SCRIPT_KANA;
	}
	struct text joined;
	if (joining_apply(text, &joined)) {
		setter.forms = joined.chars;
	}
	for (size_t at = text_is_visual(text); at < text->length;) {
		at = put_word(&setter, at, warnings);
	}
	text_finish(&joined);
	return setter.is_faithful;
}
