#include "text/number.h"

#include "text/currency.h"

// More letters than these before the digits are a name that ran into its price, not a B12 or an x2.
#define PREFIX_MAX 3
// In a script without spaces only the first letters after the digits are their unit: 3万円.
#define UNSPACED_SUFFIX_MAX 2
#define UNLISTED_CURRENCY_MAX 5

static bool is_one_of(uint32_t ch, const uint32_t *set) {
	while (*set && *set != ch) {
		set++;
	}
	return *set != 0;
}

bool number_is_sign(uint32_t ch) {
	return is_one_of(ch, U"-+＋±▲△");
}

bool number_is_multiplier(uint32_t ch) {
	return is_one_of(ch, U"百千万萬億亿백천만억");
}

static bool spells(const struct text *text, size_t at, const uint32_t *word) {
	while (*word && *word == text_at(text, at++)) {
		word++;
	}
	return *word == 0;
}

static uint32_t closing_bracket(uint32_t ch) {
	static const uint32_t pairs[] = U"()[]<>（）";
	for (const uint32_t *pair = pairs; *pair; pair += 2) {
		if (*pair == ch) {
			return pair[1];
		}
	}
	return 0;
}

static size_t skip_digits(const struct text *text, size_t at) {
	while (unicode_is_digit(text_at(text, at))) {
		at++;
	}
	return at;
}

// Beyond ASCII, any punctuation between digits is some country's separator: 12·50, ١٢،٥٠.
static bool is_separator(uint32_t ch) {
	return is_one_of(ch, U".,'`´/:-") || (ch > ASCII_END && unicode_is_punctuation(ch));
}

// Where the digits that end at `at` go on, or 0. East Asian prices have words between their digits:
// 1万2000 and 1만 2000 are 12,000, and 12元5角 is 12.50.
static size_t find_more_digits(const struct text *text, size_t at) {
	uint32_t ch = text_at(text, at);
	size_t next = at + 1 + (number_is_multiplier(ch) && text_at(text, at + 1) == ' ');
	bool joins = is_separator(ch) || number_is_multiplier(ch) || is_one_of(ch, U"元圓块塊角毛");
	return joins && unicode_is_digit(text_at(text, next)) ? next : 0;
}

// Whether a space and a group of digits stand at `at`.
static bool is_group(const struct text *text, size_t at) {
	return text_at(text, at) == ' ' && skip_digits(text, at + 1) == at + 1 + GROUP_LENGTH;
}

static struct span currency_after(const struct text *text, size_t at) {
	at += text_at(text, at) == ' ';
	size_t length = currency_length(text, at);
	return length ? (struct span){at, at + length} : (struct span){0};
}

// Some countries put the currency sign in the comma's place: 12$50, 12€50, and in France also
// 12 € 50. In "2 €50" the sign belongs to the second number.
static size_t skip_cents(const struct text *text, size_t at) {
	size_t sign = at + spells(text, at, U" € ");
	size_t cents = sign + 1 + spells(text, sign, U"€ "), end = cents + CENTS_LENGTH;
	bool has_cents = currency_length(text, sign) == 1 && skip_digits(text, cents) == end &&
			 !find_more_digits(text, end) && !is_group(text, end) &&
			 span_length(currency_after(text, end)) == 0;
	return has_cents ? end : at;
}

// Spaces group only the digits before any other separator: "12.99 105.91" is two numbers.
static size_t end_of_digits(const struct text *text, size_t at) {
	at = skip_digits(text, at);
	while (is_group(text, at)) {
		at += 1 + GROUP_LENGTH;
	}
	for (size_t more; (more = find_more_digits(text, at));) {
		at = skip_digits(text, more);
	}
	// A number that has its decimals gets no cents: "1,20 € 50" is two numbers.
	bool has_decimals = is_one_of(text_at(text, at - CENTS_LENGTH - 1), U".,") &&
			    unicode_is_digit(text_at(text, at - CENTS_LENGTH));
	return has_decimals ? at : skip_cents(text, at);
}

