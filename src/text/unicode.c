#include "text/unicode.h"

#include <assert.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "base/alloc.h"

#define MICRO_SIGN 0x00B5
#define GREEK_MU 0x03BC
#define ZERO_WIDTH_JOINER 0x200D
#define HALF_WIDTH_VOICED_MARK 0xFF9E
#define HALF_WIDTH_SEMI_VOICED_MARK 0xFF9F

// Sorting a run of marks takes quadratic time. No language needs more than this (UAX #15).
#define MARKS_MAX 30

#define NFC (UTF8PROC_STABLE | UTF8PROC_COMPOSE)

// Reads the character at `*at` and moves past it. An invalid byte gives false and U+FFFD.
static bool read_char(const char *bytes, size_t length, size_t *at, uint32_t *ch) {
	int32_t code = 0;
	ssize_t size =
		utf8proc_iterate((const uint8_t *)bytes + *at, (ssize_t)(length - *at), &code);
	*at += size > 0 ? (size_t)size : 1;
	*ch = size > 0 ? (uint32_t)code : REPLACEMENT_CHARACTER;
	return size > 0;
}

static const utf8proc_property_t *property_of(uint32_t ch) {
	return utf8proc_get_property((int32_t)ch);
}

static bool is_control(uint32_t ch) {
	int category = property_of(ch)->category;
	return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
	       category == UTF8PROC_CATEGORY_ZP;
}

static bool is_move(uint32_t ch) {
	return ch == '\n' || ch == '\r' || ch == '\b' || ch == '\t';
}

static bool is_invisible(uint32_t ch) {
	return property_of(ch)->category == UTF8PROC_CATEGORY_CF || property_of(ch)->ignorable;
}

static bool is_mark(uint32_t ch) {
	return property_of(ch)->category == UTF8PROC_CATEGORY_MN ||
	       property_of(ch)->combining_class != 0;
}

static bool is_emoji(uint32_t ch) {
	return property_of(ch)->boundclass == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC;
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
	int category = property_of(ch)->category;
	if (category == UTF8PROC_CATEGORY_ZS) {
		return ' ';
	}
	return category == UTF8PROC_CATEGORY_PD ? '-' : ch;
}

// Adds the text to `out` as valid UTF-8 without controls and invisible characters.
static unsigned clean(struct buffer *out, const char *utf8, size_t length, unsigned options) {
	unsigned changes = 0;
	size_t marks = 0;
	uint32_t ch = 0;
	for (size_t at = 0; at < length;) {
		bool joined = ch == ZERO_WIDTH_JOINER;
		read_char(utf8, length, &at, &ch);
		if (is_invisible(ch)) {
			continue;
		}
		marks = is_mark(ch) ? marks + 1 : 0;
		if (marks > MARKS_MAX) {
			continue;
		}
		if (is_control(ch) && !(is_move(ch) && (options & TEXT_KEEP_MOVES))) {
			ch = ' ';
			changes |= TEXT_HAD_CONTROLS;
		}
		// A joined emoji is one grapheme, so its joiners stay until graphemes are counted.
		if (joined && is_emoji(ch)) {
			unicode_add(out, ZERO_WIDTH_JOINER);
		}
		unicode_add(out, make_plain(ch));
	}
	return changes;
}

static void compose(struct text *text, const struct buffer *utf8) {
	ssize_t size = (ssize_t)utf8->length;
	ssize_t room = utf8proc_decompose(utf8->data, size, NULL, 0, NFC);
	assert(room > 0);
	int32_t *chars = alloc_resize(NULL, (size_t)room, sizeof(*chars));
	ssize_t length = utf8proc_decompose(utf8->data, size, chars, room, NFC);
	length = utf8proc_normalize_utf32(chars, length, NFC);
	assert(length > 0);
	*text = (struct text){.chars = (uint32_t *)chars, .length = (size_t)length};
}

