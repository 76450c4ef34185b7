#include "sim/receiver.h"
#include "unit/test_sim.h"

#define SEND(bytes, now) receiver_send(receiver, (const uint8_t *)(bytes), sizeof(bytes) - 1, now)
#define SELECT_PRINTER "\x1B\x3D\x01"
#define FORTY DIGITS LETTERS

TEST(bytes_take_the_cables_time) {
	BENCH("epson");
	struct receiver *receiver = receiver_create(bench.sim, MILLISECOND);
	SEND("ab", SECOND);
	SEND("c", SECOND + 500);
	assert_int_equal(receiver_run(receiver, SECOND + 999), SECOND + 1000);
	ASSERT_ROW(0, BLANK);
	assert_int_equal(receiver_run(receiver, SECOND + 2000), SECOND + 3000);
	ASSERT_ROW(0, "ab                  ");
	assert_int_equal(receiver_run(receiver, 2 * SECOND), NEVER);
	receiver_destroy(receiver);
}

TEST(the_display_keeps_up_with_any_cable) {
	BENCH("epson");
	struct receiver *receiver = receiver_create(bench.sim, 0);
	receiver_set_paper(receiver, false, 0);
	SEND(FORTY FORTY FORTY, 0);
	assert_int_equal(bench.counters->bytes, 120);
	assert_true(receiver_ready(receiver));
	receiver_destroy(receiver);
}

TEST(busy_at_40_free_and_ready_at_50) {
	BENCH("epson");
	struct receiver *receiver = receiver_create(bench.sim, 0);
	receiver_set_printer_speed(receiver, MILLISECOND);
	// The printer takes the first byte at once.
	SEND(SELECT_PRINTER FORTY, 0);
	assert_true(receiver_ready(receiver));
	SEND("x", 0);
	assert_false(receiver_ready(receiver));
	receiver_run(receiver, 9 * MILLISECOND);
	assert_false(receiver_ready(receiver));
	receiver_run(receiver, 10 * MILLISECOND);
	assert_true(receiver_ready(receiver));
	assert_int_equal(bench.printed.length, 11);
	receiver_destroy(receiver);
}

TEST(without_paper_the_buffer_overruns) {
	BENCH("epson");
	struct receiver *receiver = receiver_create(bench.sim, MILLISECOND);
	receiver_set_paper(receiver, false, 0);
	SEND(SELECT_PRINTER FORTY FORTY "lost", 0);
	receiver_run(receiver, 3 * MILLISECOND);
	assert_false(receiver_ready(receiver));
	assert_int_equal(receiver_run(receiver, SECOND), NEVER);
	assert_int_equal(receiver_overruns(receiver), 4);
	receiver_set_paper(receiver, true, SECOND);
	ASSERT_BYTES(bench.printed, FORTY FORTY);
	assert_true(receiver_ready(receiver));
	receiver_destroy(receiver);
}

TEST(busy_on_request_ends_with_the_next_byte) {
	BENCH("epson", "iee");
	struct receiver *receiver = receiver_create(bench.sim, 0);
	SEND("\x1F\x76\x01", 0);
	assert_false(receiver_ready(receiver));
	SEND("x", 0);
	assert_true(receiver_ready(receiver));
	receiver_destroy(receiver);
}

TEST(a_power_cut_loses_what_is_on_its_way) {
	BENCH("epson");
	struct receiver *receiver = receiver_create(bench.sim, MILLISECOND);
	receiver_set_paper(receiver, false, 0);
	SEND("old" SELECT_PRINTER FORTY FORTY, 0);
	receiver_power_cycle(receiver, 60 * MILLISECOND);
	assert_true(receiver_ready(receiver));
	assert_int_equal(receiver_run(receiver, SECOND), NEVER);
	ASSERT_ROW(0, BLANK);
	assert_int_equal(bench.printed.length, 0);
	receiver_destroy(receiver);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bytes_take_the_cables_time),
		cmocka_unit_test(the_display_keeps_up_with_any_cable),
		cmocka_unit_test(busy_at_40_free_and_ready_at_50),
		cmocka_unit_test(without_paper_the_buffer_overruns),
		cmocka_unit_test(busy_on_request_ends_with_the_next_byte),
		cmocka_unit_test(a_power_cut_loses_what_is_on_its_way),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
