#include <string.h>

#include "port/wincor_hid.h"
#include "support/c/unit.h"

#define IS_DISPLAY(...) \
	wincor_is_display((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

TEST(a_report_has_its_header_the_bytes_and_zeros) {
	uint8_t report[WINCOR_REPORT_SIZE];
	memset(report, 0xff, sizeof(report));
	assert_int_equal(wincor_fill_report(report, (const uint8_t *)"\x1b[2J", 4), 4);
	const uint8_t expected[33] = {0x00, 0x02, 0x00, 0x04, 0x1b, 0x5b, 0x32, 0x4a};
	assert_int_equal(sizeof(report), sizeof(expected));
	assert_memory_equal(report, expected, sizeof(expected));
}

TEST(a_report_takes_at_most_29_bytes) {
	const uint8_t text[] = "abcdefghijklmnopqrstuvwxyz0123456789";
	uint8_t report[WINCOR_REPORT_SIZE];
	for (size_t length = 29; length <= 31; length++) {
		assert_int_equal(wincor_fill_report(report, text, length), 29);
		assert_int_equal(report[3], 29);
		assert_memory_equal(report + 4, text, 29);
	}
}

TEST(the_display_is_known_by_its_usage) {
	assert_true(IS_DISPLAY(0x06, 0x45, 0xff, 0x0a, 0x00, 0x24, 0xa1, 0x01));
	assert_true(IS_DISPLAY(0x0b, 0x00, 0x24, 0x45, 0xff, 0xa1, 0x01));
	assert_true(IS_DISPLAY(0x06, 0x45, 0xff, 0x15, 0xa1, 0x0a, 0x00, 0x24, 0xa1, 0x01));
}

TEST(no_other_interface_passes_for_the_display) {
	// The firmware updater, even with the display's usage inside it.
	assert_false(IS_DISPLAY(0x06, 0x45, 0xff, 0x0a, 0x00, 0xa0, 0xa1, 0x01, 0x0a, 0x00, 0x24,
				0xa1, 0x02));
	assert_false(IS_DISPLAY(0x06, 0x00, 0xff, 0x0a, 0x00, 0x24, 0xa1, 0x01));
	assert_false(IS_DISPLAY(0x05, 0x01, 0x09, 0x06, 0xa1, 0x01));
	assert_false(IS_DISPLAY(0x06, 0x45, 0xff, 0x0a, 0x00));
	assert_false(wincor_is_display(NULL, 0));
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_report_has_its_header_the_bytes_and_zeros),
		cmocka_unit_test(a_report_takes_at_most_29_bytes),
		cmocka_unit_test(the_display_is_known_by_its_usage),
		cmocka_unit_test(no_other_interface_passes_for_the_display),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
