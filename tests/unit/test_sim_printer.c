#include "unit/test_sim.h"

TEST(the_printer_gets_no_select_codes) {
	BENCH("epson");
	FEED("\x1B\x3D\x01\x1B\x40one\x1B\x3D\x01two\x1B");
	FEED("\x3D");
	assert_true(bench.glass->printer_selected);
	FEED("\x02shown");
	ASSERT_BYTES(bench.printed, "\x1B\x40onetwo");
	ASSERT_ROW(0, "shown               ");
	assert_int_equal(bench.counters->resets, 0);
}

TEST(both_devices_take_the_bytes) {
	BENCH("cd5220");
	FEED("\x1B\x3D\x03x\x1B[Cy\x1B\x3D\x02z");
	ASSERT_BYTES(bench.printed, "x\x1B[Cy");
	ASSERT_ROW(0, "x yz                ");
}

TEST(half_a_command_swallows_the_select_code) {
	BENCH("epson");
	FEED("\x1B\x3D\x01\x1B\x1B\x3D\x02\x1B\x3D\x1B\x3D\x02");
	assert_true(bench.glass->printer_selected);
	ASSERT_BYTES(bench.printed, "\x1B\x1B\x3D\x02\x1B\x3D\x1B\x3D\x02");
}

TEST(only_partner_selects_by_digit) {
	static const char *const models[] = {"generic", "partner"};
	for (size_t i = 0; i < COUNT_OF(models); i++) {
		BENCH("cd5220", models[i]);
		FEED("\x1B\x3D\x01\x1B\x3D\x32");
		assert_int_equal(bench.glass->display_selected, i == 1);
	}
}

TEST(flush_hands_on_what_was_held) {
	BENCH("epson");
	FEED("\x1B\x3D\x01x\x1B\x3D");
	ASSERT_BYTES(bench.printed, "x");
	sim_flush(bench.sim);
	ASSERT_BYTES(bench.printed, "x\x1B\x3D");
}

TEST(flush_forgets_half_a_command) {
	BENCH("epson");
	FEED("\x1F\x24\x01");
	sim_flush(bench.sim);
	FEED("x");
	ASSERT_ROW(0, "x                   ");
	assert_int_equal(bench.counters->undefined, 1);
}

TEST(pd3000_takes_its_select_code_back_off_the_glass) {
	BENCH("pd3000", .pass_through = true);
	FEED(DIGITS "\x10\x27!#");
	ASSERT_ROW(0, "                   !");
	FEED("\x02");
	ASSERT_ROW(0, DIGITS);
	assert_int_equal(bench.glass->cursor_column, 19);
	FEED("\x01x\x01!!#\x02\x1F!#\x14\x02");
	ASSERT_BYTES(bench.printed, "x\x01!");
	ASSERT_ROW(0, "!#                  ");
	assert_int_equal(bench.counters->undefined, 1);
}

TEST(dsp800_selects_in_a_frame) {
	BENCH("dsp800");
	FEED("\x04\x01\x3D\x31\x17\x04\x01\x50\x31\x17\x04\x04\x01\x3D\x32\x17x");
	ASSERT_BYTES(bench.printed, "\x04\x01\x50\x31\x17\x04");
	ASSERT_ROW(0, "x                   ");
}

TEST(ldx_prints_all_but_aedex_frames) {
	BENCH("aedex", "ldx", .pass_through = true);
	FEED("Hi!\r\n!#1top\rend");
	ASSERT_BYTES(bench.printed, "Hi!\r\nend");
	ASSERT_ROW(0, "top                 ");
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_printer_gets_no_select_codes),
		cmocka_unit_test(both_devices_take_the_bytes),
		cmocka_unit_test(half_a_command_swallows_the_select_code),
		cmocka_unit_test(only_partner_selects_by_digit),
		cmocka_unit_test(flush_hands_on_what_was_held),
		cmocka_unit_test(flush_forgets_half_a_command),
		cmocka_unit_test(pd3000_takes_its_select_code_back_off_the_glass),
		cmocka_unit_test(dsp800_selects_in_a_frame),
		cmocka_unit_test(ldx_prints_all_but_aedex_frames),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