// The point of ".50" is part of the number. That of "No.5", of "./.5" or of a row of dots is not.
static bool has_leading_point(const struct text *text, size_t at) {
	uint32_t before = text_at(text, at - 2);
	return is_one_of(text_at(text, at - 1), U".,") && !unicode_is_letter(before) &&
	       !unicode_is_digit(before) && before != '.' && !spells(text, at - 3, U"./.");
}

// What follows the digits.

// In "6 € 4,50" the sign is that of the second number, and in "6 € 4,50 €" that of the first.
static bool belongs_to_next(const struct text *text, struct span currency) {
	size_t at = currency.end + (text_at(text, currency.end) == ' ');
	at += number_is_sign(text_at(text, at));
	return text_at(text, currency.start - 1) == ' ' && unicode_is_digit(text_at(text, at)) &&
	       span_length(currency_after(text, end_of_digits(text, at))) == 0;
}

static bool take_currency_after(const struct text *text, struct number *number) {
	struct span currency = currency_after(text, number->whole.end);
	if (span_length(number->currency_after) > 0 || span_length(currency) == 0 ||
	    belongs_to_next(text, currency)) {
		return false;
	}
	number->currency_after = currency;
	number->whole.end = currency.end;
	return true;
}

// Accounts mark a credit with CR in the place of a minus.
static bool is_credit_mark(const struct text *text, size_t at) {
	uint32_t next = text_at(text, at + 2);
	return spells(text, at, U"CR") && !unicode_is_letter(next) && !unicode_is_digit(next) &&
	       !currency_length(text, at);
}

// A minus, a credit's mark, or the dash that stands for no cents in "12,-".
static void take_sign_after(const struct text *text, struct number *number) {
	size_t at = number->whole.end, word = at + (text_at(text, at) == ' ');
	struct span sign = {0};
	if (is_one_of(text_at(text, at), U".,") && text_at(text, at + 1) == '-') {
		number->whole.end += 2;
	} else if (text_at(text, at) == '-' && !unicode_is_letter(text_at(text, at + 1)) &&
		   !unicode_is_digit(text_at(text, at + 1)) && text_at(text, at + 1) != '-') {
		sign = (struct span){at, at + 1};
	} else if (is_credit_mark(text, word)) {
		sign = (struct span){word, word + 2};
	}
	if (span_length(sign) > 0) {
		number->sign_after = sign;
		number->whole.end = sign.end;
		number->negative = true;
	}
}

static size_t skip_unit(const struct text *text, size_t at) {
	size_t start = at;
	if (!unicode_is_spaced_letter(text_at(text, at))) {
		while (at < start + UNSPACED_SUFFIX_MAX && unicode_is_letter(text_at(text, at)) &&
		       !currency_length(text, at)) {
			at++;
		}
	}
	while (unicode_is_spaced_letter(text_at(text, at)) ||
	       unicode_is_numeral(text_at(text, at)) ||
	       is_one_of(text_at(text, at), U"%％‰°\u066A")) {
		at++;
	}
	return at;
}

static void extend_forward(const struct text *text, struct number *number) {
	take_sign_after(text, number);
	if (!take_currency_after(text, number)) {
		number->whole.end = skip_unit(text, number->whole.end);
		take_currency_after(text, number);
	}
	take_sign_after(text, number);
	size_t at = number->whole.end;
	if (is_one_of(text_at(text, at), U"/-") && unicode_is_letter(text_at(text, at + 1))) {
		number->whole.end = skip_unit(text, at + 1); // 12.99/kg, 6-pack
	}
}

// What precedes the digits. `floor` is where the previous number ends.

static size_t skip_space_before(const struct text *text, size_t at, size_t floor) {
	return at > floor && text->chars[at - 1] == ' ' ? at - 1 : at;
}

static bool opens_number(const struct text *text, size_t at, const struct number *number) {
	uint32_t ch = text->chars[at];
	if (number_is_sign(ch)) {
		return text_at(text, at - 1) != ch; // a row of dashes is no minus
	}
	return closing_bracket(ch) && closing_bracket(ch) == text_at(text, number->whole.end);
}

