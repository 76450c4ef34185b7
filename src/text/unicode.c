#include "text/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/uscript.h>
#include <unicode/utf8.h>

#include "base/alloc.h"
#include "text/icu.h"

#define SOFT_HYPHEN 0x00AD
#define MICRO_SIGN 0x00B5
#define GREEK_MU 0x03BC
#define FIRST_RIGHT_TO_LEFT 0x0590
#define ZERO_WIDTH_JOINER 0x200D
#define END_OF_OVERRIDE 0x202C
#define HALF_WIDTH_VOICED_MARK 0xFF9E
#define HALF_WIDTH_SEMI_VOICED_MARK 0xFF9F

// Sorting a run of marks takes quadratic time. No language needs more than this (UAX #15).
#define MARKS_MAX 30

// NFC makes a text at most this many times longer.
#define NFC_GROWTH 3

// Reads the character at `*at` and moves past it. An invalid byte gives false and U+FFFD.
static bool read_char(const char *bytes, size_t length, size_t *at, uint32_t *ch) {
	UChar32 code;
	size_t end = *at;
	U8_NEXT((const uint8_t *)bytes, end, length, code);
	*at = code >= 0 ? end : *at + 1;
	*ch = code >= 0 ? (uint32_t)code : REPLACEMENT_CHARACTER;
	return code >= 0;
}

static bool is_in(uint32_t ch, uint32_t categories) {
	return U_GET_GC_MASK((UChar32)ch) & categories;
}

static bool is_control(uint32_t ch) {
	return is_in(ch, U_GC_CC_MASK | U_GC_ZL_MASK | U_GC_ZP_MASK);
}

static bool is_move(uint32_t ch) {
	return ch == '\n' || ch == '\r' || ch == '\b' || ch == '\t';
}

static bool is_invisible(uint32_t ch) {
	return is_in(ch, U_GC_CF_MASK) ||
	       u_hasBinaryProperty((UChar32)ch, UCHAR_DEFAULT_IGNORABLE_CODE_POINT);
}

static bool is_emoji(uint32_t ch) {
	return u_hasBinaryProperty((UChar32)ch, UCHAR_EXTENDED_PICTOGRAPHIC);
}

static bool is_direction_override(uint32_t ch) {
	return (ch >= 0x202A && ch <= 0x202E) || (ch >= 0x2066 && ch <= 0x2069);
}

static uint32_t make_plain(uint32_t ch) {
	switch (ch) {
	case 0x02BC: // the apostrophe as a letter, as in Ukrainian
	case U'‘':
	case U'’':
	case U'‚':
	case U'‛':
	case U'′':
		return '\'';
	case U'“':
	case U'”':
	case U'„':
	case U'‟':
	case U'″':
		return '"';
	case 0x02D7: // modifier minus
	case 0x2043: // hyphen bullet
	case 0x2212: // minus
	case 0x2796: // heavy minus
		return '-';
	default:
		break;
	}
	return is_in(ch, U_GC_ZS_MASK) ? ' ' : is_in(ch, U_GC_PD_MASK) ? '-' : ch;
}

// Adds the text to `out` without controls and invisible characters.
static unsigned clean(struct utf16 *out, const char *utf8, size_t length, unsigned options) {
	unsigned changes = 0;
	size_t marks = 0;
	uint32_t ch = 0;
	for (size_t at = 0; at < length;) {
		bool joined = ch == ZERO_WIDTH_JOINER;
		read_char(utf8, length, &at, &ch);
		if (is_invisible(ch)) {
			continue;
		}
		marks = unicode_is_mark(ch) ? marks + 1 : 0;
		if (marks > MARKS_MAX) {
			continue;
		}
		if (is_control(ch) && !(is_move(ch) && (options & TEXT_KEEP_MOVES))) {
			ch = ' ';
			changes |= TEXT_HAD_CONTROLS;
		}
		// A joined emoji is one grapheme, so its joiners stay until graphemes are counted.
		if (joined && is_emoji(ch)) {
			utf16_add(out, ZERO_WIDTH_JOINER);
		}
		utf16_add(out, make_plain(ch));
	}
	return changes;
}

static void compose(struct utf16 *composed, const struct utf16 *string) {
	UErrorCode status = U_ZERO_ERROR;
	const UNormalizer2 *nfc = unorm2_getNFCInstance(&status);
	utf16_reserve(composed, NFC_GROWTH * (size_t)string->length);
	composed->length = unorm2_normalize(nfc, string->units, string->length, composed->units,
					    composed->capacity, &status);
	icu_check(status);
}