static bool starts_cell(uint32_t previous, uint32_t ch, int32_t *state) {
	// Unicode would make one grapheme of these. But a display gives a voiced mark a cell of its
	// own, and the character after an Arabic number sign may be the first digit of a price.
	if (is_move(ch) || ch == HALF_WIDTH_VOICED_MARK || ch == HALF_WIDTH_SEMI_VOICED_MARK ||
	    property_of(previous)->boundclass == UTF8PROC_BOUNDCLASS_PREPEND) {
		*state = 0;
		return true;
	}
	return utf8proc_grapheme_break_stateful((int32_t)previous, (int32_t)ch, state);
}

static unsigned cut_clusters(struct text *text) {
	unsigned changes = 0;
	size_t kept = 0;
	int32_t state = 0;
	uint32_t previous = '\n';
	for (size_t i = 0; i < text->length; i++) {
		uint32_t ch = text->chars[i];
		bool starts = starts_cell(previous, ch, &state);
		previous = ch;
		if (ch == ZERO_WIDTH_JOINER) {
			continue;
		}
		if (starts) {
			text->chars[kept++] = ch;
		} else {
			changes = TEXT_HAD_CLUSTERS;
		}
	}
	text->length = kept;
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

static bool is_printable_ascii(const char *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		if (bytes[i] < ' ' || bytes[i] > '~') {
			return false;
		}
	}
	return true;
}

unsigned text_init(struct text *text, const char *utf8, size_t length, unsigned options) {
	*text = (struct text){0};
	if (length > 0 && is_printable_ascii(utf8, length)) {
		text->chars = alloc_resize(NULL, length, sizeof(*text->chars));
		for (; text->length < length; text->length++) {
			text->chars[text->length] = (uint8_t)utf8[text->length];
		}
		return 0;
	}

	struct buffer cleaned = {0};
	unsigned changes = clean(&cleaned, utf8, length, options);
	if (cleaned.length > 0) {
		compose(text, &cleaned);
		changes |= cut_clusters(text);
		mark_micro_signs(text);
	}
	buffer_finish(&cleaned);
	return changes;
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
	return property_of(ch)->category == UTF8PROC_CATEGORY_SC;
}

bool unicode_is_digit(uint32_t ch) {
	return property_of(ch)->category == UTF8PROC_CATEGORY_ND;
}

// Unicode keeps every set of digits together, from 0 to 9. Some sets adjoin.
unsigned unicode_digit_value(uint32_t digit) {
	uint32_t zero = digit;
	while (unicode_is_digit(zero - 1)) {
		zero--;
	}
	return (digit - zero) % 10;
}

bool unicode_is_numeral(uint32_t ch) {
	return property_of(ch)->category == UTF8PROC_CATEGORY_NO;
}

bool unicode_is_letter(uint32_t ch) {
	int category = property_of(ch)->category;
	return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

bool unicode_is_spaced_letter(uint32_t ch) {
	bool is_thai_or_lao = ch >= 0x0E00 && ch <= 0x0EFF;
	return unicode_is_letter(ch) && property_of(ch)->charwidth < 2 && !is_thai_or_lao;
}

uint32_t unicode_to_lower(uint32_t ch) {
	return (uint32_t)utf8proc_tolower((int32_t)ch);
}

bool unicode_is_latin_letter(uint32_t ch) {
	// utf8proc knows no scripts: these are the blocks from Basic Latin to the IPA extensions,
	// and Latin Extended Additional.
	bool latin = (ch <= 0x02AF && ch != MICRO_SIGN) || (ch >= 0x1E00 && ch <= 0x1EFF);
	int category = property_of(ch)->category;
	return latin && (category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
			 category == UTF8PROC_CATEGORY_LT);
}

void unicode_add(struct buffer *out, uint32_t ch) {
	uint8_t bytes[4];
	int32_t code = utf8proc_codepoint_valid((int32_t)ch) ? (int32_t)ch : REPLACEMENT_CHARACTER;
	buffer_add(out, bytes, (size_t)utf8proc_encode_char(code, bytes));
}

void unicode_add_printable(struct buffer *out, const char *bytes, size_t length) {
	for (size_t at = 0; at < length;) {
		uint32_t ch = 0;
		read_char(bytes, length, &at, &ch);
		unicode_add(out, is_control(ch) || is_direction_override(ch) ? REPLACEMENT_CHARACTER
									     : ch);
	}
}
