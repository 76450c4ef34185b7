#include "support/c/unit.h"

#include <string.h>

#include "text/unicode.h"

// These take string literals, which may hold NULs.
#define CHECK_CELLS(input, options, cells, changes) \
	check_cells(input, sizeof(input) - 1, options, cells, changes)
#define VALID_LENGTH(input) unicode_valid_length(input, sizeof(input) - 1)

static void check_cells(const char *input, size_t length, unsigned options, const char *cells,
			unsigned changes) {
	struct text text;
	unsigned found = text_init(&text, input, length, options);
	struct buffer out = {0};
	for (size_t i = 0; i < text.length; i++) {
		unicode_add(&out, text.chars[i]);
	}
	assert_string_equal(buffer_string(&out), cells);
	assert_int_equal(out.length, strlen(cells));
	assert_int_equal(found, changes);
	buffer_finish(&out);
	text_finish(&text);
}

TEST(ascii_is_unchanged) {
	CHECK_CELLS("", 0, "", 0);
	CHECK_CELLS("  TOTAL ~12.40 ", 0, "  TOTAL ~12.40 ", 0);
}

TEST(accents_are_composed) {
	CHECK_CELLS("Ka\u0308se", 0, "K\u00E4se", 0);
	CHECK_CELLS("e\u0302\u0323", 0, "\u1EC7", 0);
	CHECK_CELLS("\u30AB\u3099", 0, "\u30AC", 0);
	CHECK_CELLS("\u1112\u1161\u11AB", 0, "\uD55C", 0);
}

TEST(each_control_becomes_a_space) {
	CHECK_CELLS("a\x1B@\0b\x7F", 0, "a @ b ", TEXT_HAD_CONTROLS);
	CHECK_CELLS("a\r\nb\t", 0, "a  b ", TEXT_HAD_CONTROLS);
	CHECK_CELLS("\xC2\x9B|\u2028|\u2029", 0, " | | ", TEXT_HAD_CONTROLS);
}

TEST(moves_stay_when_asked_for) {
	CHECK_CELLS("é\r\n\b\tb", TEXT_KEEP_MOVES, "é\r\n\b\tb", 0);
	CHECK_CELLS("\f\n", TEXT_KEEP_MOVES, " \n", TEXT_HAD_CONTROLS);
}

TEST(invisible_characters_go_unremarked) {
	CHECK_CELLS("\uFEFF1\u200B2\u200D3\u00AD4\u200E5\u2066\u20696\uFE0F", 0, "123456", 0);
	CHECK_CELLS("\u200B", 0, "", 0);
	CHECK_CELLS("e\u200B\u0301", 0, "\u00E9", 0);
}

TEST(spaces_hyphens_and_quotes_become_plain) {
	CHECK_CELLS("1\u202F234,50\u00A0€\u3000", 0, "1 234,50 € ", 0);
	CHECK_CELLS("\u22125 \u2010\u2011\u2013\u2014", 0, "-5 ----", 0);
	CHECK_CELLS("„a“ ‘b’ «c»", 0, "\"a\" 'b' «c»", 0);
}

TEST(a_grapheme_is_one_cell) {
	CHECK_CELLS("q\u0301x", 0, "qx", TEXT_HAD_CLUSTERS);
	CHECK_CELLS("1\uFE0F\u20E32", 0, "12", TEXT_HAD_CLUSTERS);
	CHECK_CELLS("🇩🇪🇫🇷", 0, "🇩🇫", TEXT_HAD_CLUSTERS);
	CHECK_CELLS("👨\u200D👩\u200D👧!", 0, "👨!", TEXT_HAD_CLUSTERS);
	CHECK_CELLS("\u200D😀a\u200D😀", 0, "😀a😀", 0);
}

TEST(half_width_voiced_marks_are_cells) {
	CHECK_CELLS("ｶﾞﾊﾟﾝ", 0, "ｶﾞﾊﾟﾝ", 0);
}

