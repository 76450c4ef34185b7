// Streams of printer bytes from several senders, and the screen beside them, on simulated time.
#include <stdio.h>
#include <string.h>

#include "base/base64.h"
#include "protocols/feed.h"
#include "support/c/lane.h"
#include "support/c/unit.h"

#define CUT "\x1dV\x01"
#define KICK "\x1bp\x01\x19\xfa"
#define POLL "\x10\x04\x01"
#define EPSON "driver = epson\nmodel = dm-d110\nprinter = yes\n"

struct sender {
	struct feed feed;
	struct buffer answers;
};

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct sender *)context)->answers, bytes, length);
}

static void sender_init(struct sender *sender, struct lane *lane, usec_t job_timeout) {
	*sender = (struct sender){0};
	feed_init(&sender->feed, &lane->session,
		  &(struct feed_settings){job_timeout, true, sender, .replied = on_replied});
}

static void sender_finish(struct sender *sender) {
	feed_finish(&sender->feed);
	buffer_finish(&sender->answers);
}

static void say(struct sender *sender, const char *bytes) {
	feed_add(&sender->feed, (const uint8_t *)bytes, strlen(bytes));
}

// A lane with a sale on its glass, and two senders.
static struct lane *lane;
static struct sender a, b;

static void open_shop(const char *keys) {
	lane = lane_create(keys);
	OK("{'cmd':'show','lines':['TOTAL','12.40']}");
	lane_glass(lane);
	sender_init(&a, lane, 0);
	sender_init(&b, lane, 0);
}

static void close_shop(void) {
	assert_int_equal(sim_counters(lane->sim)->undefined, 0);
	sender_finish(&a);
	sender_finish(&b);
	lane_destroy(lane);
}

static const char *paper_after(usec_t duration) {
	fake_time_pass(duration);
	receiver_run(lane->receiver, clock_steady());
	return buffer_string(&lane->printed);
}

static void print(const struct buffer *data) {
	struct buffer request = {0};
	buffer_add_string(&request, "{'cmd':'print','data':'");
	base64_encode(&request, data->data, data->length);
	buffer_add_string(&request, "'}");
	lane_send(lane, buffer_string(&request));
	buffer_finish(&request);
}

static void add_text(struct buffer *receipt, unsigned lines) {
	for (unsigned line = 0; line < lines; line++) {
		buffer_add_format(receipt, "\x1b!%cItem %04u!                   1.00\n",
				  line % 2 * 8 + 1, line);
	}
}

// An image that is 64 bytes wide and all black.
static void add_image(struct buffer *receipt, uint8_t rows) {
	BUFFER_ADD(receipt, 0x1d, 'v', '0', 0, 64, 0, rows, 0);
	for (unsigned i = 0; i < 64U * rows; i++) {
		BUFFER_ADD(receipt, 0xff);
	}
}

static bool shows_after(usec_t duration, const char *top) {
	struct buffer row = {0};
	paper_after(duration);
	glass_add_row(sim_glass(lane->sim), 0, &row);
	bool shows = strncmp(buffer_string(&row), top, strlen(top)) == 0;
	buffer_finish(&row);
	return shows;
}

static void assert_paper(const struct buffer *expected) {
	assert_true(lane_settle(lane, 120 * SECOND));
	assert_int_equal(lane->printed.length, expected->length);
	assert_memory_equal(lane->printed.data, expected->data, expected->length);
}

TEST(a_poll_a_kick_and_a_cut_go_out_at_once) {
	open_shop(EPSON);
	say(&a, POLL);
	assert_string_equal(paper_after(30 * MILLISECOND), POLL);
	say(&a, "Tea\n" CUT KICK);
	assert_string_equal(paper_after(300 * MILLISECOND), POLL "Tea\n" CUT KICK);
	close_shop();
}

TEST(a_poll_does_not_wait_for_a_refresh) {
	open_shop(EPSON "refresh = 1\n");
	for (unsigned i = 0; i < 50; i++) {
		lane->printed.length = 0;
		say(&a, POLL);
		assert_string_equal(paper_after(30 * MILLISECOND), POLL);
		fake_time_pass(193 * MILLISECOND);
	}
	assert_true(display_get_status(lane->display).counters.refreshes >= 9);
	close_shop();
}

