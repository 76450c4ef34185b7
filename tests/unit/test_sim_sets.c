// Each case is bytes from a manual, and the glass that the manual promises.
// A string ends after a hex escape that would otherwise swallow the next character.
#include "unit/test_sim.h"

struct script {
	const char *bytes;
	size_t length;
};

#define SCRIPT(string) \
	{ string, sizeof(string) - 1 }

struct example {
	const char *set, *model;
	struct script script;
	const char *top, *bottom; // without the blanks after them
	unsigned undefined;
};

// clang-format off
static const struct example strict[] = {
	{"epson", NULL, SCRIPT(DIGITS LETTERS "X"), "X1234567890123456789", LETTERS, 0},
	{"epson", NULL, SCRIPT("\x1F\x02" DIGITS LETTERS), LETTERS, "", 0},
	{"epson", "firich", SCRIPT("\x1F\x02" DIGITS LETTERS), DIGITS, LETTERS, 0},
	{"epson", "firich", SCRIPT("\x1F\x02" DIGITS LETTERS "X"), LETTERS, "X", 0},
	{"epson", "firich", SCRIPT("\x1F\x03" DIGITS "X"), "1234567890123456789X", "", 0},
	{"epson", "iee", SCRIPT("\x1F\x03" DIGITS), "1234567890123456789", "", 0},
	{"epson", "iee", SCRIPT("\x1F\x03" "ab\r\b"), " ab", "", 0},
	{"epson", "pte105", SCRIPT("\x1F\x03" "ab\r\b"), "ab", "", 0},
	{"epson", NULL, SCRIPT("\x1F\x02" "ab\x1F\x0A" "c"), "  c", "ab", 0},
	{"epson", NULL, SCRIPT("\bZ\nY\tX\vW"), "W", "Y X                Z", 0},
	{"epson", NULL, SCRIPT("\x1F\x0D" "R\x1F\x42" "B"), "                   R", "                   B", 0},
	{"epson", NULL, SCRIPT("top\x1F\x24\x03\x02" "low\x18" "x"), "top", "x", 0},
	{"epson", "pte105", SCRIPT("\x1B=\x01" "ab"), "ab", "", 1},
	{"epson", "aures", SCRIPT("\x1Bt\x0B\x1B@\x9F"), "Я", "", 0},
	{"epson", "digipos", SCRIPT("\x1B=\x01" "ab\x1B=\x02"), "ab", "", 1},
	{"epson", "ld220", SCRIPT("\x1F(" "abcd"), "abcd", "", 1},
	{"epson", "pte105", SCRIPT("top\n\x18" "x"), "xop", "", 0},
	{"epson", NULL, SCRIPT("\x1F\x24\x15\x01\x1F\x24\x01\x03\x1F\x24\x00\x01" "a"), "a", "", 3},
	{"epson", NULL, SCRIPT("\x1F\x72\x01\x1F\x3A\x1F\x55\x1F\x40\x1B\x25\x01\x1B\x74\x02"), "", "", 6},
	{"epson", NULL, SCRIPT("\x1B\x52\x02[\\]~\x1B\x52\x03#\x1B\x52\x0B"), "ÄÖÜß£", "", 1},
	{"epson", "ld220", SCRIPT("\x1F\x2E" "1\x1F\x2C" "2\x1F\x3B" "34"), "1.2,3.,4", "", 0},
	{"epson", "dm-d110", SCRIPT("\xD5\x1B\x74\x13\xD5"), "╒€", "", 0},
	{"epson", "partner", SCRIPT("\xD5\x1B\x74\x13\xD5"), "€€", "", 0},
	{"epson", "firich", SCRIPT("\x1B\x74\x06\x80"), "А", "", 0},
	{"epson", "pte105", SCRIPT("\x1B\x74\x06\x9D"), "Ł", "", 0},
	{"epson", "iee", SCRIPT(DIGITS "\x1B\x57\x01\x01\x03\x01\x05\x02\x1F\x24\x04\x01\x0C" "abcd"), "01abc567890123456789", "  d", 0},
	{"epson", "iee", SCRIPT("\x1B\x57\x01\x01\x01\x01\x05\x02\x1B\x57\x02\x01\x05\x01\x09\x01\x1B\x57\x01\x00" "abcdef"), "abcdef", "", 1},
	{"epson", "iee", SCRIPT("\x1F\x3A" "hi\x1F\x3A\x0C" "other\x1F\x5E\x01\x01"), "hi", "", 0},
	{"epson", "iee", SCRIPT("\x1F\x3A" "hi\x1F\x3A\x1F\x40" "gone\x1F\x40\x1F\x5E\x00\x00"), "hi", "", 0},
	{"epson", "bixolon", SCRIPT("\x1B\x51\x42" "both\r"), "", "both", 0},
	{"cd5220", NULL, SCRIPT("\x1B\x6C\x05\x02" "a\x1B[Ab\x1B[D\x1B[Dc\x1B[Ld\x1B[Re\x1B[Kf\x1B[H\x1B[C\x1B[Bg"), "d   cb             e", " g  a              f", 0},
	{"cd5220", NULL, SCRIPT("\x1BQAtop\r\x1BQBlow\r\x1B@text\x1B=\x01"), "top", "low", 0},
	{"cd5220", NULL, SCRIPT("\x1BQBlow\r\x1BQAtop\r\x18" "x"), "x", "low", 0},
	{"cd5220", NULL, SCRIPT("\x1BQA" DIGITS "X\r"), "", "", 1},
	{"cd5220", NULL, SCRIPT("\x1BQD" DIGITS "X\r\033cR\x1B\x57\x00"), "", "", 3},
	{"cd5220", "partner", SCRIPT("\033fW$\033cW\x80"), "¤€", "", 0},
	{"cd5220", "firich", SCRIPT(DIGITS "\x1B\x13\x1B\x57\x01\x03\x05\x01\x1B\x6C\x03\x01" "abcd"), "01bcd567890123456789", "", 0},
	{"cd5220", "firich", SCRIPT("demo\x1B\x53\x32\x0C\x1B\x44\x02\x31"), "demo", "", 0},
	{"aedex", NULL, SCRIPT("!#1top\r!#2Hi! #1\r"), "top", "Hi! #1", 0},
	{"aedex", NULL, SCRIPT("!#9" DIGITS "ab\r"), DIGITS, "ab", 0},
	{"aedex", NULL, SCRIPT("!#1top\r\r"), "", "", 0},
	{"aedex", NULL, SCRIPT("!!a\rb"), "b!a", "", 0},
	{"aedex", "emax", SCRIPT("!#2" DIGITS "X\r"), DIGITS, "X", 1},
	{"aedex", "firich", SCRIPT("!#2" DIGITS "X\r"), "", DIGITS, 0},
	{"aedex", "emax", SCRIPT("!#1top\r\n!#7\rab\nc"), "  c", "", 0},
	{"aedex", NULL, SCRIPT("!#1ab!#2cd\r"), "", "cd", 1},
	{"aedex", NULL, SCRIPT("!#8~`\r~`1!#2\r~`8!#\r!#2ok\r"), "!#2", "ok", 0},
	{"aedex", NULL, SCRIPT("!#3no\r\0!#525:00\r"), "", "", 3},
	{"pd3000", NULL, SCRIPT(DIGITS LETTERS), LETTERS, "", 0},
	{"pd3000", NULL, SCRIPT("\x11" DIGITS LETTERS "X"), "X1234567890123456789", LETTERS, 0},
	{"pd3000", NULL, SCRIPT("\x11\x1F" DIGITS LETTERS), LETTERS, "", 0},
	{"pd3000", NULL, SCRIPT("abc\b\x10\x14" "d\x10\x28"), "ab", "d", 1},
	{"pd3000", NULL, SCRIPT("!#\x02\x01" "a"), "!#a", "", 2},
	{"pd3000", "psd220g", SCRIPT("\x04\x20\x05" "a\r"), "", "", 2},
	{"pd3000", "ldx", SCRIPT("\x1B\x25\x03\xD5"), "€", "", 0},
	{"pd3000", "ibm", SCRIPT("\x00\x01\x81\x02\x02\xD5"), "ü€", "", 0},
	{"pd3000", "ibm", SCRIPT("\x81\x02\x02\xD5"), "ü╒", "", 1},
	{"pd3000", "ibm", SCRIPT("\x00\x01\x1F\x02\x02\xD5"), "╒", "", 1},
	{"dsp800", NULL, SCRIPT(DIGITS "\x04\x01\x50\x46\x17" "a\x04\x01\x43\x32\x34\x17" "b"), "0b  4567890123456789", " a", 0},
	{"dsp800", NULL, SCRIPT(DIGITS LETTERS "X\x04\x01\x50\x32\x17" "Y"), "0Y234567890123456789", LETTERS, 1},
	{"dsp800", NULL, SCRIPT("a\x04\x01\x25\x17\x04\x01\x49\x33\x17#\x04\x01\x50\x59\x17"), "£", "", 1},
	{"dsp800", "ld220", SCRIPT("\x04\x01\x46\x02\x17"), "", "", 1},
	{"utc", "ld220", SCRIPT("\x11" "a\x1F" DIGITS LETTERS), DIGITS, LETTERS, 0},
	{"utc", NULL, SCRIPT("\x04\x20\x18\033d\x1BuBlow\r"), "", "low", 2},
	{"utc-enhanced", NULL, SCRIPT("\x1BuI" DIGITS "ab\r\x1BuA\rx"), "", "ab", 1},
	{"utc-enhanced", NULL, SCRIPT("\x1BuH<>\r<>Atop\r"), "top", "", 0},
	{"utc-enhanced", NULL, SCRIPT("\x1B\x0F\rplain"), "plain", "", 0},
	{"iee", NULL, SCRIPT(DIGITS LETTERS), LETTERS, "", 0},
	{"iee", NULL, SCRIPT("\x1A" DIGITS LETTERS "X"), "X1234567890123456789", LETTERS, 0},
	{"iee", NULL, SCRIPT("\x12" DIGITS "X"), "0123456789012345678X", "", 0},
	{"iee", NULL, SCRIPT("\x13" DIGITS LETTERS "X"), DIGITS, "bcdefghijklmnopqrstX", 0},
	{"iee", NULL, SCRIPT("\x10" "a\x15" "b"), "", "b", 0},
	{"iee", NULL, SCRIPT("\bab\x0C" "c"), "  c", "", 0},
	{"iee", NULL, SCRIPT("\x1B\x74\x05\xE4\x19\x76\xF8"), "äö\uFFFD", "", 0},
	{"iee", NULL, SCRIPT("\xE4\x1B\x74\x00\x1B\x3D\x03\x1F\x45\x40"), "\uFFFD", "", 3},
	{"iee", NULL, SCRIPT("a\x1F\x40\x1B\x40" "b"), "b", "", 0},

	{"wincor", NULL, SCRIPT(DIGITS "XY"), "0123456789012345678Y", "", 0},
	{"wincor", NULL, SCRIPT("ab\x1B[2Jc"), "  c", "", 0},
	{"wincor", NULL, SCRIPT("\x1B[02;03Ha\x1B[0;0Hb\x1B[9;99Hc"), "b", "  a                c", 0},
	{"wincor", NULL, SCRIPT("abcd\b\b\x1B[0K\x1B[H\bx"), "xb", "", 0},
	{"wincor", NULL, SCRIPT("ab\ncd\r\ne"), "  cd", "e", 0},
	{"wincor", NULL, SCRIPT("{\x1BR\x00{"), "ä{", "", 0},
	{"wincor", "ba63", SCRIPT("\x1BR\x34\xD5"), "€", "", 0},
	{"wincor", NULL, SCRIPT("\x1BR\x34" "a\x1B[1m" "b\x1B@\x0C" "c"), "abc", "", 4},

	{"ncr", NULL, SCRIPT(DIGITS LETTERS "X"), "X1234567890123456789", LETTERS, 0},
	{"ncr", NULL, SCRIPT("a\r\nb\x1B\x1B" "c"), "a  b c", "", 0},
	{"ncr", NULL, SCRIPT("old\x1B\x02\x1B\x13\x15" "a\x1B\x12" "b\x1B\x11" "c"), "  b", " a c", 0},
	{"ncr", NULL, SCRIPT("\xD5\x1B\x22\x9F\x1B\x21\xB6"), "€Яｶ", "", 0},
	{"ncr", NULL, SCRIPT("a\x1B\x13\x28" "b\x1B@" "c\x1B\x17\x06"), "abc", "", 3},

	{"led8", NULL, SCRIPT("\x1BQA123456.78\r\x1BQA-2.5\r"), "", "                -2.5", 0},
	{"led8", NULL, SCRIPT("\x1BQA1.2.3.4.5.6.7.8\r"), "", "     1.2.3.4.5.6.7.8", 0},
	{"led8", NULL, SCRIPT("\x1BQA1\r\x0C"), "", "", 0},
	{"led8", NULL, SCRIPT("\x1BQA123456789\r\x1BQA 1\r\x1BQA1E\r\x1BQA\r" "5\x1Bs5"), "", "", 6},
	{"led8", NULL, SCRIPT("\x1BQA12\x1BQA-\r"), "", "", 1},
};
// clang-format on

