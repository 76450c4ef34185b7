// Each case is bytes that tills send, and the glass that they mean.
// A string ends after a hex escape that would otherwise swallow the next character.
#include <string.h>

#include "drivers/model.h"
#include "protocols/legacy/terminal.h"
#include "support/c/dice.h"
#include "support/c/unit.h"
#include "text/unicode.h"

#define DIGITS "01234567890123456789"
#define LETTERS "abcdefghijklmnopqrst"

struct example {
	const char *set;
	struct bytes bytes;
	const char *top, *bottom; // Without the blanks after them.
	unsigned skipped;
};

#define ANSI_CLEAR "\x1B[2J\x1B[1;1H"

// clang-format off
static const struct example examples[] = {
	{"epson", BYTES("\x1B\x40\x1B\x3D\x02\x1B\x74\x13\x1F\x43\x00\x0C\x0B\xD5"), "€", "", 0},
	{"epson", BYTES("\x1B\x28\x74\x03\x00\x01\x01\x00\x1B!0\033a1\x1D(k\x02\x00" "xyok"), "ok", "", 4},
	{"epson", BYTES("\x1Dv0\x00\x02\x00\x02\x00" "wxyz\x1B*!\x01\x00" "xyz\x1DVB0ok"), "ok", "", 3},
	{"epson", BYTES("\x1F" "C0\x1FX2\x1B=2\x1B\x74\x0F\xC0\x1F$12a"), "А", "a", 0},
	{"epson", BYTES("\x1B\x1F\x24\x01\x02" "a"), "", "a", 1},
	{"cd5220", BYTES("\x1BQA" DIGITS "X\r\x1B*\x02\x1F\x24\x02\x02" "a"), DIGITS "X", " a", 0},
	{"aedex", BYTES("!#8~`\r\0~`1one\r\0~`2two\r\0"), "one", "two", 0},
	{"dsp800", BYTES(DIGITS LETTERS "X\x04\x01\x41\x02\x17"), "X1234567890123456789", LETTERS, 0},
	{"utc", BYTES("\x11" DIGITS LETTERS "\x10\x02\x19"), "01", "", 0},
	// Unknown sequences with a plain shape.
	{"epson", BYTES("a" ANSI_CLEAR "b"), "ab", "", 2},
	{"cd5220", BYTES("a\x1B[?25l\x1B[Kb"), "a", "                   b", 1},
	{"aedex", BYTES(ANSI_CLEAR "!#1ok\r"), "ok", "", 2},
	{"pd3000", BYTES(ANSI_CLEAR "ok"), "ok", "", 2},
	{"epson", BYTES("old\x1B[1\x0C" "ok"), "ok", "", 1},
	{"cd5220", BYTES("\x1BQFmoving text\rok"), "ok", "", 1},
	{"dsp800", BYTES("\x04\x01Z12\x17ok"), "ok", "", 1},
	{"epson", BYTES("\x02\x05" "C1\x03ok"), "ok", "", 1},
	{"cd5220", BYTES("\x1B*\x01ok\033c51"), "ok", "", 1},
	// IBM mode, and the way back.
	{"pd3000", BYTES("\x00\x01\x02\x02\x11\x14\x10\x00\xD5"), "€", "", 0},
	{"pd3000", BYTES("\x00\x01\x00\x00\x02" "ok"), "ok", "", 0},
	// A no-break space.
	{"epson", BYTES("\x1Bt\x10" "1\xA0" "250"), "1 250", "", 0},
};

