#include <string.h>

#include "base/base64.h"
#include "support/c/unit.h"

static void assert_decodes(const char *text, const char *expected) {
	struct buffer out = {0};
	size_t offset;
	assert_true(base64_decode(&out, text, strlen(text), &offset));
	assert_int_equal(out.length, strlen(expected));
	assert_string_equal(buffer_string(&out), expected);
	buffer_finish(&out);
}

TEST(the_vectors_of_rfc_4648) {
	static const char *const vectors[][2] = {
		{"", ""},
		{"f", "Zg=="},
		{"fo", "Zm8="},
		{"foo", "Zm9v"},
		{"foob", "Zm9vYg=="},
		{"fooba", "Zm9vYmE="},
		{"foobar", "Zm9vYmFy"},
	};
	for (size_t i = 0; i < COUNT_OF(vectors); i++) {
		struct buffer out = {0};
		base64_encode(&out, (const uint8_t *)vectors[i][0], strlen(vectors[i][0]));
		assert_string_equal(buffer_string(&out), vectors[i][1]);
		assert_decodes(vectors[i][1], vectors[i][0]);
		buffer_finish(&out);
	}
}

TEST(wrapped_lines_and_missing_padding) {
	assert_decodes(" Zm9v\r\nYm\tE=\n", "fooba");
	assert_decodes("Zm9vYg", "foob");
	assert_decodes("+/+/", "\xfb\xff\xbf");
}

TEST(an_error_gives_its_offset) {
	static const struct {
		const char *text;
		size_t length, offset;
	} cases[] = {
		{"Zm9v!", 5, 4},   {"Zm\0v", 4, 2},    {"Zm-_", 4, 2},
		{"Zm9\xc3", 4, 3}, {"Z===", 4, 1},     {"=", 1, 0},
		{"Zg===", 5, 4},   {"Zg==Zg==", 8, 4}, {"Zm9vY", 5, 5},
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct buffer out = {0};
		size_t offset;
		assert_false(base64_decode(&out, cases[i].text, cases[i].length, &offset));
		assert_int_equal(offset, cases[i].offset);
		buffer_finish(&out);
	}
}

TEST(every_length_comes_back) {
	uint8_t data[2100];
	for (size_t i = 0; i < sizeof(data); i++) {
		data[i] = (uint8_t)(i * 7 + i / 256);
	}
	for (size_t length = 1; length <= sizeof(data); length++) {
		struct buffer text = {0}, out = {0};
		size_t offset;
		base64_encode(&text, data, length);
		assert_true(base64_decode(&out, buffer_string(&text), text.length, &offset));
		assert_int_equal(out.length, length);
		assert_memory_equal(out.data, data, length);
		buffer_finish(&text);
		buffer_finish(&out);
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_vectors_of_rfc_4648),
		cmocka_unit_test(wrapped_lines_and_missing_padding),
		cmocka_unit_test(an_error_gives_its_offset),
		cmocka_unit_test(every_length_comes_back),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