TEST(each_of_two_polls_at_once_gets_its_own_answer) {
	open_shop(EPSON);
	say(&a, POLL);
	say(&b, POLL);
	for (uint8_t answer = 1; answer <= 2; answer++) {
		assert_int_equal(strlen(paper_after(60 * MILLISECOND)), 3 * answer);
		lane->host->received(lane->host, &answer, 1);
	}
	assert_string_equal(buffer_string(&a.answers), "\1");
	assert_string_equal(buffer_string(&b.answers), "\2");
	close_shop();
}

TEST(the_printer_stays_with_a_sender_until_it_cuts) {
	open_shop(EPSON);
	say(&a, "A1\n");
	fake_time_pass(600 * MILLISECOND);
	say(&b, "B\n" CUT);
	lane_send(lane, "{'cmd':'print','data':'Qwo='}");
	OK("{'cmd':'show','lines':['Thank you'],'wait':true}");
	assert_string_equal(paper_after(9 * SECOND), "A1\n");
	assert_int_equal(display_get_status(lane->display).open_receipt, 1);
	say(&a, "A2\n" CUT);
	assert_string_equal(paper_after(SECOND), "A1\nA2\n" CUT "B\n" CUT "C\n");
	close_shop();
}

TEST(a_close_frees_the_printer_and_so_do_ten_seconds_of_nothing_but_polls) {
	open_shop(EPSON);
	say(&a, "A\n");
	fake_time_pass(SECOND);
	say(&b, "B\n");
	for (unsigned i = 0; i < 36; i++) {
		say(&a, POLL);
		assert_null(strchr(paper_after(250 * MILLISECOND), 'B'));
	}
	say(&b, "B\n");
	assert_non_null(strchr(paper_after(SECOND), 'B'));
	lane->printed.length = 0;
	say(&a, "A\n" CUT);
	assert_string_equal(paper_after(SECOND), "");
	feed_close(&b.feed);
	assert_string_equal(paper_after(SECOND), "A\n" CUT);
	close_shop();
}

TEST(a_poll_passes_anothers_open_receipt_but_not_its_own_senders_job) {
	open_shop(EPSON);
	say(&a, "A\n");
	fake_time_pass(SECOND);
	say(&b, POLL "B\n" CUT "\x1dr\x01");
	assert_string_equal(paper_after(SECOND), "A\n" POLL);
	say(&a, CUT);
	assert_string_equal(paper_after(SECOND), "A\n" POLL CUT "B\n" CUT "\x1dr\x01");
	close_shop();
}

TEST(receipts_that_waited_in_parts_for_an_unplugged_lane_come_out_whole) {
	open_shop(EPSON);
	lane_unplug(lane);
	for (unsigned part = 0; part < 3; part++) {
		say(&a, part < 2 ? "a" : CUT);
		say(&b, part < 2 ? "b" : CUT);
		fake_time_pass(600 * MILLISECOND);
	}
	lane->unplugged = false;
	assert_string_equal(paper_after(2 * SECOND), "aa" CUT "bb" CUT);
	close_shop();
}

TEST(polls_of_an_unplugged_printer_never_fill_the_queue) {
	open_shop(EPSON);
	lane_unplug(lane);
	say(&a, "Tea\n" CUT);
	for (unsigned i = 0; i < 2000; i++) {
		say(&a, POLL);
		fake_time_pass(250 * MILLISECOND);
	}
	say(&b, "Milk\n" CUT);
	lane->unplugged = false;
	assert_non_null(strstr(paper_after(3 * SECOND), "Milk\n"));
	assert_non_null(strstr(paper_after(0), "Tea\n"));
	assert_false(a.feed.has_failed);
	assert_int_equal(display_get_status(lane->display).counters.jobs_failed, 0);
	close_shop();
}

TEST(polls_that_begin_with_a_reset_neither_pile_up_nor_cost_a_receipt_its_reset) {
	open_shop(EPSON);
	lane_unplug(lane);
	say(&a, "\x1b@" POLL "Tea\n" CUT);
	for (unsigned i = 0; i < 200; i++) {
		say(&b, "\x1b@" POLL POLL);
		say(&b, POLL);
		fake_time_pass(250 * MILLISECOND);
	}
	assert_true(b.feed.job_count < 20);
	lane->unplugged = false;
	const char *first = "\x1b@" POLL "Tea\n" CUT;
	assert_memory_equal(paper_after(5 * SECOND), first, strlen(first));
	close_shop();
}