// A row that is longer than 20 is kept whole, for the screen to fit.
static const struct example long_rows[] = {
	{"cd5220", BYTES("\x1BQAOrganic bananas 1234.50\r"), "Organic bananas 1234.50", "", 0},
	{"cd5220", BYTES("\x1BQATOTAL           12500\r\x1BQATOTAL           1250\r"), "TOTAL           1250", "", 0},
	{"aedex", BYTES("!#9" LETTERS "TOTAL         1234.50\r"), LETTERS, "TOTAL         1234.50", 0},
	{"epson", BYTES("Organic bananas 1234.50"), "Organic bananas 1234.50", "", 0},
	{"epson", BYTES("TOTAL         1234.50\r\nThanks"), "TOTAL         1234.50", "Thanks", 0},
	{"epson", BYTES("TOTAL         1234.50\x1F$\x01\x01SUM  "), "SUM           1234.50", "", 0},
	{"epson", BYTES("TOTAL         1234.50\x0C" "a"), "a", "", 0},
	{"epson", BYTES(LETTERS "TOTAL         1234.50"), LETTERS, "TOTAL         1234.50", 0},
	{"epson", BYTES("Tea\r\nTOTAL           12500"), "Tea", "TOTAL           12500", 0},
	{"epson", BYTES("Chocolate biscuits 12.50\x1F$\x01\x02Hi"), "Chocolate biscuits 12.50", "Hi", 0},
	{"epson", BYTES("\x1Bt\x13Refund         12,50-\r\nTea            4,50 \xD5"), "Refund         12,50-", "Tea            4,50 €", 0},
	{"pd3000", BYTES("\r\nTOTAL         1234.50\r\nNext"), "TOTAL         1234.50", "Next", 0},
	{"iee", BYTES("\x12TOTAL          1234.50"), "TOTAL          1234.50", "", 0},
	// The select code begins with text, which must leave no trace.
	{"pd3000", BYTES("\x11\x10\x14TOTAL         1234.50!#\x02"), "", "TOTAL         1234.50", 0},
	{"pd3000", BYTES("TOTAL          12.50!#\x02Thank you"), "TOTAL          12.50", "Thank you", 0},
	// These mean the wrap.
	{"epson", BYTES("Tea             2.50" "12.40\r"), "Tea             2.50", "12.40", 0},
	{"epson", BYTES("Tea             2.50" "2 x 1.25\r"), "Tea             2.50", "2 x 1.25", 0},
	{"epson", BYTES("Tea             2.50" "TOTAL\r"), "Tea             2.50", "TOTAL", 0},
	{"epson", BYTES("Table              1" "2.50"), "Table              1", "2.50", 0},
	{"epson", BYTES("Table              1" "2.50                \r"), "Table              1", "2.50", 0},
	{"epson", BYTES("Thank you for shopping here\r"), "Thank you for shoppi", "ng here", 0},
};

static const struct example in_utf8[] = {
	{"epson", BYTES("\x1Bt\x01TOTAL£         11.50" "Käse 4,50 €"), "TOTAL£         11.50", "Käse 4,50 €", 0},
	{"aedex", BYTES("!#9" "ääääääääääääääääääää€\r"), "ääääääääääääääääääää", "€", 0},
	{"epson", BYTES("\xE2\x82" "a\x80\xC0\xAF\xED\xA0\x80" "b"), "\uFFFDa\uFFFD\uFFFD\uFFFD\uFFFDb", "", 0},
	{"epson", BYTES("\xE2\x82\x0C€\x1Bt\x63"), "€", "", 0},
	{"epson", BYTES("\x1F:€\x1F:\x0Cx\x1F^\x01\x01"), "€", "", 0},
};
// clang-format on

struct bench {
	struct legacy_terminal *terminal;
	struct buffer printed;
	unsigned skipped;
};

static void on_applied(void *context MAYBE_UNUSED, unsigned stated MAYBE_UNUSED) {
}

static void on_skipped(void *context, const char *name MAYBE_UNUSED) {
	((struct bench *)context)->skipped++;
}

static void on_sent(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct bench *)context)->printed, bytes, length);
}

static void bench_init(struct bench *bench, const struct example *example,
		       const struct legacy_unit *unit) {
	struct legacy_terminal_hooks hooks = {bench, on_applied, on_skipped, on_sent, on_sent};
	*bench = (struct bench){.terminal = legacy_terminal_create(example->set, unit, &hooks)};
	for (size_t i = 0; i < example->bytes.length; i++) {
		legacy_terminal_put(bench->terminal, (uint8_t)example->bytes.data[i], false);
	}
}

static void bench_finish(struct bench *bench) {
	legacy_terminal_destroy(bench->terminal);
	buffer_finish(&bench->printed);
}

static const char *row_text(const struct bench *bench, unsigned row, struct buffer *text) {
	static struct picture picture;
	legacy_terminal_take_picture(bench->terminal, &picture);
	for (size_t i = 0; i < picture.rows[row].length; i++) {
		unicode_add(text, picture.rows[row].cells[i].ch);
	}
	return buffer_string(text);
}

static void check(const struct example *list, size_t count, const struct legacy_unit *unit) {
	for (size_t i = 0; i < count; i++) {
		const struct example *example = &list[i];
		struct bench bench;
		bench_init(&bench, example, unit);
		struct buffer top = {0}, bottom = {0};
		bool same = strcmp(row_text(&bench, 0, &top), example->top) == 0;
		same &= strcmp(row_text(&bench, 1, &bottom), example->bottom) == 0;
		if (!same || bench.skipped != example->skipped) {
			fail_msg("example %zu (%s): \"%s\" \"%s\", %u skipped", i, example->set,
				 buffer_string(&top), buffer_string(&bottom), bench.skipped);
		}
		buffer_finish(&top);
		buffer_finish(&bottom);
		bench_finish(&bench);
	}
}