static const char *trimmed_row(const struct glass *glass, unsigned row, struct buffer *text) {
	glass_add_row(glass, row, text);
	while (text->length > 0 && text->data[text->length - 1] == ' ') {
		text->length--;
	}
	return buffer_string(text);
}

static void check_examples(const struct example *examples, size_t count) {
	for (size_t i = 0; i < count; i++) {
		const struct example *example = &examples[i];
		BENCH(example->set, example->model);
		sim_feed(bench.sim, (const uint8_t *)example->script.bytes, example->script.length);
		struct buffer top = {0}, bottom = {0};
		bool same = strcmp(trimmed_row(bench.glass, 0, &top), example->top) == 0;
		same &= strcmp(trimmed_row(bench.glass, 1, &bottom), example->bottom) == 0;
		if (!same || bench.counters->undefined != example->undefined) {
			fail_msg("example %zu (%s): \"%s\" \"%s\", %u undefined", i, example->set,
				 buffer_string(&top), buffer_string(&bottom),
				 (unsigned)bench.counters->undefined);
		}
		buffer_finish(&top);
		buffer_finish(&bottom);
	}
}

TEST(units_do_what_their_manuals_say) {
	check_examples(strict, COUNT_OF(strict));
}

TEST(ncr_starts_dark_with_its_screen_saver_armed) {
	BENCH("ncr");
	assert_true(bench.glass->dark && bench.glass->screen_saver);
	FEED("\x1B\x05\x1B\x0C");
	assert_false(bench.glass->dark || bench.glass->screen_saver);
	FEED("\x1B\x01");
	assert_true(bench.glass->dark && bench.glass->screen_saver);
	ASSERT_BYTES(bench.replied, "\x00\x00\x03");
}

