// Where the numbers are in a text, and what is left of a line that is too wide.
#include <string.h>

#include "screen/fit.h"
#include "support/c/money.h"
#include "support/c/unit.h"
#include "text/number.h"

static struct text text_of(const char *utf8) {
	struct text text;
	text_init(&text, utf8, strlen(utf8), 0);
	return text;
}

// Each number of `marked` stands in braces, after a ! if it is negative.
static void expect_numbers(const char *marked) {
	struct buffer plain = {0}, found = {0};
	for (const char *at = marked; *at; at++) {
		buffer_add(&plain, at, !strchr("{}!", *at));
	}
	struct text text = text_of(buffer_string(&plain));
	struct number number = {0};
	bool more = number_next(&text, &number);
	for (size_t at = 0; at < text.length; at++) {
		if (more && at == number.whole.start) {
			buffer_add_string(&found, number.negative ? "!{" : "{");
		}
		unicode_add(&found, text.chars[at]);
		if (more && at + 1 == number.whole.end) {
			buffer_add_string(&found, "}");
			more = number_next(&text, &number);
		}
	}
	assert_string_equal(buffer_string(&found), marked);
	text_finish(&text);
	buffer_finish(&plain);
	buffer_finish(&found);
}

TEST(digits_go_with_their_separators) {
	expect_numbers("no digits");
	expect_numbers("{1,234.50} {1'234.50}  {1 234 567,5}");
	expect_numbers("{1} {23}  {4} {5678} {12.99} {105.91}");
	expect_numbers("{1/2} at {12:30}, from {7-19}.");
	expect_numbers("{12·50} a {12。50} b {١٢،٥٠} c !{-1234$50} d {2}@{1.50}, {3}×{1.20}");
	expect_numbers("{1만 2000원}, {1万 2000円}, {12元5角}, {12块5}, {2個}{300円}");
	expect_numbers("{12£50}, {12R50}, {12´345.50}, {1、234円}");
	expect_numbers("{.50} and Total.....{5}");
	expect_numbers("{١٬٢٣٤٫٥٠} {१२,३४५} {１２．５}");
}

TEST(a_sign_goes_with_its_number) {
	expect_numbers("a !{-5} b !{- 5} c !{5-} d !{(5)} e !{▲5} f {+5}");
	expect_numbers("!{-$5}  !{$-5}  !{($5)}  !{$(5)}  !{(5 €)}  !{(5) €}  !{5 €-}  !{- € 5}");
	expect_numbers("Total-----{5} ({5} apples) {12,-}");
	expect_numbers("Refund !{-Nfk 5}, !{-$CA 5}, !{-元 5}");
	expect_numbers("Coca-Cola {5}");
	expect_numbers("a !{./. 5,00} b !{./.5} c !{./. € 5} d !{5.00 CR} e !{$5CR} f !{5 € CR}");
	expect_numbers("{5} CREAMS, {2} {CR2032}, {5 CRC}");
}

TEST(a_currency_goes_with_its_number) {
	expect_numbers("{5 kr} {5 zł} {5 руб.} {5 EUR}, {CHF 5}, {R$ 5}, {Rs.5}, {5 F CFA}");
	expect_numbers("{5} kroner, TTC {5}, {5}  €");
	expect_numbers("Pack {6} {€ 4,50}");
	expect_numbers("{1,00 €} {2,00 €}");
	expect_numbers("{12€50} a {12€ 50} b {1 200 € 50} c {2} {€50} d {12 €} {24 €}");
	expect_numbers("{1,20} {€ 50} a {6} {€ 50 000}");
	expect_numbers("牛奶{12.50元} {3万円} {5 ر.س.}");
}

TEST(letters_that_touch_go_with_their_number) {
	expect_numbers("{1500ml} {10%} {B12} {5½} {12.99/kg} {6-pack}");
	expect_numbers("cheeses{4,50}");
}

// On a unit that has only ASCII.
static void expect_fit(const char *left, const char *right, const char *shown) {
	struct repertoire repertoire = {.page_count = 1};
	struct palette palette;
	palette_init(&palette, &repertoire);
	struct text texts[] = {text_of(left), text_of(right)};
	struct cells cells = {0};
	struct buffer row = {0};
	fit_line(&cells, &texts[0], &texts[1], &palette, (unsigned)strlen(shown), NULL);
	cells_add_utf8(cells.items, cells.length, &row);
	buffer_add_format(&row, "%*s", (int)(strlen(shown) - MIN(row.length, strlen(shown))), "");
	assert_string_equal(buffer_string(&row), shown);
	buffer_finish(&row);
	cells_finish(&cells);
	text_finish(&texts[0]);
	text_finish(&texts[1]);
}

TEST(spaces_give_way_only_as_far_as_needed) {
	expect_fit("a  b     c", "", "a  b   c");
	expect_fit("   Thanks", "", " Thanks");
	expect_fit("Tea", "     4.50  ", "Tea 4.50");
}