TEST(a_kick_that_has_waited_a_minute_is_left_out_and_its_receipt_is_not) {
	open_shop(EPSON);
	lane_unplug(lane);
	say(&a, "\x1b@" KICK "Tea\n" KICK "Milk\n" CUT KICK);
	fake_time_pass(30 * SECOND);
	say(&b, KICK);
	fake_time_pass(31 * SECOND);
	lane->unplugged = false;
	assert_string_equal(paper_after(2 * SECOND), "\x1b@Tea\nMilk\n" CUT KICK);
	assert_false(a.feed.has_failed);
	assert_int_equal(display_get_status(lane->display).counters.jobs_failed, 3);
	close_shop();
}

TEST(a_kick_that_has_waited_unread_behind_many_receipts_is_left_out_too) {
	open_shop(EPSON);
	lane_unplug(lane);
	for (unsigned sale = 0; sale < 70; sale++) {
		say(&a, "Tea\n" CUT);
	}
	say(&a, KICK);
	fake_time_pass(61 * SECOND);
	lane->unplugged = false;
	assert_int_equal(strlen(paper_after(30 * SECOND)), 70 * strlen("Tea\n" CUT));
	lane->printed.length = 0;
	say(&a, KICK);
	assert_string_equal(paper_after(SECOND), KICK);
	close_shop();
}

TEST(job_timeout_drops_a_job_that_cannot_begin_but_no_part_of_one_that_has) {
	struct buffer receipt = {0};
	add_text(&receipt, 100);
	buffer_add_string(&receipt, POLL "Total\n" CUT);
	open_shop(EPSON);
	a.feed.settings.job_timeout = b.feed.settings.job_timeout = SECOND;
	feed_add(&a.feed, receipt.data, receipt.length);
	say(&b, "late\n" CUT);
	assert_paper(&receipt);
	assert_true(b.feed.has_failed && !a.feed.has_failed);
	buffer_finish(&receipt);
	close_shop();
}

TEST(job_timeout_drops_the_end_of_a_legacy_tills_receipt_with_its_start) {
	open_shop(EPSON);
	a.feed.settings.is_exclusive = false;
	a.feed.settings.job_timeout = 3 * SECOND;
	lane_unplug(lane);
	say(&a, "Tea 2.50\n");
	fake_time_pass(2500 * MILLISECOND);
	say(&a, "Milk 1.20\n");
	fake_time_pass(1500 * MILLISECOND);
	lane->unplugged = false;
	fake_time_pass(SECOND);
	say(&a, "TOTAL 3.70\n" CUT "Next\n" CUT);
	assert_string_equal(paper_after(2 * SECOND), "Next\n" CUT);
	assert_int_equal(display_get_status(lane->display).counters.jobs_failed, 3);
	close_shop();
}

TEST(after_a_cut_job_the_senders_later_jobs_are_not_printed) {
	struct buffer receipt = {0};
	add_text(&receipt, 100);
	open_shop(EPSON);
	feed_add(&a.feed, receipt.data, receipt.length);
	say(&a, CUT "Second\n" CUT KICK "Third");
	say(&b, "Other\n" CUT);
	fake_time_pass(SECOND);
	OK("{'cmd':'cancel','job':1}");
	assert_non_null(strstr(paper_after(2 * SECOND), "Other"));
	assert_null(strstr(paper_after(0), "Second"));
	assert_null(strstr(paper_after(0), "Third"));
	assert_true(a.feed.has_failed && feed_is_idle(&a.feed));
	buffer_finish(&receipt);
	close_shop();
}