TEST(cursor_at_power_on) {
	static const struct {
		const char *set, *model;
		bool visible;
	} units[] = {
		{"epson", NULL, false},	 {"pd3000", "iee", false}, {"pd3000", "psd220g", true},
		{"pd3000", "ibm", true}, {"iee", NULL, true},
	};
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		BENCH(units[i].set, units[i].model);
		assert_int_equal(bench.glass->cursor_visible, units[i].visible);
		assert_int_equal(bench.glass->brightness, 4);
	}
}

TEST(epson_settings) {
	BENCH("epson", "ld220");
	FEED("\x1F\x58\x02\x1F\x43\x01\x1F\x45\x0A\x1F\x23\x01\x03\x1F\x72\x01R");
	assert_int_equal(bench.glass->brightness, 2);
	assert_true(bench.glass->cursor_visible);
	assert_int_equal(bench.glass->blink_ms, 500);
	assert_int_equal(bench.glass->marks, 1 << 2);
	assert_true(bench.glass->cells[0][0].reverse);
	FEED("\x1F\x45\xFF\x1F\x23\x01\x00\x1F\x24\x01\x02");
	assert_string_equal(buffer_string(&bench.name), "move to 1,2");
	assert_true(bench.glass->dark);
	assert_int_equal(bench.glass->marks, 0xFFFFF);
	FEED("\x1B\x40");
	assert_false(bench.glass->dark);
	assert_int_equal(bench.glass->marks, 0);
	assert_int_equal(bench.counters->resets, 1);
}