// The result is valid until the next call.
static UBreakIterator *find_graphemes(const struct utf16 *string) {
	static UBreakIterator *graphemes;
	UErrorCode status = U_ZERO_ERROR;
	if (!graphemes) {
		graphemes = ubrk_open(UBRK_CHARACTER, "", NULL, 0, &status);
		icu_check(status);
	}
	ubrk_setText(graphemes, string->units, string->length, &status);
	icu_check(status);
	return graphemes;
}

// Unicode would make one grapheme of these. But a display gives a voiced mark a cell of its own,
// and the character after an Arabic number sign may be the first digit of a price.
static bool stays_apart(uint32_t previous, uint32_t ch) {
	return is_move(ch) || ch == HALF_WIDTH_VOICED_MARK || ch == HALF_WIDTH_SEMI_VOICED_MARK ||
	       u_getIntPropertyValue((UChar32)previous, UCHAR_GRAPHEME_CLUSTER_BREAK) ==
		       U_GCB_PREPEND;
}

static unsigned cut_clusters(struct text *text, const struct utf16 *string) {
	UBreakIterator *graphemes = find_graphemes(string);
	unsigned changes = 0;
	uint32_t previous = '\n', base = ' ';
	text->chars = alloc_resize(NULL, (size_t)string->length, sizeof(*text->chars));
	for (int32_t at = 0, boundary = 0; at < string->length;) {
		bool starts = at == boundary;
		boundary = starts ? ubrk_next(graphemes) : boundary;
		uint32_t ch = utf16_next(string, &at);
		starts = starts || stays_apart(previous, ch);
		previous = ch;
		if (ch == ZERO_WIDTH_JOINER) {
			continue;
		}
		base = starts ? ch : base;
		if (starts || unicode_script(base) == SCRIPT_OTHER) {
			text->chars[text->length++] = ch;
		} else {
			changes = TEXT_HAD_CLUSTERS;
		}
	}
	return changes;
}

// Before a Latin letter, mu is the prefix of a unit. Spelt as Greek, "5 μg" would become "5 mg".
static void mark_micro_signs(struct text *text) {
	for (size_t i = 0; i + 1 < text->length; i++) {
		if (text->chars[i] == GREEK_MU && unicode_is_latin_letter(text->chars[i + 1])) {
			text->chars[i] = MICRO_SIGN;
		}
	}
}

// ASCII, most Latin letters and the currency signs, which no step below changes.
static bool is_plain(uint32_t ch) {
	return (ch >= ' ' && ch <= '~') || (ch >= U'¡' && ch <= U'ɏ' && ch != SOFT_HYPHEN) ||
	       (ch >= U'₠' && ch <= U'₿');
}

// Returns false, and leaves `text` empty, unless every character is plain.
static bool init_plain(struct text *text, const char *utf8, size_t length) {
	*text = (struct text){length > 0 ? alloc_resize(NULL, length, sizeof(uint32_t)) : NULL, 0};
	for (size_t at = 0; at < length;) {
		uint32_t ch = (uint8_t)utf8[at];
		if (ch < ASCII_END) {
			at++;
		} else {
			read_char(utf8, length, &at, &ch);
		}
		if (!is_plain(ch)) {
			text_finish(text);
			return false;
		}
		text->chars[text->length++] = ch;
	}
	return true;
}

unsigned text_init(struct text *text, const char *utf8, size_t length, unsigned options) {
	if (init_plain(text, utf8, length)) {
		return 0;
	}
	struct utf16 cleaned = {0}, composed = {0};
	unsigned changes = clean(&cleaned, utf8, length, options);
	if (cleaned.length > 0) {
		compose(&composed, &cleaned);
		changes |= cut_clusters(text, &composed);
		mark_micro_signs(text);
		size_t at = 0;
		uint32_t first;
		if (read_char(utf8, length, &at, &first) && first == VISUAL_ORDER_MARK) {
			text_mark_visual(text);
		}
	}
	free(cleaned.units);
	free(composed.units);
	return changes;
}

void text_mark_visual(struct text *text) {
	bool matters = false;
	for (size_t at = 0; at < text->length; at++) {
		matters |= unicode_is_right_to_left(text->chars[at]);
	}
	if (matters && !text_is_visual(text)) {
		text->chars = alloc_resize(text->chars, text->length + 1, sizeof(*text->chars));
		memmove(text->chars + 1, text->chars, text->length++ * sizeof(*text->chars));
		text->chars[0] = VISUAL_ORDER_MARK;
	}
}

void text_copy(struct text *copy, const struct text *text) {
	*copy = (struct text){.length = text->length};
	if (text->length > 0) {
		copy->chars = alloc_copy(text->chars, text->length * sizeof(*text->chars));
	}
}

void text_finish(struct text *text) {
	free(text->chars);
	*text = (struct text){0};
}