TEST(a_sender_with_more_jobs_than_the_queue_holds_waits_and_leaves_room_for_others) {
	struct buffer receipts = {0};
	open_shop(EPSON "baud = 115200\n");
	for (unsigned i = 0; i < 2000; i++) {
		buffer_add_format(&receipts, "%u\n" CUT, i);
	}
	feed_add(&a.feed, receipts.data, receipts.length);
	feed_close(&a.feed);
	assert_true(feed_is_waiting(&a.feed));
	say(&b, POLL);
	assert_false(feed_is_waiting(&b.feed));
	char *poll = strstr(paper_after(60 * SECOND), POLL);
	assert_non_null(poll);
	memmove(poll, poll + 3, strlen(poll + 3));
	lane->printed.length -= 3;
	assert_paper(&receipts);
	buffer_finish(&receipts);
	close_shop();
}

TEST(a_sender_may_wrap_each_of_its_receipts_in_the_select_codes) {
	open_shop(EPSON);
	say(&a, "\x1b=\x01One\n" CUT "\x1b=\x02\x1b=\x01Two\n" CUT "\x1b=\x02");
	assert_string_equal(paper_after(2 * SECOND), "One\n" CUT "Two\n" CUT);
	assert_false(a.feed.has_failed);
	GLASS("TOTAL               ", "12.40               ");
	close_shop();
}

TEST(a_cut_that_is_a_longer_command_on_a_star_printer_ends_a_job_only_before_a_pause) {
	const char *star = "\x1bi\x01\x01TOTAL\n\x1bi";
	open_shop(EPSON);
	say(&a, star);
	assert_string_equal(paper_after(100 * MILLISECOND), star);
	assert_non_null(memmem(lane->wire.data, lane->wire.length, star, strlen(star)));
	assert_int_equal(display_get_status(lane->display).open_receipt, 0);
	close_shop();
}

TEST(a_barcode_that_its_sender_left_unfinished_does_not_swallow_the_next_receipt) {
	// GS ( k announces 40 bytes and has 8.
	struct buffer paper = {0};
	BUFFER_ADD(&paper, 0x1d, '(', 'k', 40, 0, '1', 'P', '0', 'h', 't', 't', 'p', ':');
	open_shop(EPSON);
	feed_add(&a.feed, paper.data, paper.length);
	feed_close(&a.feed);
	say(&b, "Tea\n" CUT);
	buffer_add(&paper, (const uint8_t[32]){0}, 32);
	buffer_add_string(&paper, "Tea\n" CUT);
	assert_paper(&paper);
	buffer_finish(&paper);
	close_shop();
}

TEST(a_legacy_till_that_hangs_up_inside_an_image_has_half_a_second_to_go_on) {
	struct buffer image = {0};
	add_image(&image, 2);
	open_shop(EPSON);
	a.feed.settings.is_exclusive = false;
	feed_add(&a.feed, image.data, 20);
	feed_note_hangup(&a.feed);
	fake_time_pass(400 * MILLISECOND);
	feed_add(&a.feed, image.data + 20, 20);
	fake_time_pass(2 * SECOND);
	assert_true(feed_is_in_image(&a.feed));
	feed_add(&a.feed, image.data + 40, 20);
	feed_note_hangup(&a.feed);
	fake_time_pass(600 * MILLISECOND);
	assert_false(feed_is_in_image(&a.feed));
	buffer_finish(&image);
	close_shop();
}

TEST(a_poller_that_also_steers_the_printers_reports_holds_nothing) {
	static const char *const polls[] = {"\x1d"
					    "a\xff" POLL,
					    "\x10\x05\x01" POLL, "\x10\x14\x07\x01"};
	for (size_t i = 0; i < COUNT_OF(polls); i++) {
		open_shop(EPSON);
		say(&a, polls[i]);
		say(&b, "Tea\n" CUT);
		assert_non_null(strstr(paper_after(300 * MILLISECOND), "Tea\n"));
		close_shop();
	}
}

TEST(a_command_that_comes_in_two_halves_is_not_parted) {
	open_shop(EPSON);
	say(&a, "Tea\n\x1dk\x49\x05{B1");
	assert_string_equal(paper_after(3 * SECOND), "");
	say(&a, "23" CUT);
	assert_string_equal(paper_after(SECOND), "Tea\n\x1dk\x49\x05{B123" CUT);
	close_shop();
}