TEST(epson_clock_goes_when_the_cursor_reaches_it) {
	BENCH("epson", "iee");
	FEED("old\x1F\x54\x17\x3Bup");
	ASSERT_ROW(0, "up                  ");
	assert_true(bench.glass->clock.running);
	FEED("\n");
	assert_false(bench.glass->clock.running);
	FEED("\x1F\x55");
	assert_true(bench.glass->clock.running);
	assert_int_equal(bench.glass->clock.hour, 23);
	assert_int_equal(bench.glass->clock.minute, 59);
}

TEST(cd5220_marquee_stops_at_the_next_command) {
	BENCH("cd5220");
	FEED("\x1BQDSale\r");
	assert_true(bench.glass->marquees[0].running);
	assert_int_equal(bench.glass->marquees[0].length, 4);
	FEED("\x1B\x2A\x01");
	assert_false(bench.glass->marquees[0].running);
	assert_int_equal(bench.verdict, SIM_IGNORED);
	assert_int_equal(bench.glass->brightness, 4);
}

TEST(aedex_marquee_and_clock_run_until_their_row_is_written) {
	BENCH("aedex");
	FEED("!#6Sale\r!#2" DIGITS "\r!#509:30\r");
	assert_true(bench.glass->marquees[0].running && bench.glass->marquees[0].once);
	ASSERT_ROW(1, "012345678901234     ");
	FEED("!#1top\r");
	assert_false(bench.glass->marquees[0].running);
	assert_true(bench.glass->clock.running);
	FEED("!#2\r");
	assert_false(bench.glass->clock.running);
}

