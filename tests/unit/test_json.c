#include <string.h>

#include "api/json.h"
#include "support/c/unit.h"

// Puts `value`.
static void assert_written(json_object *value, const char *expected) {
	struct buffer out = {0};
	json_add_text(&out, value);
	assert_string_equal(buffer_string(&out), expected);
	buffer_finish(&out);
	json_object_put(value);
}

static json_object *parse(const char *text) {
	struct error error;
	json_object *value = json_parse_object(text, strlen(text), JSON_VALUES_MAX, &error);
	if (!value) {
		fail_msg("%s: %s", text, error.message);
	}
	return value;
}

static void assert_refused(const char *text, size_t length, enum error_code code,
			   const char *words) {
	struct error error;
	if (json_parse_object(text, length, JSON_VALUES_MAX, &error)) {
		fail_msg("%s was accepted", text);
	}
	if (error.code != code || !strstr(error.message, words)) {
		fail_msg("%s: %s: %s", text, error_code_name(error.code), error.message);
	}
}

#define REFUSED(text, code, words) assert_refused(text, sizeof(text) - 1, code, words)

TEST(json_is_accepted) {
	assert_written(parse(" {\t\"a\" : [ true,false,null ] }\r\n"), "{\"a\":[true,false,null]}");
	assert_written(parse("{\"a\":\"€\\u20ac\\ud83d\\ude00\\/\"}"), "{\"a\":\"€€😀/\"}");
	assert_written(parse("{\"a\":[0,-1,0.5,-0.5e+10,1E2]}"), "{\"a\":[0,-1,0.5,-0.5e+10,1E2]}");
	assert_written(parse("{\"a\":\"\\u0000\",\"\\\\u0000\":\":{\\\"\"}"),
		       "{\"a\":\"\\u0000\",\"\\\\u0000\":\":{\\\"\"}");
	assert_written(parse("{\"a\":{\"a\":1},\"b\":[{\"a\":1},{\"a\":1}]}"),
		       "{\"a\":{\"a\":1},\"b\":[{\"a\":1},{\"a\":1}]}");
}

TEST(values_that_are_not_json_are_refused) {
	static const char *const values[] = {
		"NaN", "Infinity", "-Infinity", "True", "truE", "nul",	  "'a'",       "01",
		"-01", "00",	   "1.",	".5",	"-.5",	"-",	  "+1",	       "1e",
		"1e+", "1.e3",	   "1.2.3",	"0x10", "[1,]", "[,1]",	  "/**/1",     "\"\\x41\"",
		"1 2", "",	   "{\"b\"}",	"{,}",	"1,",	"\"\t\"", "\"\\u12\"",
	};
	for (size_t i = 0; i < COUNT_OF(values); i++) {
		struct buffer text = {0};
		buffer_add_format(&text, "{\"a\":%s}", values[i]);
		assert_refused(buffer_string(&text), text.length, ERROR_BAD_JSON, "offset");
		buffer_finish(&text);
	}
}

TEST(one_whole_object_is_needed) {
	REFUSED("", ERROR_BAD_JSON, "ends too early");
	REFUSED("{\"a\":\"b\\", ERROR_BAD_JSON, "ends too early");
	REFUSED("[{}]", ERROR_BAD_JSON, "expected an object");
	REFUSED("{}\0{}", ERROR_BAD_JSON, "offset 2");
	REFUSED("{} {}", ERROR_BAD_JSON, "one request a line");
	REFUSED("{}}", ERROR_BAD_JSON, "offset 2");
}

TEST(a_wrong_encoding_is_named) {
	REFUSED("{\0}\0", ERROR_BAD_JSON, "UTF-16");
	REFUSED("\xfe\xff\0{\0}", ERROR_BAD_JSON, "UTF-16");
	REFUSED("{\"a\":\"K\xe4se\"}", ERROR_BAD_JSON, "offset 7 (byte E4)");
	REFUSED("{\"a\":\"\xc0\x9b\"}", ERROR_BAD_JSON, "invalid UTF-8");
	REFUSED("{\"a\":\"\xed\xa0\x80\"}", ERROR_BAD_JSON, "invalid UTF-8");
}

TEST(no_field_is_lost) {
	REFUSED("{\"a\\u0000b\" :1}", ERROR_BAD_REQUEST, "\\u0000");
	REFUSED("{\"a\":1,\"\\u0061\":2}", ERROR_BAD_REQUEST, "twice");
	REFUSED("{\"a\":[{\"b\":null,\"b\":null}]}", ERROR_BAD_REQUEST, "twice");
}

TEST(nesting_has_a_limit) {
	json_object_put(parse("{\"a\":[[[[[[{\"b\":1}]]]]]],\"c\":[[[[[[[1]]]]]]]}"));
	REFUSED("{\"a\":[[[[[[[{}]]]]]]]}", ERROR_TOO_LARGE, "8 deep");
}

TEST(what_is_written_is_utf_8_on_one_line) {
	json_object *object = json_object_new_object();
	json_set_string(object, "path", "/dev/\xff");
	json_set_string(object, "text", "a\n\"€");
	json_set_number(object, "count", UINT64_MAX);
	json_set_duration(object, "seconds", 3 * SECOND + 7 * MILLISECOND + 999);
	assert_written(object, "{\"path\":\"/dev/\xef\xbf\xbd\",\"text\":\"a\\n\\\"€\","
			       "\"count\":18446744073709551615,\"seconds\":3.007}");
}

TEST(getters_take_what_is_missing) {
	json_object *object = parse("{\"list\":[1,2],\"text\":\"ab\"}");
	assert_int_equal(json_length(json_get(object, "list")), 2);
	assert_int_equal(json_length(json_get(object, "text")), 0);
	assert_string_equal(json_get_string(object, "other"), "");
	assert_string_equal(json_get_string(NULL, "text"), "");
	assert_int_equal(json_get_number(NULL, "list"), 0);
	assert_false(json_get_bool(object, "other"));
	json_object_put(object);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(json_is_accepted),
		cmocka_unit_test(values_that_are_not_json_are_refused),
		cmocka_unit_test(one_whole_object_is_needed),
		cmocka_unit_test(a_wrong_encoding_is_named),
		cmocka_unit_test(no_field_is_lost),
		cmocka_unit_test(nesting_has_a_limit),
		cmocka_unit_test(what_is_written_is_utf_8_on_one_line),
		cmocka_unit_test(getters_take_what_is_missing),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
