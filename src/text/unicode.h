// UTF-8 to one character a cell, and back.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

#define ASCII_END 0x7f // the first code after printable ASCII
#define REPLACEMENT_CHARACTER 0xfffd
#define ARABIC_DECIMAL_MARK 0x066b
#define ARABIC_GROUP_MARK 0x066c
// LEFT-TO-RIGHT OVERRIDE. A text that begins with it is in the order of the glass already.
#define VISUAL_ORDER_MARK 0x202d

// The scripts that are treated in a way of their own.
enum script {
	SCRIPT_NONE, // no letter, or one that several scripts share
	SCRIPT_LATIN,
	SCRIPT_GREEK,
	SCRIPT_CYRILLIC,
	SCRIPT_HEBREW,
	SCRIPT_ARABIC,
	SCRIPT_KANA,
	SCRIPT_HAN,
	SCRIPT_OTHER, // the font has none of these, so they are romanised
};

// A zeroed text is empty.
struct text {
	uint32_t *chars;
	size_t length;
};

enum text_option {
	TEXT_KEEP_MOVES = 1 << 0, // LF, CR, BS and HT stay, each as its own character
};

// What text_init changed that a reader would notice.
enum text_change {
	TEXT_HAD_CONTROLS = 1 << 0, // control characters became spaces
	TEXT_HAD_CLUSTERS = 1 << 1, // a grapheme of several code points was cut to its first
};

// Normalises to NFC, drops invisible characters, makes spaces, hyphens and quotes plain, and keeps
// one code point for each grapheme, except in SCRIPT_OTHER, whose marks are its vowels. `utf8` may
// hold NULs; an invalid byte becomes U+FFFD. Greek mu before a Latin letter becomes the micro sign.
// Returns a set of text_change.
unsigned text_init(struct text *text, const char *utf8, size_t length, unsigned options);
void text_copy(struct text *copy, const struct text *text);
void text_finish(struct text *text);

// 0 outside the text, on either side: `at` may have wrapped round below zero.
static inline uint32_t text_at(const struct text *text, size_t at) {
	return at < text->length ? text->chars[at] : 0;
}

static inline bool text_is_visual(const struct text *text) {
	return text_at(text, 0) == VISUAL_ORDER_MARK;
}

// Says that the text is in visual order, if it has any letter for which that matters.
void text_mark_visual(struct text *text);

// The length of the longest prefix that is valid UTF-8.
size_t unicode_valid_length(const char *bytes, size_t length);
// The code points in valid UTF-8.
size_t unicode_count(const char *utf8, size_t length);
bool unicode_is_currency(uint32_t ch);
// A decimal digit of any script.
bool unicode_is_digit(uint32_t ch);
// From 0 to 9.
unsigned unicode_digit_value(uint32_t digit);
// A number in one character that is no digit: ½, ², ②.
bool unicode_is_numeral(uint32_t ch);
// Punctuation other than dashes, brackets and quotation marks that come in pairs.
bool unicode_is_punctuation(uint32_t ch);
bool unicode_is_mark(uint32_t ch);
// A letter, or a mark such as the vowel signs of Hindi.
bool unicode_is_letter(uint32_t ch);
bool unicode_is_latin_letter(uint32_t ch);
// A letter of a script that puts spaces round its words and numbers, as Chinese does not.
bool unicode_is_spaced_letter(uint32_t ch);
bool unicode_is_right_to_left(uint32_t ch);
enum script unicode_script(uint32_t ch);
uint32_t unicode_to_lower(uint32_t ch);
// ) for (, as right-to-left text needs it. Most characters are their own mirror.
uint32_t unicode_mirror(uint32_t ch);

void unicode_add(struct buffer *out, uint32_t ch);
// Adds any bytes as valid UTF-8 that cannot steer a terminal: invalid bytes, C0 and C1 controls
// and direction overrides become U+FFFD.
void unicode_add_printable(struct buffer *out, const char *bytes, size_t length);
// `out` holds a row of the glass from `start` on. If that has Hebrew or Arabic, this adds the marks
// that keep a terminal from turning it round again.
void unicode_keep_order(struct buffer *out, size_t start);
