#include "support/c/unit.h"

#include "text/codepage.h"

TEST(pages_are_found_by_name) {
	enum codepage found = CODEPAGE_COUNT;
	for (enum codepage page = 0; page < CODEPAGE_COUNT; page++) {
		assert_true(codepage_find(codepage_name(page), &found));
		assert_int_equal(found, page);
	}
	static const char *const spellings[] = {"437", "CP437", "pc437", "IBM437"};
	for (size_t i = 0; i < COUNT_OF(spellings); i++) {
		assert_true(codepage_find(spellings[i], &found));
		assert_int_equal(found, CODEPAGE_437);
	}
	static const char *const unknown[] = {"", "cp", "43", "4370", "cpascii", "cp720"};
	for (size_t i = 0; i < COUNT_OF(unknown); i++) {
		assert_false(codepage_find(unknown[i], &found));
	}
}

TEST(characters_have_their_published_codes) {
	static const struct {
		enum codepage page;
		uint32_t ch;
		uint8_t code;
	} cases[] = {
		{CODEPAGE_ASCII, U'é', 0},	 {CODEPAGE_437, U'é', 0x82},
		{CODEPAGE_437, U'€', 0},	 {CODEPAGE_737, U'ω', 0xE0},
		{CODEPAGE_775, U'ā', 0x83},	 {CODEPAGE_808, U'€', 0xFD},
		{CODEPAGE_808, U'¤', 0},	 {CODEPAGE_850, U'ı', 0xD5},
		{CODEPAGE_852, U'ł', 0x88},	 {CODEPAGE_855, U'ђ', 0x80},
		{CODEPAGE_857, U'ğ', 0xA7},	 {CODEPAGE_858, U'€', 0xD5},
		{CODEPAGE_860, U'ã', 0x84},	 {CODEPAGE_863, U'Â', 0x84},
		{CODEPAGE_865, U'ø', 0x9B},	 {CODEPAGE_866, U'Ё', 0xF0},
		{CODEPAGE_1250, U'ł', 0xB3},	 {CODEPAGE_1251, U'я', 0xFF},
		{CODEPAGE_1252, U'€', 0x80},	 {CODEPAGE_1253, U'α', 0xE1},
		{CODEPAGE_1254, U'ğ', 0xF0},	 {CODEPAGE_1257, U'ą', 0xE0},
		{CODEPAGE_8859_1, U'£', 0xA3},	 {CODEPAGE_8859_2, U'Ą', 0xA1},
		{CODEPAGE_KATAKANA, U'ｱ', 0xB1}, {CODEPAGE_KATAKANA, U'¥', 0},
		{CODEPAGE_RUSSIA, U'я', 0xEF},	 {CODEPAGE_RUSSIA, U'Ё', 0},
		{CODEPAGE_SLAVONIC, U'ł', 0x88}, {CODEPAGE_SLAVONIC, U'¬', 0},
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(codepage_encode(cases[i].page, cases[i].ch), cases[i].code);
	}
}

TEST(encoding_undoes_decoding) {
	for (enum codepage page = 0; page < CODEPAGE_COUNT; page++) {
		assert_true(codepage_load(page));
		for (unsigned code = 0; code <= UINT8_MAX; code++) {
			uint32_t ch = codepage_decode(page, (uint8_t)code);
			assert_int_equal(codepage_encode(page, ch), ch ? code : 0);
			if (code < 0x80) {
				assert_int_equal(ch, code >= 0x20 && code < 0x7F ? code : 0);
			}
		}
	}
}

TEST(no_page_holds_a_control_or_an_invisible_character) {
	for (enum codepage page = 0; page < CODEPAGE_COUNT; page++) {
		for (uint32_t ch = 0; ch <= 0xA0; ch++) {
			assert_int_equal(codepage_encode(page, ch),
					 ch >= 0x20 && ch < 0x7F ? ch : 0);
		}
		assert_int_equal(codepage_encode(page, 0xAD), 0);
	}
}

static size_t count_high_codes(enum codepage page) {
	size_t count = 0;
	for (unsigned code = 0x80; code <= UINT8_MAX; code++) {
		count += codepage_decode(page, (uint8_t)code) != 0;
	}
	return count;
}

TEST(partial_pages_have_their_blanks) {
	assert_int_equal(count_high_codes(CODEPAGE_ASCII), 0);
	assert_int_equal(count_high_codes(CODEPAGE_KATAKANA), 0xDF - 0xA1 + 1);
	assert_int_equal(count_high_codes(CODEPAGE_RUSSIA), 64);
	assert_int_equal(count_high_codes(CODEPAGE_SLAVONIC), count_high_codes(CODEPAGE_852) - 18);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pages_are_found_by_name),
		cmocka_unit_test(characters_have_their_published_codes),
		cmocka_unit_test(encoding_undoes_decoding),
		cmocka_unit_test(no_page_holds_a_control_or_an_invisible_character),
		cmocka_unit_test(partial_pages_have_their_blanks),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
