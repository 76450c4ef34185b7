#include "unit/test_sim.h"

// The IEE manual's example, and a letter that shows any flip.
static const struct shape psi = {{0x0E, 0x04, 0x15, 0x15, 0x0E, 0x04, 0x0E}};
static const struct shape letter_f = {{0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10}};

#define F_BIT6 "\x7F\x48\x48\x48\x40"
#define F_BIT0 "\x7F\x09\x09\x09\x01"
#define F_LSB "\x3F\x84\x17\x42\x00"
#define F_MSB "\xFC\x21\xE8\x42\x00"
#define F_IEE "\x35\x95\x11\x62\x02"
#define PSI_BIT6 "\x18\x45\x7F\x45\x18"
#define GLYPHS_ON "\x1B\x25\x01"

#define ASSERT_GLYPH(column, expected)                                                 \
	do {                                                                           \
		assert_true(bench.glass->cells[0][column].is_glyph);                   \
		assert_memory_equal(&bench.glass->cells[0][column].shape, &(expected), \
				    sizeof(expected));                                 \
	} while (0)

TEST(iee_native) {
	BENCH("iee");
	FEED("\x1B\x26\x01\xF8\x02\x78\x71\xEC\x1A\x02" F_IEE "\xF8\xF9");
	ASSERT_GLYPH(0, psi);
	ASSERT_GLYPH(1, letter_f);
	FEED("\x1B\x26\x01\xFF\x02" F_IEE F_IEE);
	assert_int_equal(bench.verdict, SIM_UNDEFINED);
}

TEST(iee_as_pd3000) {
	BENCH("pd3000", "iee");
	FEED("\x03\x20\x8E\xD4\xEA\x88\x03\x03\xFF" F_LSB "\x20\xFF");
	ASSERT_GLYPH(0, psi);
	ASSERT_GLYPH(1, letter_f);
}

TEST(iee_as_epson_holds_four) {
	BENCH("epson", "iee");
	FEED("\x1B\x26\x01\x2E\x2E\x05" PSI_BIT6 "." GLYPHS_ON ".");
	assert_false(bench.glass->cells[0][0].is_glyph);
	ASSERT_GLYPH(1, psi);
	FEED("\x1B\x26\x01\x41\x43\x00\x00\x00");
	assert_int_equal(bench.verdict, SIM_COMMAND);
	FEED("\x1B\x26\x01\x44\x44\x00");
	assert_int_equal(bench.verdict, SIM_UNDEFINED);
	assert_int_equal(bench.counters->glyphs_defined, 4);
}

TEST(ibm_holds_one) {
	BENCH("pd3000", "ibm");
	FEED("\x03\x7F" F_MSB "\x7F\x03\x7E" F_MSB);
	ASSERT_GLYPH(0, letter_f);
	assert_int_equal(bench.verdict, SIM_UNDEFINED);
}

TEST(ibm_mode_has_glyphs_at_control_codes_that_outlast_a_reset) {
	BENCH("pd3000", "ibm");
	FEED("\x00\x01\x03\x1E\xF8\x08\x08\x78\x08\x08\x08\x00\x1F\x00\x01\x1E\x15");
	ASSERT_GLYPH(0, letter_f);
	assert_int_equal(bench.glass->cells[0][1].ch, ' ');
	assert_int_equal(bench.counters->undefined, 0);
	FEED("\x03\x1B\xF8\x08\x08\x78\x08\x08\x08\x00");
	assert_int_equal(bench.verdict, SIM_UNDEFINED);
}

TEST(posiflex_takes_one_glyph_at_a_high_code) {
	// The bytes are the rouble sign of SquierPro's Posiflex driver.
	static const struct shape rouble = {{0x0E, 0x09, 0x09, 0x1E, 0x08, 0x1E, 0x08}};
	BENCH("epson", "posiflex");
	FEED("\x1B\x26\xA0\x4E\xCA\x27\x9E\xC0" GLYPHS_ON "\xA0");
	ASSERT_GLYPH(0, rouble);
	FEED("\x1B\x26\x7E" F_LSB);
	assert_int_equal(bench.verdict, SIM_UNDEFINED);
}

TEST(ld220_replaces_the_whole_set) {
	BENCH("epson", "ld220");
	FEED("\x1B\x26\x01\x21\x21" F_BIT0 GLYPHS_ON "!");
	ASSERT_GLYPH(0, letter_f);
	FEED("\x1B\x26\x01\x22\x22" F_BIT0 "\"");
	assert_int_equal(bench.glass->cells[0][0].ch, '!');
	ASSERT_GLYPH(1, letter_f);
}

TEST(cells_follow_a_redefinition) {
	BENCH("epson", "dm-d110");
	FEED("\x1B\x26\x01\x21\x21\x05" F_BIT6 GLYPHS_ON "!!\x1B\x26\x01\x21\x21\x05" F_BIT6);
	ASSERT_GLYPH(0, letter_f);
	assert_int_equal(bench.counters->glyphs_redefined_while_showing, 0);
	FEED("\x1B\x26\x01\x21\x21\x05" PSI_BIT6);
	ASSERT_GLYPH(1, psi);
	assert_int_equal(bench.counters->glyphs_redefined_while_showing, 1);
}

TEST(a_narrow_glyph_is_padded) {
	static const struct shape bar = {{0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x10}};
	BENCH("epson", "dm-d110");
	FEED("\x1B\x26\x01\x21\x22\x01\x7F\x05" F_BIT6 GLYPHS_ON "!\"");
	ASSERT_GLYPH(0, bar);
	ASSERT_GLYPH(1, letter_f);
}

TEST(a_generic_unit_has_glyphs_by_option) {
	BENCH("cd5220", .glyph_format = "columns-bit0", .glyph_slots = 1);
	FEED("\x1B\x26\x01\x21\x21\x05" F_BIT0 GLYPHS_ON "!");
	ASSERT_GLYPH(0, letter_f);
}

TEST(dsp800_data_may_hold_its_terminator) {
	BENCH("dsp800", .glyph_format = "packed-lsb");
	FEED("\x04\x01\x26\x21" F_LSB "\x17!");
	ASSERT_GLYPH(0, letter_f);
}

TEST(stored_glyphs_outlive_a_power_cut) {
	BENCH("cd5220", "firich");
	FEED("\x1B\x26\x01\x80\x80\x05" F_BIT6 "\x1B\x73\x01");
	sim_power_cycle(bench.sim);
	FEED(GLYPHS_ON "\x80\x1B\x64\x01\x80");
	assert_false(bench.glass->cells[0][0].is_glyph);
	ASSERT_GLYPH(1, letter_f);
	assert_int_equal(bench.counters->eeprom_writes, 1);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(iee_native),
		cmocka_unit_test(iee_as_pd3000),
		cmocka_unit_test(iee_as_epson_holds_four),
		cmocka_unit_test(ibm_holds_one),
		cmocka_unit_test(ibm_mode_has_glyphs_at_control_codes_that_outlast_a_reset),
		cmocka_unit_test(posiflex_takes_one_glyph_at_a_high_code),
		cmocka_unit_test(ld220_replaces_the_whole_set),
		cmocka_unit_test(cells_follow_a_redefinition),
		cmocka_unit_test(a_narrow_glyph_is_padded),
		cmocka_unit_test(a_generic_unit_has_glyphs_by_option),
		cmocka_unit_test(dsp800_data_may_hold_its_terminator),
		cmocka_unit_test(stored_glyphs_outlive_a_power_cut),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