TEST(a_cut_image_is_padded_while_the_line_is_idle_and_updates_go_first) {
	struct buffer image = {0}, expected = {0};
	add_image(&image, 160);
	open_shop(EPSON);
	print(&image);
	fake_time_pass(200 * MILLISECOND);
	OK("{'cmd':'cancel','job':1}");
	size_t sent = (size_t)json_get_number(lane->reply, "sent");
	fake_time_pass(SECOND);
	OK("{'cmd':'status'}");
	json_object *status = json_object_array_get_idx(json_get(lane->reply, "displays"), 0);
	assert_true(json_get_number(status, "padding") > 8000);
	OK("{'cmd':'show','lines':['CHANGE','7.60']}");
	assert_true(shows_after(100 * MILLISECOND, "CHANGE"));

	buffer_add(&expected, image.data, sent);
	while (expected.length < image.length) {
		BUFFER_ADD(&expected, 0);
	}
	assert_paper(&expected);
	assert_int_equal(display_get_status(lane->display).padding, 0);
	lane->printed.length = 0;
	say(&a, KICK);
	assert_string_equal(paper_after(30 * MILLISECOND), KICK);
	buffer_finish(&image);
	buffer_finish(&expected);
	close_shop();
}

static bool has_stopped(void *context MAYBE_UNUSED) {
	return display_has_stopped(lane->display);
}

TEST(a_stop_waits_for_the_padding) {
	struct buffer image = {0};
	add_image(&image, 60);
	open_shop(EPSON);
	print(&image);
	fake_time_pass(200 * MILLISECOND);
	OK("{'cmd':'cancel','job':1}");
	display_stop(lane->display);
	assert_true(fake_time_pass_until(has_stopped, NULL, 10 * SECOND));
	paper_after(SECOND);
	assert_int_equal(lane->printed.length, image.length);
	assert_true(sim_glass(lane->sim)->display_selected);
	buffer_finish(&image);
	close_shop();
}

TEST(a_stop_lets_the_receipt_that_has_begun_end_with_all_its_parts) {
	struct buffer receipt = {0};
	add_text(&receipt, 50);
	buffer_add_string(&receipt, KICK "Total\n" POLL CUT);
	for (unsigned has_next = 0; has_next < 2; has_next++) {
		open_shop(EPSON);
		say(&a, buffer_string(&receipt));
		say(&a, has_next ? "Next\n" CUT : "\x1b@");
		feed_close(&a.feed);
		fake_time_pass(200 * MILLISECOND);
		display_stop(lane->display);
		assert_true(fake_time_pass_until(has_stopped, NULL, 5 * SECOND));
		assert_string_equal(paper_after(SECOND), buffer_string(&receipt));
		// A reset after the cut prints nothing, so its loss is no reason to send all again.
		assert_int_equal(a.feed.has_failed, has_next);
		close_shop();
	}
	buffer_finish(&receipt);
}

TEST(with_interleave_updates_show_during_a_receipt_that_still_arrives_whole) {
	static const char *const units[] = {
		"epson", "cd5220", "pd3000", "dsp800", "iee", "epson\nwiring = printer-first",
	};
	struct buffer receipt = {0};
	add_text(&receipt, 320);
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		char keys[128];
		snprintf(keys, sizeof(keys), "driver = %s\nprinter = yes\ninterleave = yes\n",
			 units[i]);
		open_shop(keys);
		print(&receipt);
		fake_time_pass(SECOND);
		OK("{'cmd':'show','lines':['CHANGE','7.60'],'ttl':2}");
		assert_true(shows_after(100 * MILLISECOND, "CHANGE"));
		assert_true(shows_after(2 * SECOND, "TOTAL"));
		for (unsigned update = 0; update < 100; update++) {
			OK(update % 2 ? "{'cmd':'show','lines':['Tea']}"
				      : "{'cmd':'show','lines':['Milk']}");
			assert_true(shows_after(71 * MILLISECOND, update % 2 ? "Tea" : "Milk"));
		}
		assert_non_null(display_next_job(lane->display, NULL));
		assert_paper(&receipt);
		close_shop();
	}
	buffer_finish(&receipt);
}

