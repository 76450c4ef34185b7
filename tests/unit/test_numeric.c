// What a numeric display makes of a till's two lines.
#include <string.h>

#include "screen/render.h"
#include "support/c/unit.h"

struct example {
	const char *top, *bottom; // A | parts a pair's left from its right.
	const char *shown;
};

static const struct abilities eight_digits = {
	.columns = 20, .rows = 2, .digits = 8, .repertoire.page_count = 1};

static void set_line(struct line *line, enum line_kind kind, const char *text) {
	const char *bar = strchr(text, '|');
	*line = (struct line){.kind = bar ? LINE_PAIR : kind, .interval_ms = SCROLL_DEFAULT_MS};
	text_init(&line->text, text, bar ? (size_t)(bar - text) : strlen(text), 0);
	if (bar) {
		text_init(&line->right, bar + 1, strlen(bar + 1), 0);
	}
}

static void expect_shown(struct scene *scene, usec_t now, const struct example *example) {
	struct frame frame;
	struct buffer cells = {0};
	render_frame(scene, (struct moment){now, now}, &frame);
	cells_add_utf8(frame.cells, (size_t)frame.columns * frame.rows, &cells);
	const char *shown = buffer_string(&cells);
	shown += strspn(shown, " ");
	if (strcmp(shown, example->shown) != 0) {
		fail_msg("\"%s\" over \"%s\" shows \"%s\", not \"%s\"", example->top,
			 example->bottom, shown, example->shown);
	}
	buffer_finish(&cells);
}

// Checks every step that a scrolling line would take.
static void check(const struct example *examples, size_t count, enum line_kind kind, bool idle) {
	for (size_t i = 0; i < count; i++) {
		struct scene scene;
		struct layer layer = {0};
		scene_init(&scene, &eight_digits);
		set_line(&layer.lines[0], LINE_TEXT, examples[i].top);
		set_line(&layer.lines[1], kind, examples[i].bottom);
		if (idle) {
			scene_set_idle(&scene, &layer, 0);
			scene_go_idle(&scene, 0);
		} else {
			scene_show(&scene, &layer, ALL_ROWS, 0);
		}
		for (usec_t step = 0; step < (kind == LINE_SCROLL ? 60 : 1); step++) {
			expect_shown(&scene, step * SCROLL_DEFAULT_MS * MILLISECOND, &examples[i]);
		}
		layer_finish(&layer);
		scene_finish(&scene);
	}
}

TEST(the_last_amount_is_shown_without_currency_or_groups) {
	static const struct example examples[] = {
		{"Käse|4,50 €", "TOTAL|12 345,60 €", "12345.60"},
		{"Milk 1.20", "Thank you", "1.20"},
		{"3 x 1.20|3.60", "", "3.60"},
		{"", "TOTAL $1,234,567.5", "1234567.5"},
		{"", "Summe 1.234,56 EUR", "1234.56"},
		{"", "Total CHF 1'234.50", "1234.50"},
		{"", "Total ₹1,23,456", "123456"},
		{"", "12.40 TOTAL", "12.40"},
		{"", "Bread 2.50 A", "2.50"},
		{"", "Bread 2.50B", "2.50"},
		{"", "Gum $.50", "0.50"},
		{"", "Kaffe 12,-", "12"},
		{"", "Total 12€50", "12.50"},
		{"", "Total 1234$50", "1234.50"},
		{"", "Limes 2/.99", "0.99"},
		{"", "Eggs 6 ₹ 50", "50"},
		{"", "Cola 2 R 50", "50"},
		{"", "120円 10個", "120"},
		{"", "Total 12·50", "12.50"},
		{"", "المجموع ١٢،٥٠", "12.50"},
		{"Tea 2.50", "TOTAL 12.50Dhs", "12.50"},
		{"", "Lot 12€12.50", "12.50"},
		{"", "المجموع|١٢٫٥٠", "12.50"},
		{"おにぎり|120", "合計|1,360円", "1360"},
		{"Onigiri ¥120", "TOTAL 360", "360"},
		{"2 x 1.250", "TOTAL 2 500", "2500"},
		{"", "Refund|-5.00", "-5.00"},
		{"", "Remise 5,00-", "-5.00"},
		{"", "Refund|▲500", "-500"},
		{"", "Discount (2.00)", "-2.00"},
		{"", "Refund 5.00 CR", "-5.00"},
		{"", "Refund $5.00CR", "-5.00"},
		{"", "Rabatt ./. 5,00", "-5.00"},
		{"", "Rabatt ./.5,00 €", "-5.00"},
		{"", "Tea 2.50 - thank you", "2.50"},
		{"Coffee 2.50", "TOTAL 5", "5"},
		{"Coffee|2.5", "Summe:| 5", "5"},
		{"Coffee 2.50", "|Итого 5", "5"},
		{"", "A name far too long for twenty columns 1234.50", "1234.50"},
	};
	check(examples, COUNT_OF(examples), LINE_TEXT, false);
}