TEST(a_tax_letter_stays_with_the_amount) {
	expect_fit("Organic bananas 12.50 A", "", "Organic 12.50 A");
	expect_fit("Organic bananas 12.50*", "", "Organic 12.50*");
	expect_fit("Organic bananas 12.50 each", "", "Organic 12.50 each");
	expect_fit("Organic bananas in 12 bags", "", "Organic bananas in");
}

TEST(cents_and_signs_of_several_characters_stay_with_the_amount) {
	expect_fit("Total de vos achats 12 € 50", "", "Total de v 12 EUR 50");
	expect_fit("Rabatt Kundenkarte ./. 5,00", "", "Rabatt Kund ./. 5,00");
	expect_fit("Fresh whole milk -1234$50", "", "Fresh whole -1234$50");
	expect_fit("Refund", "1234.50 CR", "#########");
}

TEST(digits_that_nearly_touch_are_not_parted) {
	expect_fit("Long product name 12F50", "", "Long product n 12F50");
	expect_fit("Long product name 1_234.50", "", "Long produc 1_234.50");
	expect_fit("Tea at 12F50 for all", "", "Tea at    ");
	expect_fit("Tea", "only 12=50", "on 12=50");
}

TEST(a_cut_leaves_a_number_out_whole) {
	expect_fit("Water 1500ml still", "", "Water      ");
	expect_fit("Save -5,00 € today", "", "Save        ");
	expect_fit("Nails 2½ inch", "", "Nails    ");
	expect_fit("Nails ½ inch", "", "Nails   ");
}

TEST(fitting_makes_no_new_number) {
	expect_fit("Cola 2", "500.00", "Cola   500.00");
	expect_fit("Cola 2", "50.00", "Cola 2 50.00");
	expect_fit("Cola 2    500.00", "", "Cola 2  500.00");
	expect_fit("Coca-Cola", "5.00", "Coca  5.00");
	expect_fit("x2 €125", "€250", "x2      EUR250");
}

TEST(an_amount_that_is_too_wide_loses_its_currency_and_then_all) {
	expect_fit("Total", "-1234,50 €", "-1234,50");
	expect_fit("Total", "- € 1234,50", "-1234,50");
	expect_fit("Total", "($123.45)", "(123.45)");
	expect_fit("Total", "-12345,50 €", "########");
	expect_fit("", "You have saved 12.50", "You 12.50");
	expect_fit("", "Thank you for coming", "Thank you");
}

// On a unit that has only ASCII, and at a width where the name has to give way.
TEST(no_format_loses_its_currency) {
	struct repertoire repertoire = {.page_count = 1};
	struct palette palette;
	palette_init(&palette, &repertoire);
	for (size_t i = 0; i < money_format_count; i++) {
		const char *pattern = money_formats[i].patterns[MONEY_NEGATIVE];
		int prefix = (int)strcspn(pattern, "#");
		struct buffer sent = {0}, shown[2] = {0};
		for (size_t named = 0; named < COUNT_OF(shown); named++) {
			sent.length = 0;
			buffer_add_format(&sent, "%s%.*s1234%s",
					  named ? "Organic bananas, Peru " : "", prefix, pattern,
					  pattern + prefix + 1);
			struct text text = text_of(buffer_string(&sent));
			struct cells cells = {0};
			fit_line(&cells, &text, &(struct text){0}, &palette, 20, NULL);
			cells_add_utf8(cells.items, cells.length, &shown[named]);
			cells_finish(&cells);
			text_finish(&text);
		}
		const char *amount = buffer_string(&shown[0]);
		bool has_currency = amount[strspn(amount, "-1234 ")] || strlen(pattern) == 2 ||
				    strcmp(pattern, "▲#") == 0;
		if (!has_currency || strchr(amount, '?') ||
		    !strstr(buffer_string(&shown[1]), amount)) {
			fail_msg("%s: |%s|%s|", money_formats[i].name, amount,
				 buffer_string(&shown[1]));
		}
		buffer_finish(&sent);
		buffer_finish(&shown[0]);
		buffer_finish(&shown[1]);
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(digits_go_with_their_separators),
		cmocka_unit_test(a_sign_goes_with_its_number),
		cmocka_unit_test(a_currency_goes_with_its_number),
		cmocka_unit_test(letters_that_touch_go_with_their_number),
		cmocka_unit_test(spaces_give_way_only_as_far_as_needed),
		cmocka_unit_test(a_tax_letter_stays_with_the_amount),
		cmocka_unit_test(cents_and_signs_of_several_characters_stay_with_the_amount),
		cmocka_unit_test(digits_that_nearly_touch_are_not_parted),
		cmocka_unit_test(a_cut_leaves_a_number_out_whole),
		cmocka_unit_test(fitting_makes_no_new_number),
		cmocka_unit_test(an_amount_that_is_too_wide_loses_its_currency_and_then_all),
		cmocka_unit_test(no_format_loses_its_currency),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