TEST(interleave_never_enters_an_image_nor_follows_an_unknown_command) {
	struct buffer receipt = {0};
	add_image(&receipt, 15);
	add_text(&receipt, 25);
	buffer_add_string(&receipt, "\x1b~");
	add_text(&receipt, 50);
	open_shop(EPSON "interleave = yes\n");
	print(&receipt);
	fake_time_pass(100 * MILLISECOND);
	OK("{'cmd':'show','lines':['One']}");
	assert_true(shows_after(850 * MILLISECOND, "TOTAL"));
	assert_true(shows_after(150 * MILLISECOND, "One"));
	fake_time_pass(1200 * MILLISECOND);
	OK("{'cmd':'show','lines':['Two']}");
	assert_true(shows_after(SECOND, "One"));
	assert_paper(&receipt);
	GLASS("Two                 ", BLANK);
	buffer_finish(&receipt);
	close_shop();
}

TEST(a_flood_of_updates_does_not_starve_an_interleaved_receipt) {
	struct buffer receipt = {0};
	add_text(&receipt, 50);
	open_shop(EPSON "interleave = yes\n");
	print(&receipt);
	for (unsigned update = 0; update < 1400; update++) {
		OK(update % 2 ? "{'cmd':'show','lines':['aaaaaaaaaaaaaaaaaaaa','"
				"aaaaaaaaaaaaaaaaaaaa']}"
			      : "{'cmd':'show','lines':['bbbbbbbbbbbbbbbbbbbb','"
				"bbbbbbbbbbbbbbbbbbbb']}");
		fake_time_pass(5 * MILLISECOND);
	}
	assert_null(display_next_job(lane->display, NULL));
	assert_paper(&receipt);
	buffer_finish(&receipt);
	close_shop();
}

TEST(a_key_prints_once_in_ten_minutes_and_gives_the_first_outcome) {
	open_shop(EPSON);
	lane_send(lane, "{'cmd':'print','data':'QQo=','key':'sale 1'}");
	lane_change_client(lane);
	for (unsigned minute = 0; minute < 10; minute++) {
		OK("{'cmd':'print','data':'QQo=','key':'sale 1'}");
		assert_int_equal(json_get_number(lane->reply, "job"), 1);
		assert_int_equal(json_get_number(lane->reply, "bytes"), 2);
		assert_true(json_get_bool(lane->reply, "repeated"));
		assert_string_equal(paper_after(61 * SECOND), "A\n");
	}
	OK("{'cmd':'print','data':'QQo=','key':'sale 1'}");
	assert_string_equal(paper_after(SECOND), "A\nA\n");

	lane_send(lane, "{'cmd':'print','data':'Qgo=','key':2}");
	OK("{'cmd':'cancel','job':3}");
	assert_string_equal(lane_ask(lane, "{'cmd':'print','data':'Qgo=','key':'2'}"), "cancelled");
	lane_unplug(lane);
	fake_time_pass(SECOND);
	OK("{'cmd':'print','data':'QQo=','key':'sale 1'}");
	// A request that was refused has not used its key.
	assert_string_equal(lane_ask(lane, "{'cmd':'print','data':'Qwo=','key':3}"), "offline");
	lane->unplugged = false;
	fake_time_pass(SECOND);
	OK("{'cmd':'print','data':'Qwo=','key':3}");
	assert_string_equal(paper_after(SECOND), "A\nA\nC\n");
	assert_string_equal(lane_ask(lane, "{'cmd':'print','data':'QQo=','key':''}"),
			    "bad_request");
	close_shop();
}

TEST(with_the_printer_first_it_is_left_selected_and_gets_only_receipts) {
	open_shop(EPSON "wiring = printer-first\ngoodbye1 = Closed\n");
	for (unsigned round = 0; round < 3; round++) {
		assert_true(sim_glass(lane->sim)->printer_selected &&
			    !sim_glass(lane->sim)->display_selected);
		say(&a, "Tea\n" CUT);
		OK(round % 2 ? "{'cmd':'show','lines':['Milk'],'wait':true}"
			     : "{'cmd':'raw','data':'DA=='}");
		fake_time_pass(15 * SECOND);
		lane_glass(lane);
	}
	GLASS("Milk                ", BLANK);
	display_stop(lane->display);
	assert_true(fake_time_pass_until(has_stopped, NULL, SECOND));
	assert_true(shows_after(SECOND, "       Closed") && sim_glass(lane->sim)->printer_selected);
	assert_string_equal(paper_after(0), "Tea\n" CUT "Tea\n" CUT "Tea\n" CUT);
	close_shop();
}

