#include "base/macros.h"
#include "drivers/driver.h"
#include "escpos/receipt.h"
#include "escpos/scanner.h"
#include "support/c/unit.h"

static const uint8_t *data_of(struct bytes bytes) {
	return (const uint8_t *)bytes.data;
}

static const struct {
	struct bytes head;
	size_t dots;
} images[] = {
	{BYTES("\x1dv0\x00\x30\x00\x00\x01"), 48 * 256},
	{BYTES("\x1dv0\x03\x00\x01\x02\x00"), 256 * 2},
	{BYTES("\x1b*\x00\x05\x01"), 261},
	{BYTES("\x1b*\x01\x05\x00"), 5},
	{BYTES("\x1b*\x20\x05\x00"), 15},
	{BYTES("\x1b*\x21\x00\x02"), 3 * 512},
	// Into the print buffer, as rows and as columns.
	{BYTES("\x1d(L\x0e\x00\x30\x70\x30\x01\x01\x31\x10\x00\x02\x00"), 4},
	{BYTES("\x1d(L\x0e\x00\x30\x71\x30\x01\x01\x31\x04\x00\x08\x00"), 4},
	{BYTES("\0358L\x0a\x00\x01\x00\x30\x70\x30\x01\x01\x31\x00\x02\x00\x04"), 65536},
	// Stored under a key.
	{BYTES("\x1d(L\x0f\x00\x30\x43\x30K1\x01\x10\x00\x02\x00\x31"), 4},
	{BYTES("\x1d(L\x0f\x00\x30\x44\x30K1\x01\x04\x00\x08\x00\x31"), 4},
	{BYTES("\x1d(L\x0f\x00\x30\x53\x30K1\x01\x10\x00\x02\x00\x31"), 4},
	{BYTES("\0358L\x0f\x00\x00\x00\x30\x54\x30K1\x01\x04\x00\x08\x00\x31"), 4},
};

TEST(each_image_command_is_measured) {
	for (size_t i = 0; i < COUNT_OF(images); i++) {
		struct bytes head = images[i].head;
		struct escpos_item item = escpos_item_at(data_of(head), head.length, 0);
		assert_true(item.is_image);
		assert_int_equal(item.dots, head.length);
		assert_int_equal(item.end, head.length + images[i].dots);
	}
}

TEST(other_commands_are_stepped_over_whole) {
	static const struct bytes commands[] = {
		BYTES("A"),
		BYTES("\x1b@"),
		BYTES("\0333\x1d"), // a line spacing that looks like GS
		BYTES("\x1b$\x1b\x01"),
		BYTES("\x1bp\x00\x1b\x1d"),
		BYTES("\x1bW\x00\x00\x00\x00\x1b\x01\x1d\x01"),
		BYTES("\x1dV\x01"),
		BYTES("\x1dVB\x1b"),
		BYTES("\x1dkI\x03{B1"),
		BYTES("\x1d(k\x06\x00\x31\x50\x30\x1dv0"), // a QR code's text
		BYTES("\x1d(L\x02\x00\x30\x32"),	   // print the buffer
		BYTES("\x1d*\x01\x01\x1b*\x00\x01\x00..."),
		BYTES("\x1c(A\x02\x00\x30\x00"),
	};
	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		struct escpos_item item =
			escpos_item_at(data_of(commands[i]), commands[i].length, 0);
		assert_false(item.is_image);
		assert_int_equal(item.end, commands[i].length);
	}
}

#define RECEIPT "Hi\n\x1dv0\x00\x02\x00\x02\x00....\x1d(k\x06\x00\x31\x50\x30QR!\x1dVB\x00"
enum { IMAGE = 3, DOTS = 11, CODE = 15, CUTTER = 26, LENGTH = 30 };

TEST(a_growing_receipt_is_in_its_image_from_the_name_to_the_last_dot) {
	size_t at = 0;
	for (size_t length = 0; length <= LENGTH; length++) {
		assert_int_equal(escpos_ends_in_image((const uint8_t *)RECEIPT, length, &at),
				 length >= IMAGE + 3 && length < CODE);
	}
	assert_int_equal(at, LENGTH);
}

TEST(no_image_is_missed_when_its_head_comes_byte_by_byte) {
	for (size_t i = 0; i < COUNT_OF(images); i++) {
		struct bytes head = images[i].head;
		size_t at = 0;
		for (size_t length = 1; length < head.length; length++) {
			escpos_ends_in_image(data_of(head), length, &at);
		}
		assert_true(escpos_ends_in_image(data_of(head), head.length, &at));
	}
}

static void assert_cut(size_t length, size_t sent, size_t end, size_t owed) {
	struct escpos_cut cut = escpos_cut_at((const uint8_t *)RECEIPT, length, sent);
	assert_int_equal(cut.end, end);
	assert_int_equal(cut.owed, owed);
}

TEST(a_cut_between_commands_owes_nothing) {
	static const size_t places[] = {0, 1, IMAGE, CODE, CUTTER, LENGTH};
	for (size_t i = 0; i < COUNT_OF(places); i++) {
		assert_cut(LENGTH, places[i], places[i], 0);
	}
}

TEST(a_cut_finishes_a_head_and_owes_the_rest) {
	assert_cut(LENGTH, IMAGE + 1, DOTS, 4);
	assert_cut(LENGTH, DOTS + 3, DOTS + 3, 1);
	assert_cut(LENGTH, CODE + 9, CODE + 9, 2);
	assert_cut(LENGTH, CUTTER + 1, LENGTH, 0);
}

TEST(a_receipt_that_stops_short_owes_only_for_an_image) {
	assert_cut(DOTS + 1, DOTS + 1, DOTS + 1, 3);
	assert_cut(CODE + 9, CODE + 9, CODE + 9, 0);
}

TEST(the_scanner_places_each_byte) {
	// One letter a byte, in the order of enum escpos_place.
	static const char letters[] = "tFh?d#";
	static const struct {
		struct bytes bytes;
		const char *places;
	} cases[] = {
		{BYTES(RECEIPT), "tttFhhhhhhh####FhhhhddddddFhhh"},
		{BYTES("\x1b\x1b@\x1b~a"), "FFhF?t"},
		{BYTES("\x10\x04\x01\x1dk\x04"
		       "12\0a"),
		 "FhhFhhdddt"},
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct escpos_scanner scanner = {0};
		char places[LENGTH + 1] = {0};
		for (size_t at = 0; at < cases[i].bytes.length; at++) {
			places[at] = letters[escpos_scan(&scanner, data_of(cases[i].bytes)[at])];
		}
		assert_string_equal(places, cases[i].places);
		assert_false(escpos_in_command(&scanner));
	}
}

TEST(the_largest_sizes_do_not_wrap) {
	struct bytes huge = BYTES("\0358L\xff\xff\xff\xff\x30\x70");
	assert_true(escpos_item_at(data_of(huge), huge.length, 0).end > (1U << 29));
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_image_command_is_measured),
		cmocka_unit_test(other_commands_are_stepped_over_whole),
		cmocka_unit_test(a_growing_receipt_is_in_its_image_from_the_name_to_the_last_dot),
		cmocka_unit_test(no_image_is_missed_when_its_head_comes_byte_by_byte),
		cmocka_unit_test(a_cut_between_commands_owes_nothing),
		cmocka_unit_test(a_cut_finishes_a_head_and_owes_the_rest),
		cmocka_unit_test(a_receipt_that_stops_short_owes_only_for_an_image),
		cmocka_unit_test(the_scanner_places_each_byte),
		cmocka_unit_test(the_largest_sizes_do_not_wrap),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