size_t unicode_valid_length(const char *bytes, size_t length) {
	for (size_t at = 0; at < length;) {
		size_t start = at;
		uint32_t ch = 0;
		if ((uint8_t)bytes[at] < 0x80) {
			at++;
		} else if (!read_char(bytes, length, &at, &ch)) {
			return start;
		}
	}
	return length;
}

size_t unicode_count(const char *utf8, size_t length) {
	size_t count = 0;
	for (size_t i = 0; i < length; i++) {
		bool continues = ((uint8_t)utf8[i] & 0xC0) == 0x80;
		count += !continues;
	}
	return count;
}

bool unicode_is_currency(uint32_t ch) {
	return is_in(ch, U_GC_SC_MASK);
}

bool unicode_is_digit(uint32_t ch) {
	return is_in(ch, U_GC_ND_MASK);
}

unsigned unicode_digit_value(uint32_t digit) {
	return (unsigned)u_charDigitValue((UChar32)digit);
}

bool unicode_is_numeral(uint32_t ch) {
	return is_in(ch, U_GC_NO_MASK);
}

bool unicode_is_punctuation(uint32_t ch) {
	return is_in(ch, U_GC_PO_MASK);
}

bool unicode_is_mark(uint32_t ch) {
	return is_in(ch, U_GC_M_MASK);
}

bool unicode_is_letter(uint32_t ch) {
	return is_in(ch, U_GC_L_MASK | U_GC_M_MASK);
}

bool unicode_is_latin_letter(uint32_t ch) {
	return is_in(ch, U_GC_LC_MASK) && unicode_script(ch) == SCRIPT_LATIN;
}

bool unicode_is_spaced_letter(uint32_t ch) {
	return unicode_is_letter(ch) &&
	       u_getIntPropertyValue((UChar32)ch, UCHAR_EAST_ASIAN_WIDTH) != U_EA_WIDE &&
	       u_getIntPropertyValue((UChar32)ch, UCHAR_LINE_BREAK) != U_LB_COMPLEX_CONTEXT;
}

bool unicode_is_right_to_left(uint32_t ch) {
	if (ch < FIRST_RIGHT_TO_LEFT) {
		return false;
	}
	UCharDirection direction = u_charDirection((UChar32)ch);
	return direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC;
}

enum script unicode_script(uint32_t ch) {
	UErrorCode status = U_ZERO_ERROR;
	switch (unicode_is_letter(ch) ? uscript_getScript((UChar32)ch, &status) : USCRIPT_COMMON) {
	case USCRIPT_COMMON:
	case USCRIPT_INHERITED:
		return SCRIPT_NONE;
	case USCRIPT_LATIN:
		return SCRIPT_LATIN;
	case USCRIPT_GREEK:
		return SCRIPT_GREEK;
	case USCRIPT_CYRILLIC:
		return SCRIPT_CYRILLIC;
	case USCRIPT_HEBREW:
		return SCRIPT_HEBREW;
	case USCRIPT_ARABIC:
		return SCRIPT_ARABIC;
	case USCRIPT_HIRAGANA:
	case USCRIPT_KATAKANA:
		return SCRIPT_KANA;
	case USCRIPT_HAN:
		return SCRIPT_HAN;
	default:
		return SCRIPT_OTHER;
	}
}

uint32_t unicode_mirror(uint32_t ch) {
	return (uint32_t)u_charMirror((UChar32)ch);
}

uint32_t unicode_to_lower(uint32_t ch) {
	return (uint32_t)u_tolower((UChar32)ch);
}

void unicode_add(struct buffer *out, uint32_t ch) {
	uint8_t bytes[U8_MAX_LENGTH];
	size_t length = 0;
	U8_APPEND_UNSAFE(bytes, length,
			 ch > UCHAR_MAX_VALUE || U_IS_SURROGATE(ch) ? REPLACEMENT_CHARACTER : ch);
	buffer_add(out, bytes, length);
}

void unicode_add_printable(struct buffer *out, const char *bytes, size_t length) {
	for (size_t at = 0; at < length;) {
		uint32_t ch = 0;
		read_char(bytes, length, &at, &ch);
		unicode_add(out, is_control(ch) || is_direction_override(ch) ? REPLACEMENT_CHARACTER
									     : ch);
	}
}

void unicode_keep_order(struct buffer *out, size_t start) {
	bool matters = false;
	for (size_t at = start; at < out->length;) {
		uint32_t ch = 0;
		read_char((const char *)out->data, out->length, &at, &ch);
		matters |= unicode_is_right_to_left(ch);
	}
	if (matters) {
		size_t length = out->length - start;
		char *row = alloc_copy(out->data + start, length);
		out->length = start;
		unicode_add(out, VISUAL_ORDER_MARK);
		buffer_add(out, row, length);
		unicode_add(out, END_OF_OVERRIDE);
		free(row);
	}
}