TEST(with_the_printer_first_no_glyph_spells_a_drawer_kick) {
	// Its columns are 10 14 01 00 01, with the top dot in bit 6.
	const char *glyph = "{'cmd':'glyph','char':'☃','rows':['.....','.....','##...','.....','.#."
			    "..','.....','..#.#']}";
	for (unsigned is_first = 0; is_first < 2; is_first++) {
		open_shop(is_first ? EPSON "wiring = printer-first\n" : EPSON);
		OK(glyph);
		OK("{'cmd':'show','lines':['☃'],'wait':true}");
		assert_int_equal(memmem(lane->wire.data, lane->wire.length, "\x10\x14\x01", 3) ==
					 NULL,
				 is_first);
		close_shop();
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_poll_a_kick_and_a_cut_go_out_at_once),
		cmocka_unit_test(a_poll_does_not_wait_for_a_refresh),
		cmocka_unit_test(each_of_two_polls_at_once_gets_its_own_answer),
		cmocka_unit_test(the_printer_stays_with_a_sender_until_it_cuts),
		cmocka_unit_test(
			a_close_frees_the_printer_and_so_do_ten_seconds_of_nothing_but_polls),
		cmocka_unit_test(a_poll_passes_anothers_open_receipt_but_not_its_own_senders_job),
		cmocka_unit_test(
			receipts_that_waited_in_parts_for_an_unplugged_lane_come_out_whole),
		cmocka_unit_test(polls_of_an_unplugged_printer_never_fill_the_queue),
		cmocka_unit_test(
			polls_that_begin_with_a_reset_neither_pile_up_nor_cost_a_receipt_its_reset),
		cmocka_unit_test(
			a_kick_that_has_waited_a_minute_is_left_out_and_its_receipt_is_not),
		cmocka_unit_test(
			a_kick_that_has_waited_unread_behind_many_receipts_is_left_out_too),
		cmocka_unit_test(
			job_timeout_drops_a_job_that_cannot_begin_but_no_part_of_one_that_has),
		cmocka_unit_test(
			job_timeout_drops_the_end_of_a_legacy_tills_receipt_with_its_start),
		cmocka_unit_test(after_a_cut_job_the_senders_later_jobs_are_not_printed),
		cmocka_unit_test(
			a_sender_with_more_jobs_than_the_queue_holds_waits_and_leaves_room_for_others),
		cmocka_unit_test(a_sender_may_wrap_each_of_its_receipts_in_the_select_codes),
		cmocka_unit_test(
			a_cut_that_is_a_longer_command_on_a_star_printer_ends_a_job_only_before_a_pause),
		cmocka_unit_test(
			a_barcode_that_its_sender_left_unfinished_does_not_swallow_the_next_receipt),
		cmocka_unit_test(
			a_legacy_till_that_hangs_up_inside_an_image_has_half_a_second_to_go_on),
		cmocka_unit_test(a_poller_that_also_steers_the_printers_reports_holds_nothing),
		cmocka_unit_test(a_command_that_comes_in_two_halves_is_not_parted),
		cmocka_unit_test(a_cut_image_is_padded_while_the_line_is_idle_and_updates_go_first),
		cmocka_unit_test(a_stop_waits_for_the_padding),
		cmocka_unit_test(a_stop_lets_the_receipt_that_has_begun_end_with_all_its_parts),
		cmocka_unit_test(
			with_interleave_updates_show_during_a_receipt_that_still_arrives_whole),
		cmocka_unit_test(interleave_never_enters_an_image_nor_follows_an_unknown_command),
		cmocka_unit_test(a_flood_of_updates_does_not_starve_an_interleaved_receipt),
		cmocka_unit_test(a_key_prints_once_in_ten_minutes_and_gives_the_first_outcome),
		cmocka_unit_test(with_the_printer_first_it_is_left_selected_and_gets_only_receipts),
		cmocka_unit_test(with_the_printer_first_no_glyph_spells_a_drawer_kick),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
