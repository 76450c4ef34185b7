#include "text/translit.h"

#include <stdbool.h>
#include <string.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>

#include "text/icu.h"
#include "text/translit_tables.h"
#include "text/unicode.h"

#define FIRST_HALF_WIDTH 0xFF61
#define CIRCUMFLEX 0x0302
#define BREVE 0x0306
#define DIAERESIS 0x0308

// A stand-in as it is built. `length` may grow past TRANSLIT_MAX, which marks it as too long.
struct word {
	uint32_t chars[TRANSLIT_MAX];
	size_t length;
};

static void word_add(struct word *word, uint32_t ch) {
	if (word->length < TRANSLIT_MAX) {
		word->chars[word->length] = ch;
	}
	word->length++;
}

static void word_add_string(struct word *word, const uint32_t *chars) {
	for (; *chars; chars++) {
		word_add(word, *chars);
	}
}

static size_t word_copy_out(const struct word *word, uint32_t out[TRANSLIT_MAX]) {
	if (word->length > TRANSLIT_MAX) {
		return 0;
	}
	memcpy(out, word->chars, word->length * sizeof(*out));
	return word->length;
}

// `form` gives NFD or NFKD. The result is empty if it is too long.
static struct word decompose(uint32_t ch, const UNormalizer2 *(*form)(UErrorCode *)) {
	UErrorCode status = U_ZERO_ERROR;
	UChar units[U16_MAX_LENGTH * TRANSLIT_MAX];
	struct utf16 string = {units, 0, COUNT_OF(units)};
	const UNormalizer2 *normalizer = form(&status);
	string.length =
		unorm2_getDecomposition(normalizer, (UChar32)ch, units, string.capacity, &status);
	struct word parts = {{ch}, string.length < 0};
	for (int32_t at = 0; U_SUCCESS(status) && at < string.length;) {
		word_add(&parts, utf16_next(&string, &at));
	}
	parts.length = parts.length > TRANSLIT_MAX ? 0 : parts.length;
	return parts;
}

static bool is_accented_letter(const struct word *parts, size_t mark) {
	return u_isalpha((UChar32)parts->chars[0]) &&
	       u_charType((UChar32)parts->chars[mark]) == U_NON_SPACING_MARK;
}

static uint32_t hiragana_to_katakana(uint32_t ch) {
	return ch >= U'ぁ' && ch <= U'ゖ' ? ch - U'ぁ' + U'ァ' : ch;
}

static const uint32_t *look_up(const struct spelling *table, uint32_t ch) {
	for (; table->ch; table++) {
		if (table->ch == ch) {
			return table->chars;
		}
	}
	return NULL;
}

static bool add_listed(struct word *word, const struct spelling *table, uint32_t ch) {
	const uint32_t *chars = look_up(table, ch);
	if (chars) {
		word_add_string(word, chars);
		return true;
	}
	uint32_t lower = unicode_to_lower(ch);
	chars = lower != ch ? look_up(table, lower) : NULL;
	if (chars) {
		word_add(word, (uint32_t)u_toupper((UChar32)chars[0]));
		word_add_string(word, chars + 1);
	}
	return chars != NULL;
}

// 0 if `ch` has no half-width form.
static uint32_t half_width_of(uint32_t ch) {
	// In the order of their half-width forms; the last two are the combining voiced marks.
	static const uint32_t full_width[] =
		U"。「」、・ヲァィゥェォャュョッー"
		U"アイウエオカキクケコサシスセソタチツテトナニヌネノ"
		U"ハヒフヘホマミムメモヤユヨラリルレロワン\u3099\u309A";
	for (uint32_t i = 0; full_width[i]; i++) {
		if (full_width[i] == ch) {
			return FIRST_HALF_WIDTH + i;
		}
	}
	return 0;
}

static bool add_half_width(struct word *word, const struct word *parts) {
	if (!half_width_of(parts->chars[0])) {
		return false;
	}
	for (size_t i = 0; i < parts->length; i++) {
		word_add(word, half_width_of(parts->chars[i]));
	}
	return true;
}

// Of two marks, keeps the one that makes another vowel and drops the tone: ệ gives ê.
static uint32_t drop_marks(const struct word *parts) {
	UErrorCode status = U_ZERO_ERROR;
	const UNormalizer2 *nfc = unorm2_getNFCInstance(&status);
	for (size_t i = 1; parts->length > 2 && i < parts->length; i++) {
		uint32_t mark = parts->chars[i];
		UChar32 vowel = unorm2_composePair(nfc, (UChar32)parts->chars[0], (UChar32)mark);
		if ((mark == CIRCUMFLEX || mark == BREVE || mark == DIAERESIS) && vowel >= 0) {
			return (uint32_t)vowel;
		}
	}
	return parts->chars[0];
}

size_t translit_near(uint32_t ch, uint32_t out[TRANSLIT_MAX]) {
	struct word word = {0};
	ch = hiragana_to_katakana(ch);
	struct word parts = decompose(ch, unorm2_getNFDInstance);
	// The table has the micro sign for μ, but its capital must not follow that row.
	if (ch == U'Μ' || add_listed(&word, near_spellings, ch) || add_half_width(&word, &parts)) {
		return word_copy_out(&word, out);
	}
	if (parts.length > 1 && is_accented_letter(&parts, 1)) {
		uint32_t letter = drop_marks(&parts);
		if (letter > '~') {
			word_add(&word, letter);
		}
	}
	return word_copy_out(&word, out);
}

static bool add_ascii(struct word *word, uint32_t ch) {
	if (ch >= ' ' && ch <= '~') {
		word_add(word, ch);
		return true;
	}
	if (unicode_is_digit(ch)) {
		word_add(word, '0' + unicode_digit_value(ch));
		return true;
	}
	return add_listed(word, ascii_spellings, hiragana_to_katakana(ch));
}

// The character that keeps ½, ² or ② apart from the digits before it, or 0 if none is needed.
static uint32_t separator_of(uint32_t ch, const struct word *parts) {
	if (!unicode_is_digit(parts->chars[0])) {
		return 0;
	}
	switch (u_getIntPropertyValue((UChar32)ch, UCHAR_DECOMPOSITION_TYPE)) {
	case U_DT_FRACTION:
		return ' ';
	case U_DT_SUPER:
		return '^';
	case U_DT_SUB:
		return '_';
	default:
		return '(';
	}
}

static bool add_decomposed(struct word *word, uint32_t ch) {
	struct word parts = decompose(ch, unorm2_getNFKDInstance);
	uint32_t separator = separator_of(ch, &parts);
	if (separator) {
		word_add(word, separator);
	}
	for (size_t i = 0; i < parts.length; i++) {
		uint32_t part = parts.chars[i];
		// Only a letter can do without its mark: a stroke through ≮ turns its sense round.
		if (is_accented_letter(&parts, i)) {
			continue;
		}
		// Within a unit such as ㎍, mu is "micro" and must not be spelt "m".
		bool micro = part == U'μ' && parts.length > 1;
		if (!add_ascii(word, micro ? U'µ' : part)) {
			return false;
		}
	}
	if (separator == '(') {
		word_add(word, ')');
	}
	return true;
}

size_t translit_ascii(uint32_t ch, uint32_t out[TRANSLIT_MAX]) {
	struct word word = {0};
	return add_ascii(&word, ch) || add_decomposed(&word, ch) ? word_copy_out(&word, out) : 0;
}