// The sign that ends at `end`, or an empty span. German accounts write ./. for a minus.
static struct span sign_ending_at(const struct text *text, size_t end, size_t floor,
				  const struct number *number) {
	if (end >= floor + 3 && spells(text, end - 3, U"./.")) {
		return (struct span){end - 3, end};
	}
	return (struct span){end - (end > floor && opens_number(text, end - 1, number)), end};
}

static bool take_sign_before(const struct text *text, size_t floor, struct number *number) {
	size_t end = skip_space_before(text, number->whole.start, floor);
	struct span span = sign_ending_at(text, end, floor, number);
	if (span_length(number->sign_before) > 0 || span_length(span) == 0) {
		return false;
	}
	uint32_t sign = text->chars[span.start];
	number->sign_before = span;
	number->whole.start = span.start;
	number->negative |= !is_one_of(sign, U"+＋±");
	if (closing_bracket(sign)) {
		number->sign_after = (struct span){number->whole.end, number->whole.end + 1};
		number->whole.end++;
		take_currency_after(text, number);
	}
	return true;
}

// In "-Nfk 5.00" the sign shows that the word is a currency, though it is in no list.
static bool is_signed_word(const struct text *text, struct span word, size_t floor,
			   const struct number *number) {
	bool valid = word.start > floor && opens_number(text, word.start - 1, number) &&
		     (word.start == 1 || text->chars[word.start - 2] == ' ') &&
		     span_length(word) <= UNLISTED_CURRENCY_MAX;
	for (size_t at = word.start; valid && at < word.end; at++) {
		valid = unicode_is_letter(text->chars[at]) || text->chars[at] == '.';
	}
	return valid;
}

static bool take_currency_before(const struct text *text, size_t floor, struct number *number) {
	size_t end = skip_space_before(text, number->whole.start, floor);
	// 元 and 원 follow their number. Before it they end a name, unless they have its sign.
	uint32_t last = text_at(text, end - 1);
	bool may_lead = !unicode_is_letter(last) || unicode_is_spaced_letter(last);
	for (size_t length = MIN(end - floor, CURRENCY_LENGTH_MAX); length > 0; length--) {
		struct span word = {end - length, end};
		if ((may_lead && currency_length(text, word.start) == length) ||
		    is_signed_word(text, word, floor, number)) {
			number->currency_before = word;
			number->whole.start = word.start;
			return true;
		}
	}
	return false;
}

static void take_prefix(const struct text *text, size_t floor, struct number *number) {
	size_t start = number->whole.start;
	while (start > floor && unicode_is_spaced_letter(text->chars[start - 1])) {
		start--;
	}
	if (number->whole.start - start <= PREFIX_MAX) {
		number->whole.start = start;
	}
}

static void extend_backward(const struct text *text, size_t floor, struct number *number) {
	bool has_sign = take_sign_before(text, floor, number);
	if (!take_currency_before(text, floor, number) && !has_sign) {
		take_prefix(text, floor, number);
	}
	take_sign_before(text, floor, number);
}

bool number_next(const struct text *text, struct number *number) {
	size_t floor = number->whole.end, at = floor;
	while (at < text->length && !unicode_is_digit(text->chars[at])) {
		at++;
	}
	if (at == text->length) {
		return false;
	}
	struct span digits = {at, end_of_digits(text, at)};
	digits.start -= at > floor && has_leading_point(text, at);
	*number = (struct number){.whole = digits, .digits = digits};
	extend_forward(text, number);
	extend_backward(text, floor, number);
	return true;
}

size_t number_start_with_padding(const struct text *text, const struct number *number) {
	size_t at = number->whole.start;
	while (text_at(text, at - 1) == ' ' || unicode_is_currency(text_at(text, at - 1))) {
		at--;
	}
	bool has_lone_sign = span_length(number->sign_before) == 0 &&
			     number_is_sign(text_at(text, at - 1)) &&
			     (at == 1 || text->chars[at - 2] == ' ');
	return has_lone_sign ? at - 1 : number->whole.start;
}

bool number_last(const struct text *text, struct number *number) {
	*number = (struct number){0};
	while (number_next(text, number)) {
	}
	return number->whole.end > 0;
}
