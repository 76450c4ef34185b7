#include "support/c/unit.h"

#include <string.h>

#include "text/codepage.h"
#include "text/font.h"
#include "text/font_art.h"
#include "text/joining.h"
#include "text/palette.h"

#define FONT_MAX 1024

struct listing {
	uint32_t chars[FONT_MAX];
	struct shape shapes[FONT_MAX];
	size_t count;
};

static void list_font(struct listing *font) {
	size_t i = 0;
	while (i < FONT_MAX && font_at(i, &font->chars[i], &font->shapes[i])) {
		i++;
	}
	assert_in_range(i, 1, FONT_MAX - 1);
	font->count = i;
}

static struct shape shape_of(uint32_t ch) {
	struct shape shape = {0};
	if (!font_find(ch, &shape)) {
		fail_msg("the font lacks U+%04X", ch);
	}
	return shape;
}

static bool is_same(struct shape a, struct shape b) {
	return memcmp(a.rows, b.rows, SHAPE_HEIGHT) == 0;
}

static void check_drawn(uint32_t ch) {
	assert_int_equal(is_same(shape_of(ch), (struct shape){0}), ch == ' ');
}

static void check_strip(const struct strip *strip) {
	size_t width = strlen(strip->rows[0]);
	assert_int_equal(width % ART_PITCH, SHAPE_WIDTH);
	for (size_t row = 0; row < SHAPE_HEIGHT; row++) {
		assert_int_equal(strlen(strip->rows[row]), width);
		for (size_t i = 0; i < width; i++) {
			const char *allowed = i % ART_PITCH < SHAPE_WIDTH ? "#." : " ";
			assert_non_null(strchr(allowed, strip->rows[row][i]));
		}
	}
	size_t length = 0;
	for (; strip->chars[length]; length++) {
		assert_true(length % ART_PITCH == 0 || strip->chars[length] == ' ');
	}
	assert_int_equal(length, width - SHAPE_WIDTH + 1);
}

TEST(the_art_is_well_formed) {
	for (const struct strip *const *sheet = font_sheets; *sheet; sheet++) {
		for (const struct strip *strip = *sheet; strip->chars; strip++) {
			check_strip(strip);
		}
	}
}

TEST(shapes_are_the_right_way_round) {
	struct shape shape = shape_of('L');
	assert_true(is_same(shape, (struct shape){{0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1F}}));
	assert_true(shape_dot(&shape, 0, 0));
	assert_false(shape_dot(&shape, 0, SHAPE_WIDTH - 1));
	assert_true(is_same(shape_of(0x0420), shape_of('P'))); // Cyrillic Er
}

TEST(other_characters_are_not_found) {
	struct shape shape;
	assert_false(font_find(0, &shape));
	assert_false(font_find('\n', &shape));
	assert_false(font_find(U'漢', &shape));
}

TEST(every_character_of_every_page_is_drawn) {
	for (enum codepage page = 0; page < CODEPAGE_COUNT; page++) {
		for (unsigned code = 0; code <= UINT8_MAX; code++) {
			uint32_t ch = codepage_decode(page, (uint8_t)code);
			if (ch != 0) {
				check_drawn(ch);
			}
		}
	}
}

TEST(european_letters_and_currencies_are_drawn) {
	for (uint32_t ch = U'À'; ch <= U'ſ'; ch++) {
		check_drawn(ch);
	}
	for (const uint32_t *ch = U"ȘșȚțẞ€£¥¢¤₹₽₺₴₩₪₫₱₦฿₸"; *ch;
	     ch++) {
		check_drawn(*ch);
	}
}

// Each letter alone, and then before, between and after the letter beh.
TEST(every_joined_form_of_arabic_is_drawn_and_is_on_cp864) {
	static const uint32_t ranges[][2] = {{0x0621, 0x063A}, {0x0640, 0x064A}, {0x06A9, 0x06A9},
					     {0x06CC, 0x06CC}, {0x067E, 0x067E}, {0x0686, 0x0686},
					     {0x0698, 0x0698}, {0x06AF, 0x06AF}};
	const size_t ranges_on_page = 4; // the rest are Persian
	const uint32_t beh = 0x0628, lam = 0x0644;
	struct repertoire repertoire = {{{0, CODEPAGE_864}}, .page_count = 1};
	struct palette palette;
	palette_init(&palette, &repertoire);
	for (size_t i = 0; i < COUNT_OF(ranges); i++) {
		for (uint32_t ch = ranges[i][0]; ch <= ranges[i][1]; ch++) {
			uint32_t chars[] = {ch,	 ' ', ch, beh, ch,  beh, ch,
					    ' ', lam, ch, beh, lam, ch};
			struct text joined;
			assert_true(joining_apply(&(struct text){chars, COUNT_OF(chars)}, &joined));
			for (size_t at = 0; at < joined.length; at++) {
				uint32_t form = joined.chars[at], drawn[TRANSLIT_MAX];
				check_drawn(form == JOINED_AWAY ? ' ' : form);
				if (i < ranges_on_page &&
				    palette_draw(&palette, form, drawn) == 0) {
					fail_msg("CP864 has nothing for U+%04X", form);
				}
			}
			text_finish(&joined);
		}
	}
}

TEST(the_walk_gives_every_character_once) {
	struct listing font;
	list_font(&font);
	for (size_t i = 0; i < font.count; i++) {
		assert_true(is_same(font.shapes[i], shape_of(font.chars[i])));
	}
	size_t found = 0;
	for (uint32_t ch = 0; ch <= 0xFFFF; ch++) {
		struct shape shape;
		found += font_find(ch, &shape);
	}
	assert_int_equal(found, font.count);
}

// Eth and D with a stroke have one capital form in print as well.
static bool must_be_distinct(uint32_t ch) {
	return ch != U'Ð' && (ch <= '~' || (ch >= 0x05D0 && ch <= 0x05EA) ||
			      unicode_is_latin_letter(ch) || unicode_is_currency(ch));
}

TEST(ascii_latin_and_hebrew_letters_and_currencies_all_differ) {
	struct listing font;
	list_font(&font);
	for (size_t i = 0; i < font.count; i++) {
		for (size_t j = 0; j < i; j++) {
			if (is_same(font.shapes[i], font.shapes[j]) &&
			    must_be_distinct(font.chars[i]) && must_be_distinct(font.chars[j])) {
				fail_msg("U+%04X looks like U+%04X", font.chars[i], font.chars[j]);
			}
		}
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_art_is_well_formed),
		cmocka_unit_test(shapes_are_the_right_way_round),
		cmocka_unit_test(other_characters_are_not_found),
		cmocka_unit_test(every_character_of_every_page_is_drawn),
		cmocka_unit_test(european_letters_and_currencies_are_drawn),
		cmocka_unit_test(every_joined_form_of_arabic_is_drawn_and_is_on_cp864),
		cmocka_unit_test(the_walk_gives_every_character_once),
		cmocka_unit_test(ascii_latin_and_hebrew_letters_and_currencies_all_differ),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