TEST(pd3000_marquee_and_clock_stop_at_any_byte) {
	BENCH("pd3000", "ldx");
	FEED("\x1B\x0BSale\r");
	assert_true(bench.glass->marquees[1].running && bench.glass->marquees[1].rightward);
	FEED("\x1B\x1A"
	     "12:05");
	assert_false(bench.glass->marquees[1].running);
	assert_true(bench.glass->clock.running && bench.glass->clock.twelve_hour);
	FEED("\x04\x40");
	assert_false(bench.glass->clock.running);
	assert_int_equal(bench.glass->brightness, 2);
}

TEST(iee_attributes_and_replies) {
	BENCH("iee");
	FEED("a\x06"
	     "b\x07\x1F\x72\x01"
	     "c\x1F\x24\x02\x01\x04\x01\x1F\x24\x14\x02\x03\x1D\x05");
	const struct glass_cell *cells = bench.glass->cells[0];
	assert_true(!cells[0].blink && cells[1].blink && !cells[2].blink);
	assert_true(!cells[1].reverse && cells[2].reverse);
	ASSERT_BYTES(bench.replied, "b\x28\x34\x05");
}

TEST(emax_reads_the_screen_back) {
	BENCH("aedex", "emax");
	FEED("!#2" LETTERS "\r\x04");
	ASSERT_BYTES(bench.replied, BLANK LETTERS);
}

TEST(pte105_keeps_its_set_up_through_a_power_cut) {
	BENCH("cd5220", "pte105");
	FEED("\x02\x43\x31\x02\x05\x33\x02\x06\x37");
	sim_power_cycle(bench.sim);
	FEED("\x1F\x24\x02\x01#\x80");
	ASSERT_ROW(0, " £А                 ");
	assert_int_equal(bench.counters->eeprom_writes, 3);
	assert_int_equal(bench.counters->undefined, 0);
}

TEST(options_add_to_a_generic_unit) {
	static const struct page pages[] = {{9, CODEPAGE_858}};
	BENCH("epson", .pages = pages, .page_count = 1, .punctuation = true);
	FEED("\x1B\x74\x09\x1F\x2E\xD5\x1F\x23\x01\x01");
	ASSERT_ROW(0, "€.                   ");
	assert_int_equal(bench.glass->marks, 1);
}

