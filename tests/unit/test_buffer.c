#include "base/buffer.h"
#include "support/c/unit.h"

TEST(a_zeroed_buffer_is_an_empty_string) {
	struct buffer buffer = {0};
	buffer_add(&buffer, NULL, 0);
	buffer_drop(&buffer, 0);
	assert_string_equal(buffer_string(&buffer), "");
	buffer_finish(&buffer);
	assert_null(buffer.data);
	buffer_finish(&buffer);
}

TEST(it_keeps_its_bytes_and_room_for_a_nul_as_it_grows) {
	struct buffer buffer = {0};
	for (size_t i = 0; i < 1000; i++) {
		BUFFER_ADD(&buffer, (uint8_t)i);
		assert_true(buffer.capacity > buffer.length);
	}
	assert_int_equal(buffer.length, 1000);
	for (size_t i = 0; i < 1000; i++) {
		assert_int_equal(buffer.data[i], i % 256);
	}
	buffer_finish(&buffer);
}

TEST(a_format_is_never_cut) {
	for (int width = 1; width < 300; width++) {
		struct buffer buffer = {0};
		buffer_add_string(&buffer, "x");
		buffer_add_format(&buffer, "%*d", width, 7);
		assert_int_equal(buffer.length, 1 + width);
		assert_string_equal(buffer_string(&buffer) + width, "7");
		buffer_finish(&buffer);
	}
}

TEST(hex_and_lists) {
	struct buffer buffer = {0};
	buffer_add_item(&buffer, "one");
	buffer_add_item(&buffer, "two: ");
	buffer_add_hex(&buffer, (const uint8_t[]){0x1b, 0x00, 0xff}, 3);
	assert_string_equal(buffer_string(&buffer), "one, two: 1B 00 FF");
	buffer_finish(&buffer);
}

TEST(dropping_takes_from_the_front) {
	struct buffer buffer = {0};
	buffer_add_string(&buffer, "abcdef");
	buffer_drop(&buffer, 2);
	assert_string_equal(buffer_string(&buffer), "cdef");
	buffer_drop(&buffer, 4);
	assert_string_equal(buffer_string(&buffer), "");
	buffer_finish(&buffer);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_zeroed_buffer_is_an_empty_string),
		cmocka_unit_test(it_keeps_its_bytes_and_room_for_a_nul_as_it_grows),
		cmocka_unit_test(a_format_is_never_cut),
		cmocka_unit_test(hex_and_lists),
		cmocka_unit_test(dropping_takes_from_the_front),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
