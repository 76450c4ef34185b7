#include "base/names.h"
#include "support/c/unit.h"

TEST(commas_and_blanks_divide_a_list) {
	struct names names = {0};
	names_split(&names, " ,\t");
	assert_int_equal(names.count, 0);
	names_split(&names, " lane1,lane2 ,\t lane3,");
	assert_int_equal(names.count, 3);
	assert_string_equal(names.items[0], "lane1");
	assert_string_equal(names.items[1], "lane2");
	assert_string_equal(names.items[2], "lane3");
	names_finish(&names);
	assert_int_equal(names.count, 0);
}

TEST(only_a_whole_name_is_contained) {
	struct names names = {0};
	assert_false(names_contain(&names, ""));
	names_add(&names, "lane 10");
	assert_true(names_contain(&names, "lane 10"));
	assert_false(names_contain(&names, "lane 1"));
	assert_false(names_contain(&names, "LANE 10"));
	names_finish(&names);
}

static bool lists_equal(const char *first, const char *second) {
	struct names a = {0}, b = {0};
	names_split(&a, first);
	names_split(&b, second);
	bool equal = names_equal(&a, &b);
	names_finish(&a);
	names_finish(&b);
	return equal;
}

TEST(equal_lists_have_the_same_order) {
	assert_true(lists_equal("", ""));
	assert_true(lists_equal("a b", "a, b"));
	assert_false(lists_equal("a b", "b a"));
	assert_false(lists_equal("a", "a b"));
}

TEST(only_ascii_is_lowered) {
	char word[] = "KÄSE-I";
	assert_string_equal(lower_ascii(word), "kÄse-i");
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(commas_and_blanks_divide_a_list),
		cmocka_unit_test(only_a_whole_name_is_contained),
		cmocka_unit_test(equal_lists_have_the_same_order),
		cmocka_unit_test(only_ascii_is_lowered),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