static const struct legacy_unit usual;

TEST(the_terminal_shows_what_tills_mean) {
	check(examples, COUNT_OF(examples), &usual);
}

TEST(a_long_row_keeps_its_amount_however_the_cursor_wraps) {
	check(long_rows, COUNT_OF(long_rows), &usual);
	check(long_rows, COUNT_OF(long_rows), &(struct legacy_unit){.wraps_late = true});
}

TEST(a_character_of_utf8_takes_one_cell) {
	check(in_utf8, COUNT_OF(in_utf8), &(struct legacy_unit){.encoding = ENCODING_UTF8});
}

TEST(only_utf8_is_suspected_of_being_utf8) {
	static const struct {
		struct bytes bytes;
		bool suspected;
	} cases[] = {
		{BYTES("TOTAL 4.50"), false},
		{BYTES("TOTAL £4.50"), true},
		{BYTES("K\x84se 4,50 \xD5"), false},
		// In CP866 the first three letters of this word are valid UTF-8.
		{BYTES("\xE0\xAE\xAB\xAB\xEB"), false},
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct bench bench;
		bench_init(&bench, &(struct example){"epson", .bytes = cases[i].bytes}, &usual);
		assert_int_equal(legacy_terminal_suspects_utf8(bench.terminal), cases[i].suspected);
		bench_finish(&bench);
	}
}

TEST(text_may_be_utf8_for_one_message_and_bytes_for_the_next) {
	struct bench bench;
	bench_init(&bench, &(struct example){"epson", .bytes = BYTES("\x1Bt\x13\xD5")}, &usual);
	for (const char *byte = "£"; *byte; byte++) {
		legacy_terminal_put(bench.terminal, (uint8_t)*byte, true);
	}
	legacy_terminal_put(bench.terminal, 0xD5, false);
	struct buffer text = {0};
	assert_string_equal(row_text(&bench, 0, &text), "€£€");
	assert_false(legacy_terminal_suspects_utf8(bench.terminal));
	buffer_finish(&text);
	bench_finish(&bench);
}

TEST(a_till_never_loses_the_select_code) {
	struct example example = {"epson", .bytes = BYTES("\x1B\x3D\x01\x1B\x1B\x3D\x02")};
	struct bench bench;
	bench_init(&bench, &example, &usual);
	assert_false(legacy_terminal_is_printing(bench.terminal));
	assert_string_equal(buffer_string(&bench.printed), "\x1B");
	bench_finish(&bench);
}

// Mostly the bytes that commands and amounts are made of.
static uint8_t noise_byte(void) {
	static const char likely[] = "\033\033\037\037\1\1\2\2\3\4\27\r!#=&W:^QADu$[112., \xE2\x82";
	unsigned kind = dice_roll(4);
	return (uint8_t)(kind == 0   ? dice_roll(256)
			 : kind == 1 ? dice_roll(32)
				     : (uint8_t)likely[dice_roll(strlen(likely))]);
}

static void require_only_characters(const struct picture *picture) {
	for (unsigned row = 0; row < picture->row_count; row++) {
		assert_in_range(picture->rows[row].length, 0, PICTURE_ROW_MAX);
		for (size_t i = 0; i < picture->rows[row].length; i++) {
			assert_in_range(picture->rows[row].cells[i].ch, ' ', 0x10FFFF);
		}
	}
}

TEST(noise_draws_only_characters_on_every_model) {
	static struct picture picture;
	const struct model *model;
	dice_seed();
	for (size_t i = 0; (model = model_at(i)); i++) {
		struct legacy_unit unit = {.model = model->name, .wraps_late = dice_one_in(2)};
		struct bench bench;
		bench_init(&bench, &(struct example){.set = model->driver->name}, &unit);
		for (unsigned left = env_number("POLED_NOISE", 5000); left > 0; left--) {
			legacy_terminal_put(bench.terminal, noise_byte(), left / 500 % 2);
			if (dice_one_in(300)) {
				legacy_terminal_flush(bench.terminal);
			}
			legacy_terminal_take_picture(bench.terminal, &picture);
			require_only_characters(&picture);
		}
		bench_finish(&bench);
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_terminal_shows_what_tills_mean),
		cmocka_unit_test(a_long_row_keeps_its_amount_however_the_cursor_wraps),
		cmocka_unit_test(a_character_of_utf8_takes_one_cell),
		cmocka_unit_test(only_utf8_is_suspected_of_being_utf8),
		cmocka_unit_test(text_may_be_utf8_for_one_message_and_bytes_for_the_next),
		cmocka_unit_test(noise_draws_only_characters_on_every_model),
		cmocka_unit_test(a_till_never_loses_the_select_code),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