TEST(no_character_swallows_the_digit_after_it) {
	struct buffer input = {0};
	for (uint32_t ch = 0; ch <= 0x1FFFF; ch++) {
		input.length = 0;
		unicode_add(&input, ch);
		unicode_add(&input, '7');
		struct text text;
		text_init(&text, buffer_string(&input), input.length, 0);
		assert_in_range(text.length, 1, 4);
		assert_int_equal(text.chars[text.length - 1], '7');
		text_finish(&text);
	}
	buffer_finish(&input);
}

TEST(a_pile_of_marks_is_one_cell) {
	struct buffer input = {0};
	unicode_add(&input, 'q');
	for (int i = 0; i < 512; i++) {
		buffer_add_string(&input, "\u0301\u0316");
	}
	unicode_add(&input, '5');
	check_cells(buffer_string(&input), input.length, 0, "q5", TEXT_HAD_CLUSTERS);
	buffer_finish(&input);
}

TEST(mu_before_a_latin_unit_is_the_micro_sign) {
	CHECK_CELLS("5 \u03BCg \u03BCέλι \u03BC", 0, "5 \u00B5g \u03BCέλι \u03BC", 0);
}

TEST(invalid_bytes_are_replaced) {
	CHECK_CELLS("K\xE4se\xE2\x82", 0, "K\uFFFDse\uFFFD\uFFFD", 0);
}

TEST(a_copy_outlives_its_source) {
	struct text text;
	struct text copy;
	text_init(&text, "a€", strlen("a€"), 0);
	text_copy(&copy, &text);
	text_finish(&text);
	assert_int_equal(copy.length, 2);
	assert_memory_equal(copy.chars, U"a€", 2 * sizeof(uint32_t));
	text_finish(&copy);
	text_copy(&copy, &text);
	assert_int_equal(copy.length, 0);
}

TEST(validity_ends_at_the_first_bad_byte) {
	assert_int_equal(VALID_LENGTH("a\0€😀"), 9);
	assert_int_equal(VALID_LENGTH("ab\xE2\x82"), 2);       // cut short
	assert_int_equal(VALID_LENGTH("a\xC0\x80"), 1);	       // overlong
	assert_int_equal(VALID_LENGTH("\xED\xA0\x80"), 0);     // a surrogate
	assert_int_equal(VALID_LENGTH("\xF4\x90\x80\x80"), 0); // past U+10FFFF
	assert_int_equal(unicode_count("aé€😀", 10), 4);
}

TEST(characters_are_classified) {
	assert_true(unicode_is_currency(U'₹'));
	assert_false(unicode_is_currency('E'));
	assert_true(unicode_is_latin_letter(U'ł'));
	assert_true(unicode_is_latin_letter(U'ệ'));
	assert_false(unicode_is_latin_letter(U'×'));
	assert_false(unicode_is_latin_letter(U'ж'));
}

TEST(printable_text_cannot_steer_a_terminal) {
	static const char input[] = "é\x1B[2J\n\xC2\x9B\xFF\u202E\u202C";
	struct buffer out = {0};
	unicode_add_printable(&out, input, sizeof(input) - 1);
	assert_string_equal(buffer_string(&out), "é\uFFFD[2J\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
	buffer_finish(&out);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ascii_is_unchanged),
		cmocka_unit_test(accents_are_composed),
		cmocka_unit_test(each_control_becomes_a_space),
		cmocka_unit_test(moves_stay_when_asked_for),
		cmocka_unit_test(invisible_characters_go_unremarked),
		cmocka_unit_test(spaces_hyphens_and_quotes_become_plain),
		cmocka_unit_test(a_grapheme_is_one_cell),
		cmocka_unit_test(half_width_voiced_marks_are_cells),
		cmocka_unit_test(no_character_swallows_the_digit_after_it),
		cmocka_unit_test(a_pile_of_marks_is_one_cell),
		cmocka_unit_test(mu_before_a_latin_unit_is_the_micro_sign),
		cmocka_unit_test(invalid_bytes_are_replaced),
		cmocka_unit_test(a_copy_outlives_its_source),
		cmocka_unit_test(validity_ends_at_the_first_bad_byte),
		cmocka_unit_test(characters_are_classified),
		cmocka_unit_test(printable_text_cannot_steer_a_terminal),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
