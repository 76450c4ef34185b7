#include "text/amount.h"

#include <uchar.h>

// Words with a space after each.
static const char32_t units[] = U"kg g gr lb lbs oz l lt ltr ml cl m cm mm x × % @ кг г л ";
static const char32_t sums[] =
	U"total totale totaal totalt subtotal sum summe gesamt suma razem celkem toplam due paid "
	U"change итого сумма σύνολο 合計 合计 总计 합계 ";
static const char32_t with_three_decimals[] = U"BHD BD IQD JOD JD KWD KD LYD OMR TND DT ";
static const char32_t without_decimals[] =
	U"₫ đ VND Rp Rp. IDR CLP COP PYG ₲ ISK HUF Ft ¥ ￥ 円 JPY ₩ 원 KRW ";

// Compares in any letter case.
static bool is_listed(const struct text *text, struct span word, const char32_t *list) {
	for (size_t length; *list; list += length + 1) {
		bool same = true;
		for (length = 0; list[length] != ' '; length++) {
			same &= unicode_to_lower(text_at(text, word.start + length)) ==
				unicode_to_lower(list[length]);
		}
		if (same && length == span_length(word)) {
			return true;
		}
	}
	return false;
}

static struct span next_word(const struct text *text, size_t at) {
	while (text_at(text, at) == ' ') {
		at++;
	}
	struct span word = {at, at};
	while (word.end < text->length && text->chars[word.end] != ' ') {
		word.end++;
	}
	return word;
}

// Receipts mark the rate of tax with a capital or a star. An L is more likely litres.
static bool is_tax_mark(uint32_t ch) {
	return ch == '*' || (ch >= 'A' && ch <= 'Z' && ch != 'L');
}

static bool ends_text(const struct text *text, size_t at) {
	struct span word = next_word(text, at);
	if (span_length(word) == 1 && is_tax_mark(text->chars[word.start])) {
		word = next_word(text, word.end);
	}
	return span_length(word) == 0;
}

// As in 1500ml, x2, 7%, 12.99/kg and 0.455 kg.
static bool has_unit(const struct text *text, const struct number *number, bool has_decimals) {
	for (size_t at = number->whole.start; at < number->whole.end; at++) {
		uint32_t ch = text->chars[at];
		bool is_known = span_holds(number->digits, at) || ch == ' ' || ch == '.' ||
				ch == ',' || ch == '-' || span_holds(number->sign_before, at) ||
				span_holds(number->sign_after, at) ||
				span_holds(number->currency_before, at) ||
				span_holds(number->currency_after, at) ||
				(has_decimals && at + 1 == number->whole.end && is_tax_mark(ch));
		if (!is_known) {
			return true;
		}
	}
	return is_listed(text, next_word(text, number->whole.end), units);
}

static bool is_point(uint32_t ch) {
	return ch == '.' || ch == U'．' || ch == U'·' || ch == U'。';
}

static bool is_comma(uint32_t ch) {
	return ch == ',' || ch == U'，' || ch == U'،';
}

static struct span currency_of(const struct number *number) {
	return span_length(number->currency_before) ? number->currency_before
						    : number->currency_after;
}

// One mark before three digits, as in 1,250 or 1.250, can be read both ways, so the currency
// decides. Where it cannot, a point stays a point, and the customer reads what the till wrote.
static bool is_decimal_before_three(const struct text *text, const struct number *number,
				    size_t mark) {
	struct span currency = currency_of(number);
	size_t before = mark - number->digits.start;
	size_t end = number->digits.end;
	// In 1.250,- the dash stands for the decimals.
	bool has_dash = (is_point(text_at(text, end)) || is_comma(text_at(text, end))) &&
			text_at(text, end + 1) == '-';
	if (has_dash || is_listed(text, currency, without_decimals)) {
		return false;
	}
	if (is_point(text->chars[mark]) || before == 0 || before > GROUP_LENGTH ||
	    unicode_digit_value(text->chars[number->digits.start]) == 0) {
		return true;
	}
	// The countries that write € after the amount have a decimal comma.
	return is_listed(text, currency, with_three_decimals) ||
	       is_listed(text, number->currency_after, U"€ ");
}