TEST(the_currency_decides_what_a_mark_before_three_digits_is) {
	static const struct example examples[] = {
		{"", "₹1,250", "1250"},	      {"", "1,250", "1250"},
		{"", "€1,250", "1250"},	      {"", "250.000₫", "250000"},
		{"", "Rp 15.000", "15000"},   {"", "KWD 1.250", "1.250"},
		{"", "12,500 TND", "12.500"}, {"", "1,799 €", "1.799"},
		{"", "0,750", "0.750"},	      {"", "1.250", "1.250"},
		{"", "1.250,- €", "1250"},
	};
	check(examples, COUNT_OF(examples), LINE_TEXT, false);
}

TEST(an_amount_that_does_not_fit_is_dashes) {
	static const struct example examples[] = {
		{"", "999,999.99", "999999.99"},
		{"", "1,000,000.00", "--------"},
		{"", "-99,999.99", "-99999.99"},
		{"", "-999,999.99", "--------"},
		{"Tea 2.50", "123456789 kr", "--------"},
		{"", "|1234567890123456789012345678901234567890123.00", "--------"},
	};
	check(examples, COUNT_OF(examples), LINE_TEXT, false);
}

TEST(an_amount_that_digits_alone_might_misstate_is_dashes_and_hides_earlier_ones) {
	static const char *const unclear[] = {
		"合計 1万2000円", "合計 1万200円", "3万円",	   "Rp 15k",
		"TOTAL 50¢",	  "Pack 6 € 50",   "TOTAL 5.00 -", "Off -$   12.50",
		"Off -   12.50",  "12元5角",	   "1만 2000",	   "TOTAL 12.50Nfk",
	};
	for (size_t i = 0; i < COUNT_OF(unclear); i++) {
		check(&(struct example){"Tea 2.50", unclear[i], "--------"}, 1, LINE_TEXT, false);
	}
}

TEST(other_numbers_are_not_taken_for_an_amount) {
	static const struct example examples[] = {
		{"TOTAL 12.40", "3 items", "12.40"},
		{"TOTAL 12.40", "Items:|3", "12.40"},
		{"Bananas 1.20", "0.455 kg", "1.20"},
		{"Bananas 1.20", "2.64/kg", "1.20"},
		{"Cola 1.99", "1.50L", "1.99"},
		{"Cola 1.99", "x2", "1.99"},
		{"TOTAL 12.40", "VAT 7.00%", "12.40"},
		{"TOTAL 12.40", "VAT 7.00 %", "12.40"},
		{"Thank you", "20.12.2026 12:30", ""},
		{"Open 7-19", "20/12/2026", ""},
		{"Till 3 is closed", "Water 1500ml", ""},
		{"Welcome", "", ""},
		{"TOTAL 12.40", "Total items|3", "12.40"},
		{"TV 499.00", "4K", "499.00"},
		{"Nuts 1.20", "$5/kg", "1.20"},
	};
	check(examples, COUNT_OF(examples), LINE_TEXT, false);
}

TEST(a_scrolling_amount_stands_still_and_whole) {
	static const struct example examples[] = {
		{"", "Organic bananas from Ecuador 1234.50 each", "1234.50"},
		{"", "Fresh bread from 7 to 19", ""},
	};
	check(examples, COUNT_OF(examples), LINE_SCROLL, false);
}

TEST(a_clock_and_a_lanes_number_are_no_amounts) {
	check(&(struct example){"", "%H.%M", ""}, 1, LINE_CLOCK, false);
	check((struct example[]){{"Welcome", "Lane 3", ""}, {"", "0.00", "0.00"}}, 2, LINE_TEXT,
	      true);
}

TEST(the_idle_screen_lends_no_amount_to_a_sale) {
	static const struct example examples[] = {
		{"Tea 2.50", "0.00", "2.50"},
		{"TOTAL 1200", "Lane 3", "1200"},
	};
	for (size_t i = 0; i < COUNT_OF(examples); i++) {
		struct scene scene;
		struct layer idle = {0}, sale = {0};
		scene_init(&scene, &eight_digits);
		set_line(&sale.lines[0], LINE_TEXT, examples[i].top);
		set_line(&idle.lines[1], LINE_TEXT, examples[i].bottom);
		scene_set_idle(&scene, &idle, 0);
		scene_show(&scene, &sale, 1U << 0, 0);
		expect_shown(&scene, 0, &examples[i]);
		scene_go_idle(&scene, 0);
		scene_show_message(&scene, &sale, 1U << 0, 0, SECOND);
		expect_shown(&scene, 0, &examples[i]);
		layer_finish(&idle);
		layer_finish(&sale);
		scene_finish(&scene);
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_last_amount_is_shown_without_currency_or_groups),
		cmocka_unit_test(the_currency_decides_what_a_mark_before_three_digits_is),
		cmocka_unit_test(an_amount_that_does_not_fit_is_dashes),
		cmocka_unit_test(
			an_amount_that_digits_alone_might_misstate_is_dashes_and_hides_earlier_ones),
		cmocka_unit_test(other_numbers_are_not_taken_for_an_amount),
		cmocka_unit_test(a_scrolling_amount_stands_still_and_whole),
		cmocka_unit_test(a_clock_and_a_lanes_number_are_no_amounts),
		cmocka_unit_test(the_idle_screen_lends_no_amount_to_a_sale),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
