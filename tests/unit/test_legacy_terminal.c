// Each case is bytes that tills send, and the glass that they mean.
// A string ends after a hex escape that would otherwise swallow the next character.
#include <string.h>

#include "drivers/driver.h"
#include "protocols/legacy/terminal.h"
#include "support/c/unit.h"

#define DIGITS "01234567890123456789"
#define LETTERS "abcdefghijklmnopqrst"

struct example {
	const char *set;
	struct bytes bytes;
	const char *top, *bottom; // Without the blanks after them.
	unsigned skipped;
};

// clang-format off
static const struct example examples[] = {
	{"epson", BYTES("\x1B\x40\x1B\x3D\x02\x1B\x74\x13\x1F\x43\x00\x0C\x0B\xD5"), "€", "", 0},
	{"epson", BYTES("\x1B\x28\x74\x03\x00\x01\x01\x00\x1B!0\033a1\x1D(k\x02\x00" "xyok"), "ok", "", 4},
	{"epson", BYTES("\x1Dv0\x00\x02\x00\x02\x00" "wxyz\x1B*!\x01\x00" "xyz\x1DVB0ok"), "ok", "", 3},
	{"epson", BYTES("\x1F" "C0\x1FX2\x1B=2\x1B\x74\x0F\xC0\x1F$12a"), "А", "a", 0},
	{"epson", BYTES("\x1B\x1F\x24\x01\x02" "a"), "", "a", 1},
	{"cd5220", BYTES("\x1BQA" DIGITS "X\r\x1B*\x02\x1F\x24\x02\x02" "a"), DIGITS, " a", 0},
	{"aedex", BYTES("!#8~`\r\0~`1one\r\0~`2two\r\0"), "one", "two", 0},
	{"dsp800", BYTES(DIGITS LETTERS "X\x04\x01\x41\x02\x17"), "X1234567890123456789", LETTERS, 0},
	{"utc", BYTES("\x11" DIGITS LETTERS "\x10\x02\x19"), "01", "", 0},
};
// clang-format on

struct bench {
	struct legacy_terminal *terminal;
	struct buffer printed;
	unsigned skipped;
};

static void on_applied(void *context MAYBE_UNUSED, bool wrote_text MAYBE_UNUSED) {
}

static void on_skipped(void *context, const char *name MAYBE_UNUSED) {
	((struct bench *)context)->skipped++;
}

static void on_sent(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct bench *)context)->printed, bytes, length);
}

static void bench_init(struct bench *bench, const struct example *example) {
	struct legacy_terminal_hooks hooks = {bench, on_applied, on_skipped, on_sent, on_sent};
	*bench = (struct bench){.terminal = legacy_terminal_create(example->set, &hooks)};
	for (size_t i = 0; i < example->bytes.length; i++) {
		legacy_terminal_put(bench->terminal, (uint8_t)example->bytes.data[i]);
	}
}

static void bench_finish(struct bench *bench) {
	legacy_terminal_destroy(bench->terminal);
	buffer_finish(&bench->printed);
}

static const char *trimmed_row(const struct bench *bench, unsigned row, struct buffer *text) {
	glass_add_row(legacy_terminal_glass(bench->terminal), row, text);
	while (text->length > 0 && text->data[text->length - 1] == ' ') {
		text->length--;
	}
	return buffer_string(text);
}

TEST(the_terminal_shows_what_tills_mean) {
	for (size_t i = 0; i < COUNT_OF(examples); i++) {
		const struct example *example = &examples[i];
		struct bench bench;
		bench_init(&bench, example);
		struct buffer top = {0}, bottom = {0};
		bool same = strcmp(trimmed_row(&bench, 0, &top), example->top) == 0;
		same &= strcmp(trimmed_row(&bench, 1, &bottom), example->bottom) == 0;
		if (!same || bench.skipped != example->skipped) {
			fail_msg("example %zu (%s): \"%s\" \"%s\", %u skipped", i, example->set,
				 buffer_string(&top), buffer_string(&bottom), bench.skipped);
		}
		buffer_finish(&top);
		buffer_finish(&bottom);
		bench_finish(&bench);
	}
}

TEST(a_till_never_loses_the_select_code) {
	struct bench bench;
	bench_init(&bench,
		   &(struct example){"epson", .bytes = BYTES("\x1B\x3D\x01\x1B\x1B\x3D\x02")});
	assert_false(legacy_terminal_glass(bench.terminal)->printer_selected);
	assert_string_equal(buffer_string(&bench.printed), "\x1B");
	bench_finish(&bench);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_terminal_shows_what_tills_mean),
		cmocka_unit_test(a_till_never_loses_the_select_code),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
