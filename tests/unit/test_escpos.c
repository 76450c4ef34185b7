#include "base/macros.h"
#include "drivers/driver.h"
#include "escpos/cut.h"
#include "escpos/splitter.h"
#include "support/c/unit.h"

static const uint8_t *data_of(struct bytes bytes) {
	return (const uint8_t *)bytes.data;
}

static struct escpos_scanner scan(struct bytes bytes) {
	struct escpos_scanner scanner = {0};
	for (size_t at = 0; at < bytes.length; at++) {
		escpos_scan(&scanner, data_of(bytes)[at]);
	}
	return scanner;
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
	{BYTES("\x1d*\x02\x03"), 2 * 3 * 8},
	{BYTES("\x1cq\x01\x00\x01\x03\x00"), 256 * 3 * 8},
	{BYTES("\x1b&\x03"
	       "AA\x0c"),
	 3 * 12},
	// Stored under a key.
	{BYTES("\x1d(L\x0f\x00\x30\x43\x30K1\x01\x10\x00\x02\x00\x31"), 4},
	{BYTES("\x1d(L\x0f\x00\x30\x44\x30K1\x01\x04\x00\x08\x00\x31"), 4},
	{BYTES("\x1d(L\x0f\x00\x30\x53\x30K1\x01\x10\x00\x02\x00\x31"), 4},
	{BYTES("\0358L\x0f\x00\x00\x00\x30\x54\x30K1\x01\x04\x00\x08\x00\x31"), 4},
};

TEST(each_image_command_is_measured) {
	for (size_t i = 0; i < COUNT_OF(images); i++) {
		struct escpos_scanner scanner = scan(images[i].head);
		assert_true(escpos_in_image(&scanner) && !escpos_in_head(&scanner));
		assert_int_equal(scanner.size.data, images[i].dots);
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
		BYTES("\x10\x04\x07\x01"), // The ink's status has a second parameter.
		BYTES("\x1dV\x01"),
		BYTES("\x1dVB\x1b"),
		BYTES("\x1dkI\x03{B1"),
		BYTES("\x1d(k\x06\x00\x31\x50\x30\x1dv0"), // a QR code's text
		BYTES("\x1d(L\x02\x00\x30\x32"),	   // print the buffer
		BYTES("\x1b"
		      "D\x08\x1b\x1d\x00"),
		BYTES("\x10\x14\x08\x01\x03\x14\x01\x06\x02\x08"),
		BYTES("\x1c(A\x02\x00\x30\x00"),
	};
	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		struct escpos_scanner scanner = scan(commands[i]);
		assert_false(scanner.size.is_image || escpos_in_command(&scanner));
		assert_int_equal(scanner.length, commands[i].length);
	}
}

#define RECEIPT "Hi\n\x1dv0\x00\x02\x00\x02\x00....\x1d(k\x06\x00\x31\x50\x30QR!\x1dVB\x00"
enum { IMAGE = 3, DOTS = 11, CODE = 15, CUTTER = 26, LENGTH = 30 };

TEST(a_growing_receipt_is_in_its_image_from_the_name_to_the_last_dot) {
	for (size_t length = 0; length <= LENGTH; length++) {
		struct escpos_scanner scanner = scan((struct bytes){RECEIPT, length});
		assert_int_equal(escpos_in_image(&scanner), length >= IMAGE + 3 && length < CODE);
	}
}

TEST(there_is_no_boundary_in_a_command_or_a_character_or_after_an_unknown_command) {
	static const struct {
		struct bytes bytes;
		const char *boundaries; // After each byte.
	} cases[] = {
		{BYTES(RECEIPT), "|||...........|..........|...|"},
		{BYTES("a\x83\x5c"
		       "b\xe9 c"),
		 "|..|.||"}, // 83 5C is one Shift JIS character.
		{BYTES("a\x1b~bc\n\x1b@"), "|......."},
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		for (size_t at = 0; at < cases[i].bytes.length; at++) {
			struct escpos_scanner scanner =
				scan((struct bytes){cases[i].bytes.data, at + 1});
			assert_int_equal(escpos_at_boundary(&scanner),
					 cases[i].boundaries[at] == '|');
		}
	}
}

#define CUT "\x1dV\x01"
#define KICK "\x1bp\x00\x19\xfa"
#define POLL "\x10\x04\x01"