TEST(linear_sets_use_the_width_as_stride) {
	BENCH("pd3000", .columns = 4, .rows = 3);
	FEED("\x10\x09x");
	ASSERT_ROW(2, " x  ");
}

TEST(bad_options_name_what_is_known) {
	struct error error;
	assert_null(sim_create(&(struct sim_options){.set = "epsom"}, NULL, &error));
	assert_non_null(strstr(error.message, "utc-enhanced"));
	assert_null(sim_create(&(struct sim_options){.set = "utc", .model = "ibm"}, NULL, &error));
	assert_non_null(strstr(error.message, "generic, ld220, partner"));
	assert_null(sim_create(&(struct sim_options){.set = "utc", .rows = 5}, NULL, &error));
	assert_non_null(strstr(error.message, "40x4"));
}

static uint32_t next_random(uint32_t *seed) {
	*seed = *seed * 1664525 + 1013904223;
	return *seed >> 16;
}

// Mostly bytes that commands are made of.
static uint8_t random_byte(uint32_t *seed) {
	static const char likely[] = "\033\033\033\037\037\037\1\1\1\2\2\3\4\4\27\r!#=&W:^QADu$";
	uint32_t kind = next_random(seed) % 4, value = next_random(seed);
	return kind == 0   ? (uint8_t)value
	       : kind == 1 ? value % 32
			   : (uint8_t)likely[value % strlen(likely)];
}

static void feed_noise(const struct sim_options *options, uint32_t *seed) {
	struct bench bench;
	bench_init(&bench, options);
	for (unsigned i = 1; i <= 20000; i++) {
		sim_feed(bench.sim, &(uint8_t){random_byte(seed)}, 1);
		assert_in_range(bench.glass->cursor_row, 0, options->rows - 1);
		assert_in_range(bench.glass->cursor_column, 0, options->columns - 1);
		if (i % 500 == 0) {
			(i % 1000 ? sim_flush : sim_power_cycle)(bench.sim);
		}
	}
	bench_finish(&bench);
}

TEST(noise_keeps_the_cursor_on_the_glass) {
	static const char *const units[][2] = {
		{"epson", "ld220"},	{"cd5220", "firich"}, {"aedex", "ldx"},
		{"pd3000", "ldx"},	{"dsp800", "firich"}, {"utc", NULL},
		{"utc-enhanced", NULL}, {"iee", NULL},
	};
	static const unsigned sizes[][2] = {{20, 2}, {1, 1}, {40, 4}};
	uint32_t seed = 5220;
	for (size_t unit = 0; unit < COUNT_OF(units); unit++) {
		for (size_t i = 0; i < COUNT_OF(sizes); i++) {
			struct sim_options options = {units[unit][0], units[unit][1], sizes[i][0],
						      sizes[i][1], .pass_through = true};
			feed_noise(&options, &seed);
		}
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(units_do_what_their_manuals_say),
		cmocka_unit_test(ncr_starts_dark_with_its_screen_saver_armed),
		cmocka_unit_test(cursor_at_power_on),
		cmocka_unit_test(epson_settings),
		cmocka_unit_test(epson_clock_goes_when_the_cursor_reaches_it),
		cmocka_unit_test(cd5220_marquee_stops_at_the_next_command),
		cmocka_unit_test(aedex_marquee_and_clock_run_until_their_row_is_written),
		cmocka_unit_test(pd3000_marquee_and_clock_stop_at_any_byte),
		cmocka_unit_test(iee_attributes_and_replies),
		cmocka_unit_test(emax_reads_the_screen_back),
		cmocka_unit_test(pte105_keeps_its_set_up_through_a_power_cut),
		cmocka_unit_test(options_add_to_a_generic_unit),
		cmocka_unit_test(linear_sets_use_the_width_as_stride),
		cmocka_unit_test(bad_options_name_what_is_known),
		cmocka_unit_test(noise_keeps_the_cursor_on_the_glass),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
