#include <string.h>

#include "base/warnings.h"
#include "support/c/unit.h"

TEST(a_repeat_is_dropped_unless_its_subject_differs) {
	struct warnings warnings = {0};
	warnings_add(&warnings, "cut to %d", 20);
	warnings_add(&warnings, "cut to 20");
	warnings.subject = "lane2";
	warnings_add(&warnings, "cut to 20");
	assert_int_equal(warnings.count, 2);
	assert_string_equal(warnings.items[0], "cut to 20");
	assert_string_equal(warnings.items[1], "lane2: cut to 20");
	warnings_finish(&warnings);
	assert_int_equal(warnings.count, 0);
}

TEST(the_first_ones_are_kept) {
	struct warnings warnings = {0};
	for (int i = 0; i < 2 * WARNINGS_MAX; i++) {
		warnings_add(&warnings, "%d", i);
	}
	warnings_add(NULL, "nobody listens");
	assert_int_equal(warnings.count, WARNINGS_MAX);
	assert_string_equal(warnings.items[0], "0");
	warnings_finish(&warnings);
}

TEST(a_long_subject_leaves_room_for_the_warning) {
	char subject[1000] = "";
	memset(subject, 's', sizeof(subject) - 1);
	struct warnings warnings = {.subject = subject};
	warnings_add(&warnings, "cut %s", subject);
	assert_non_null(strstr(warnings.items[0], "s: cut s"));
	warnings_finish(&warnings);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_repeat_is_dropped_unless_its_subject_differs),
		cmocka_unit_test(the_first_ones_are_kept),
		cmocka_unit_test(a_long_subject_leaves_room_for_the_warning),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