TEST(a_stream_is_split_after_each_cut_kick_and_run_of_requests) {
	static const struct {
		struct bytes bytes;
		char kind; // A receipt's Start or its End, a Kick, or a Poll.
	} jobs[] = {
		{BYTES(POLL "\x10\x04\x04\x1dr\x01"), 'P'},
		{BYTES("\x1b@Tea\n" CUT), 'E'},
		{BYTES(KICK), 'K'},
		{BYTES("\x1b@"), '-'},
		{BYTES(KICK), 'K'},
		{BYTES("Paid\n"), 'S'},
		{BYTES("\x10\x14\x01\x00\x01"), 'K'},
		{BYTES("\x1b*\x00\x0b\x00" CUT KICK POLL POLL), 'S'},
		{BYTES("\x1bm"), 'E'},
		{BYTES("\x1b@" POLL), 'P'},
		{BYTES("\x1b=\x01" POLL), 'P'},
	};
	struct buffer stream = {0};
	for (size_t i = 0; i < COUNT_OF(jobs); i++) {
		bytes_add(&stream, jobs[i].bytes);
	}
	for (size_t i = 0, at = 0; i < COUNT_OF(jobs); at += jobs[i++].bytes.length) {
		struct escpos_splitter splitter = {0};
		assert_true(escpos_split(&splitter, stream.data + at, stream.length - at));
		escpos_end(&splitter);
		assert_int_equal(splitter.length, jobs[i].bytes.length);
		assert_int_equal(escpos_only_polls(&splitter), jobs[i].kind == 'P');
		assert_int_equal(escpos_only_kicks(&splitter), jobs[i].kind == 'K');
		assert_int_equal(splitter.is_cut, jobs[i].kind == 'E');
		assert_int_equal(escpos_is_receipt(&splitter),
				 splitter.is_cut || jobs[i].kind == 'S');
	}
	buffer_finish(&stream);
}

TEST(after_an_unknown_command_a_cut_may_be_its_dots_and_splits_nothing) {
	struct bytes star = BYTES("\x1b*rA" CUT KICK POLL "..." CUT);
	struct escpos_splitter splitter = {0};
	assert_false(escpos_split(&splitter, data_of(star), star.length));
	assert_true(escpos_may_end(&splitter) && splitter.is_cut);
}

static struct escpos_cut cut_after(const uint8_t *data, size_t length, size_t sent) {
	struct escpos_scanner scanner = {0};
	for (size_t at = 0; at < sent; at++) {
		escpos_scan(&scanner, data[at]);
	}
	return escpos_cut_at(scanner, data, length, sent);
}

static void assert_cut(size_t length, size_t sent, size_t end, size_t owed) {
	struct escpos_cut cut = cut_after((const uint8_t *)RECEIPT, length, sent);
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

TEST(a_cut_among_stored_images_owes_the_rest_and_an_empty_size_for_each_other_one) {
	struct bytes logos = BYTES("\x1cq\x03\x01\x00\x01\x00"
				   "12345678\x02\x00\x01\x00..");
	assert_int_equal(cut_after(data_of(logos), logos.length, 10).owed, 5 + 4 + 4);
	assert_int_equal(cut_after(data_of(logos), logos.length, 15).owed, 4 + 4);
	assert_int_equal(cut_after(data_of(logos), logos.length, 16).owed, 16 + 4);
}

TEST(a_receipt_that_stops_short_owes_only_if_it_is_surely_in_a_command) {
	assert_cut(DOTS + 1, DOTS + 1, DOTS + 1, 3);
	assert_cut(CODE + 9, CODE + 9, CODE + 9, 2);
	assert_cut(CODE + 4, CODE + 4, CODE + 4, 0);
	struct bytes star = BYTES("\x1b*rA\x1d(k\x06\x00..");
	assert_int_equal(cut_after(data_of(star), star.length, star.length).owed, 0);
}

TEST(the_scanner_places_each_byte) {
	// One letter a byte, in the order of enum escpos_place.
	static const char letters[] = "tFh?d#";
	static const struct {
		struct bytes bytes;
		const char *places;
	} cases[] = {
		{BYTES(RECEIPT), "tttFhhhhhhh####FhhhhddddddFhhh"},
		{BYTES("\x1cq\x02\x01\x00\x01\x00"
		       "12345678\x01\x00\x01\x00"
		       "12345678a"),
		 "Fhhhhhh########hhhh########t"},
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
	struct bytes logo = BYTES("\x1cq\x01\xff\xff\xff\xff");
	assert_true(scan(huge).size.data > (1U << 29) && scan(logo).size.data > (1U << 29));
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_image_command_is_measured),
		cmocka_unit_test(other_commands_are_stepped_over_whole),
		cmocka_unit_test(a_growing_receipt_is_in_its_image_from_the_name_to_the_last_dot),
		cmocka_unit_test(
			there_is_no_boundary_in_a_command_or_a_character_or_after_an_unknown_command),
		cmocka_unit_test(a_stream_is_split_after_each_cut_kick_and_run_of_requests),
		cmocka_unit_test(after_an_unknown_command_a_cut_may_be_its_dots_and_splits_nothing),
		cmocka_unit_test(
			a_cut_among_stored_images_owes_the_rest_and_an_empty_size_for_each_other_one),
		cmocka_unit_test(a_cut_between_commands_owes_nothing),
		cmocka_unit_test(a_cut_finishes_a_head_and_owes_the_rest),
		cmocka_unit_test(a_receipt_that_stops_short_owes_only_if_it_is_surely_in_a_command),
		cmocka_unit_test(the_scanner_places_each_byte),
		cmocka_unit_test(the_largest_sizes_do_not_wrap),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
