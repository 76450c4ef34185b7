#include "support/c/unit.h"

#include <wchar.h>

#include "text/codepage.h"
#include "text/translit.h"
#include "text/unicode.h"

typedef size_t translit_function(uint32_t ch, uint32_t out[TRANSLIT_MAX]);

// A character without a stand-in is expected as "?".
static void check(translit_function *translit, const uint32_t *input, const char *expected) {
	struct buffer result = {0};
	for (; *input; input++) {
		uint32_t out[TRANSLIT_MAX];
		size_t length = translit(*input, out);
		for (size_t i = 0; i < MAX(length, 1); i++) {
			unicode_add(&result, length > 0 ? out[i] : '?');
		}
	}
	assert_string_equal(buffer_string(&result), expected);
	buffer_finish(&result);
}

TEST(latin_loses_its_marks) {
	check(translit_ascii, U"Łódź Straße Ærø Þórð ışİ Đđ ĳ ﬁ",
	      "Lodz Strasse AEro Thord isI Dd ij fi");
	check(translit_ascii, U"Phở đặc biệt", "Pho dac biet");
}

TEST(other_alphabets_are_spelt_out) {
	check(translit_ascii, U"Жёлтый борщ Київ Љубав Қазақ",
	      "Zhyoltyy borshch Kiiv Ljubav Qazaq");
	check(translit_ascii, U"Θάλασσα Ψωμί σύνολος", "Thalassa Psomi sunolos");
	check(translit_ascii, U"ありがとう。スシ ﾃﾝ", "arigatou.sushi ten");
	check(translit_ascii, U"ＴＯＴＡＬ：１２", "TOTAL:12");
}

TEST(prices_stay_readable) {
	check(translit_ascii, U"\u0661\u066C\u0662\u0663\u0664\u066B\u0665\u0660", "1,234.50");
	check(translit_ascii, U"\u06F4\u06F9 १२० ๑๙ 𝟘𝟡𝟬𝟵", "49 120 19 0909");
	check(translit_ascii, U"€ £ ₹ ₽ ₺ ₴ ₩ ₪ ₫ ₱ ₦ ฿ ₸",
	      "EUR GBP INR RUB TRY UAH KRW ILS VND PHP NGN THB KZT");
	check(translit_ascii, U"¥5 ￥5 5¢", "Y5 Y5 5c");
}

TEST(no_stand_in_changes_a_number) {
	check(translit_ascii, U"1½ 5² 1₂ 1② 1⒉5 2·5", "1 1/2 5^2 1_2 1(2) 1(2.)5 2*5");
	check(translit_ascii, U"5µg 5㎍ 1≠2 1≮2", "5ug 5ug 1!=2 1?2");
}

TEST(symbols_are_spelt_out) {
	check(translit_ascii, U"2×3… ™©® 4℃ №1 •«a» ±→",
	      "2x3... (TM)(C)(R) 4degC No1 *<<a>> +/-->");
}

TEST(some_characters_have_no_spelling) {
	check(translit_ascii, U"漢한😀\u0301¨\x1B\uFDFA", "???????");
}

TEST(near_forms_stay_in_their_script) {
	check(translit_near, U"ЁёҐЉқ", "ЕеГЛьк");
	check(translit_near, U"șȚőŰệẮǿ", "şŢöÜêĂø");
	check(translit_near, U"άΏΐ\u03BC\u00B5", "αΩϊ\u00B5\u03BC");
	check(translit_near, U"ガぱんヴー「ッ」。ヶ", "ｶﾞﾊﾟﾝｳﾞｰ｢ｯ｣｡ｹ");
	check(translit_near, U"aéłіβßΜ≠한", "???i?????");
}

TEST(every_half_width_kana_is_near_a_full_width_one) {
	bool reached[UINT8_MAX + 1] = {0};
	for (uint32_t ch = U'、'; ch <= U'ー'; ch++) {
		uint32_t out[TRANSLIT_MAX];
		if (translit_near(ch, out) == 1) {
			reached[codepage_encode(CODEPAGE_KATAKANA, out[0])] = true;
		}
	}
	for (size_t code = 0xA1; code <= 0xDF; code++) {
		assert_true(reached[code]);
	}
}

TEST(every_letter_of_the_covered_alphabets_has_a_spelling) {
	static const uint32_t ranges[][2] = {
		{U'À', U'ſ'}, {U'Ạ', U'ỹ'},   {U'Ѐ', U'џ'},   {U'Ύ', U'Ρ'},
		{U'Σ', U'ώ'}, {U'ぁ', U'ゖ'}, {U'ァ', U'ヶ'}, {0xFF61, 0xFF9F},
	};
	for (size_t i = 0; i < COUNT_OF(ranges); i++) {
		for (uint32_t ch = ranges[i][0]; ch <= ranges[i][1]; ch++) {
			uint32_t out[TRANSLIT_MAX];
			if (translit_ascii(ch, out) == 0) {
				fail_msg("U+%04X has no spelling", ch);
			}
		}
	}
}

TEST(stand_ins_are_of_the_promised_kind) {
	for (uint32_t ch = 0; ch <= 0x1FFFF; ch++) {
		uint32_t out[TRANSLIT_MAX];
		for (size_t i = translit_ascii(ch, out); i > 0; i--) {
			assert_in_range(out[i - 1], ' ', '~');
		}
		if (translit_near(ch, out) > 0) {
			bool looks_latin = wcschr(L"іІјЈ", (wchar_t)ch);
			assert_true((out[0] > 0xA0 || looks_latin) && out[0] != ch);
		}
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(latin_loses_its_marks),
		cmocka_unit_test(other_alphabets_are_spelt_out),
		cmocka_unit_test(prices_stay_readable),
		cmocka_unit_test(no_stand_in_changes_a_number),
		cmocka_unit_test(symbols_are_spelt_out),
		cmocka_unit_test(some_characters_have_no_spelling),
		cmocka_unit_test(near_forms_stay_in_their_script),
		cmocka_unit_test(every_half_width_kana_is_near_a_full_width_one),
		cmocka_unit_test(every_letter_of_the_covered_alphabets_has_a_spelling),
		cmocka_unit_test(stand_ins_are_of_the_promised_kind),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
