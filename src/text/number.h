// Finds the numbers in a text, each with all that gives it its meaning.
#pragma once

#include "text/unicode.h"

// The digits in a group, as in 1 234 567.
#define GROUP_LENGTH 3
#define CENTS_LENGTH 2

// The characters from `start` up to, but not including, `end`. An absent part is empty.
struct span {
	size_t start, end;
};

// In "Refund -1 234,50 kr", `whole` is "-1 234,50 kr" and `digits` is "1 234,50".
struct number {
	// All the parts below, the spaces between them, and letters or a % that touch the digits.
	struct span whole;
	// Digits of any script, with the separators between them. Besides . , ' and a space before
	// three digits, those are / : and -, so that 1/2, 12:30 and 7-19 are one number each.
	// So are 12€50, 12·50 and 1万2000.
	struct span digits;
	struct span sign_before, sign_after; // - + ▲ or a bracket; also ./. before and CR after
	struct span currency_before, currency_after;
	bool negative;
};

static inline size_t span_length(struct span span) {
	return span.end - span.start;
}

static inline bool span_holds(struct span span, size_t at) {
	return at >= span.start && at < span.end;
}

// Steps to the next number of `text`. Begin with a zeroed `number`. False if there is no more.
bool number_next(const struct text *text, struct number *number);
// False if `text` has no number.
bool number_last(const struct text *text, struct number *number);
// Where the number begins if a sign that padding parts from it is its own, as in "-$   12.50". The
// dash of "Tea -   2.50" looks the same, so such a sign does not make the number `negative`.
size_t number_start_with_padding(const struct text *text, const struct number *number);

// Whether `ch` is a sign that can stand before a number, brackets aside.
bool number_is_sign(uint32_t ch);
// Whether `ch` is an East Asian word for a hundred, a thousand or more, as in 3万円.
bool number_is_multiplier(uint32_t ch);
