#include "port/backlog.h"
#include "support/c/unit.h"

static struct backlog three_writes(void) {
	struct backlog backlog = {0};
	backlog_note_write(&backlog, 14, 10);
	backlog_note_write(&backlog, 7, 20);
	backlog_note_write(&backlog, 5, 30);
	return backlog;
}

TEST(a_count_of_bytes_is_taken_as_it_is) {
	struct backlog backlog = three_writes();
	assert_int_equal(backlog_bytes(&backlog, 0, NEVER), 0);
	assert_int_equal(backlog_bytes(&backlog, 19, 0), 19);
}

TEST(a_count_of_buffers_gives_the_bytes_of_the_last_writes) {
	struct backlog backlog = three_writes();
	assert_int_equal(backlog_bytes(&backlog, 1280, NEVER), 5);
	assert_int_equal(backlog_bytes(&backlog, 3840, NEVER), 26);
	assert_int_equal(backlog_bytes(&backlog, 3840, 20), 21);
	assert_int_equal(backlog_bytes(&backlog, 0, NEVER), 0);
}

TEST(a_first_count_of_two_buffers_is_corrected_by_the_next) {
	struct backlog backlog = three_writes();
	backlog_bytes(&backlog, 2560, NEVER);
	assert_int_equal(backlog_bytes(&backlog, 3840, NEVER), 26);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_count_of_bytes_is_taken_as_it_is),
		cmocka_unit_test(a_count_of_buffers_gives_the_bytes_of_the_last_writes),
		cmocka_unit_test(a_first_count_of_two_buffers_is_corrected_by_the_next),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