// Returns the index of the decimal mark, or the end of the digits if there is none.
static size_t find_decimal_mark(const struct text *text, const struct number *number) {
	size_t end = number->digits.end, last = end, previous = end;
	for (size_t at = number->digits.start; at < end; at++) {
		if (unicode_is_currency(text->chars[at])) {
			return at;
		}
		if (!unicode_is_digit(text->chars[at])) {
			previous = last;
			last = at;
		}
	}
	uint32_t mark = last < end ? text->chars[last] : 0;
	if (!is_point(mark) && !is_comma(mark)) {
		return mark == ARABIC_DECIMAL_MARK ? last : end;
	}
	if (previous < end) {
		return text->chars[previous] != mark ? last : end;
	}
	return end - last - 1 != GROUP_LENGTH || is_decimal_before_three(text, number, last) ? last
											     : end;
}

// Groups have three digits, or in India two before the last. That rules out 20.12.2026 and 12:30.
static bool has_proper_groups(const struct text *text, struct span whole_part) {
	size_t length = 0;
	bool is_last = true;
	for (size_t at = whole_part.end; at-- > whole_part.start;) {
		uint32_t ch = text->chars[at];
		if (unicode_is_digit(ch)) {
			length++;
			continue;
		}
		if (ch == '/' || ch == ':' || ch == '-' ||
		    (length != GROUP_LENGTH && (is_last || length != GROUP_LENGTH - 1))) {
			return false;
		}
		length = 0;
		is_last = false;
	}
	return true;
}

// In 1万2000, 3万円 and $5k the digits are only a part of the value, and 50¢ counts in hundredths.
static bool is_scaled(const struct text *text, const struct number *number) {
	struct span currency = currency_of(number), digits = number->digits;
	bool scaled = span_length(currency) > 0 &&
		      (is_listed(text, currency, U"¢ ￠ ") ||
		       is_listed(text, (struct span){digits.end, number->whole.end}, U"k ") ||
		       number_is_multiplier(text_at(text, digits.end)));
	for (size_t at = digits.start; at < digits.end; at++) {
		scaled |= unicode_is_letter(text->chars[at]);
	}
	return scaled;
}

// The letters of 12.50Xy may be a currency that no list has, and those of 1.50L are a known unit.
static bool has_unknown_word(const struct text *text, const struct number *number, size_t mark) {
	struct span word = {number->digits.end, number->whole.end};
	bool is_word = span_length(word) > 0 && word.start - mark == 1 + CENTS_LENGTH &&
		       !is_listed(text, word, units);
	for (size_t at = word.start; at < word.end; at++) {
		is_word &= unicode_is_letter(text->chars[at]);
	}
	return is_word;
}

// "Pack 6 € 50" may be 6.50, or six for 50.
static bool has_loose_cents(const struct text *text, const struct number *number, size_t mark) {
	return mark < number->digits.end && text_at(text, mark + 1) == ' ';
}

// The dashes of "Tea -   2.50" and "2.50 -" may be a minus or an ornament.
static bool has_loose_sign(const struct text *text, const struct number *number) {
	struct span next = next_word(text, number->whole.end);
	return !number->negative && (text->chars[number_start_with_padding(text, number)] == '-' ||
				     (is_listed(text, next, U"- ") && ends_text(text, next.end)));
}

bool amount_read(struct amount *amount, const struct text *text, const struct number *number) {
	struct span digits = number->digits;
	size_t mark = find_decimal_mark(text, number);
	*amount = (struct amount){
		.has_decimals = mark != digits.end,
		.is_bare = span_length(currency_of(number)) == 0,
		.ends_text = ends_text(text, number->whole.end),
	};
	buffer_add_string(&amount->plain, number->negative ? "-" : "");
	for (size_t at = digits.start; at < digits.end; at++) {
		amount->is_bare &= unicode_is_digit(text->chars[at]);
		if (at == mark) {
			buffer_add_string(&amount->plain, at == digits.start ? "0." : ".");
		} else if (unicode_is_digit(text->chars[at])) {
			buffer_add_format(&amount->plain, "%u",
					  unicode_digit_value(text->chars[at]));
		}
	}
	bool has_form = has_proper_groups(text, (struct span){digits.start, mark});
	bool is_quantity = has_unit(text, number, amount->has_decimals);
	bool is_other_money = is_scaled(text, number) || has_loose_cents(text, number, mark) ||
			      (has_form && is_quantity && has_unknown_word(text, number, mark));
	amount->is_unclear = is_other_money || has_loose_sign(text, number);
	return is_other_money || (has_form && !is_quantity);
}

bool amount_is_announced(const struct text *text, size_t end) {
	while (text_at(text, end - 1) == ' ' || text_at(text, end - 1) == ':') {
		end--;
	}
	struct span word = {end, end};
	while (unicode_is_letter(text_at(text, word.start - 1))) {
		word.start--;
	}
	return is_listed(text, word, sums);
}
