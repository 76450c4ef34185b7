// What `wait` answers and when, and how soon an update is through, on simulated time.
#include <string.h>

#include "support/c/lane.h"
#include "support/c/unit.h"

static struct lane *listening_lane(const char *keys) {
	struct lane *lane = lane_create(keys);
	lane_glass(lane);
	lane->heard = json_object_new_array();
	return lane;
}

// Lets every wait end. `expected` has "ID:OUTCOME" for each reply with an id, as they came.
static void assert_outcomes(struct lane *lane, const char *expected) {
	struct buffer outcomes = {0};
	fake_time_pass(5 * SECOND);
	for (size_t i = 0; i < json_length(lane->heard); i++) {
		json_object *reply = json_object_array_get_idx(lane->heard, i);
		const char *outcome = json_get_bool(reply, "superseded") ? "superseded" : "shown";
		if (!json_get_bool(reply, "ok")) {
			outcome = json_get_string(json_get(reply, "error"), "code");
		}
		if (json_get(reply, "id")) {
			buffer_add_format(&outcomes, "%s%s:%s", outcomes.length ? " " : "",
					  json_get_string(reply, "id"), outcome);
		}
	}
	assert_string_equal(buffer_string(&outcomes), expected);
	buffer_finish(&outcomes);
	lane_destroy(lane);
}

TEST(a_message_is_not_superseded_by_the_screen_under_it) {
	struct lane *lane = listening_lane("driver = epson\n");
	lane_send(lane, "{'cmd':'show','lines':['Thanks'],'ttl':3,'wait':true,'id':'message'}");
	OK("{'cmd':'show','lines':['Milk']}");
	OK("{'cmd':'idle'}");
	assert_outcomes(lane, "message:shown");
}

TEST(the_terminal_is_covered_by_a_message) {
	struct lane *lane = listening_lane("driver = aedex\n");
	OK("{'cmd':'show','line':2,'text':'9.99','ttl':3}");
	OK("{'cmd':'write','line':1,'text':'PIN','wait':true,'id':'beside'}");
	OK("{'cmd':'write','line':2,'text':'*','wait':true,'id':'under'}");
	OK("{'cmd':'cursor','line':2,'visible':true,'wait':true,'id':'cursor'}");
	GLASS("PIN                 ", "9.99                ");
	assert_outcomes(lane, "beside:shown under:superseded cursor:superseded");
}

TEST(a_write_supersedes_nothing_but_can_be_superseded) {
	struct lane *lane = listening_lane("driver = epson\n");
	lane_send(lane, "{'cmd':'show','line':1,'text':'PIN','wait':true,'id':'label'}");
	lane_send(lane, "{'cmd':'write','line':1,'column':5,'text':'*','wait':true,'id':'star'}");
	lane_send(lane, "{'cmd':'write','line':2,'text':'9.99','wait':true,'id':'price'}");
	OK("{'cmd':'clear','line':2}");
	assert_outcomes(lane, "price:superseded label:shown star:shown");
}

TEST(what_runs_out_while_the_line_is_blocked_was_not_shown) {
	struct lane *lane = listening_lane("driver = epson\nidle_after = 2\n");
	lane->dsr_low_until = clock_steady() + 3 * SECOND;
	lane_send(lane, "{'cmd':'show','line':1,'text':'Milk','wait':true,'id':'main'}");
	lane_send(lane, "{'cmd':'show','line':2,'text':'Hi','ttl':1,'wait':true,'id':'message'}");
	assert_outcomes(lane, "message:superseded main:superseded");
}

TEST(the_goodbye_screen_supersedes) {
	struct lane *lane = listening_lane("driver = epson\ngoodbye1 = Closed\n");
	lane->dsr_low_until = clock_steady() + 100 * MILLISECOND;
	lane_send(lane, "{'cmd':'show','lines':['Milk'],'wait':true,'id':'main'}");
	display_stop(lane->display);
	assert_outcomes(lane, "main:superseded");
}

TEST(a_stop_on_a_stalled_line_leaves_nobody_waiting) {
	struct lane *lane = listening_lane("driver = epson\n");
	lane->dsr_low_until = NEVER;
	lane_send(lane, "{'cmd':'show','lines':['Milk'],'wait':true,'id':'main'}");
	display_stop(lane->display);
	assert_outcomes(lane, "main:offline");
}

TEST(an_update_ends_a_hold_and_waits_for_the_repaint) {
	struct lane *lane = listening_lane("driver = epson\nmodel = dm-d110\n");
	OK("{'cmd':'show','lines':['Milk']}");
	OK("{'cmd':'raw','data':'DA=='}");
	GLASS(BLANK, BLANK);
	OK("{'cmd':'show','lines':['Milk'],'wait':true}");
	receiver_run(lane->receiver, clock_steady());
	assert_int_equal(sim_glass(lane->sim)->cells[0][3].ch, 'k');
	lane_destroy(lane);
}

// 14 bytes may be in flight, a step of a refresh is up to 12 more, and then a move and a digit.
TEST(a_refresh_gives_way_on_the_slowest_line) {
	struct lane *lane = listening_lane("driver = epson\nmodel = dm-d110\nbaud = 300\n");
	const usec_t byte_time = display_get_status(lane->display).byte_time;
	OK("{'cmd':'show','lines':['ĉĝĥĵŝ₹₽₺','1']}");
	for (usec_t delay = 0; delay < 5 * SECOND; delay += 500 * MILLISECOND) {
		lane_glass(lane);
		uint64_t refreshes = display_get_status(lane->display).counters.refreshes;
		while (display_get_status(lane->display).counters.refreshes == refreshes) {
			fake_time_pass(MILLISECOND);
		}
		fake_time_pass(delay);
		usec_t start = clock_steady();
		OK(delay % SECOND ? "{'cmd':'show','line':2,'text':'1','wait':true}"
				  : "{'cmd':'show','line':2,'text':'2','wait':true}");
		assert_in_range((clock_steady() - start) / byte_time, 1, 14 + 12 + 5);
	}
	lane_destroy(lane);
}

TEST(a_scroll_that_outruns_the_line_holds_up_no_price_and_no_receipt) {
	struct lane *lane = listening_lane("driver = epson\nbaud = 1200\nprinter = yes\n");
	OK("{'cmd':'scroll','text':'ABCDEFGHIJKLMNOPQRSTUVWXYZ','interval':10}");
	fake_time_pass(SECOND);
	lane_send(lane, "{'cmd':'show','line':2,'text':'9.99','wait':true,'id':'price'}");
	fake_time_pass(SECOND);
	lane_send(lane, "{'cmd':'print','data':'QQ==','id':'receipt'}");
	uint64_t before = fake_time_wakeups();
	fake_time_pass(10 * SECOND);
	assert_in_range(fake_time_wakeups() - before, 1, 2 * 1200); // two for each byte
	assert_outcomes(lane, "price:shown receipt:shown");
}

TEST(a_queued_receipt_outlasts_an_unplug_and_waits_for_dsr) {
	struct lane *lane = listening_lane("driver = epson\nprinter = yes\n");
	lane->dsr_low_until = clock_steady() + 4 * SECOND;
	lane_send(lane, "{'cmd':'print','data':'QQ==','id':'receipt'}");
	fake_time_pass(SECOND);
	lane_unplug(lane);
	fake_time_pass(SECOND);
	lane->unplugged = false;
	fake_time_pass(1900 * MILLISECOND);
	assert_int_equal(lane->printed.length, 0);
	lane_glass(lane);
	assert_string_equal(buffer_string(&lane->printed), "A");
	assert_outcomes(lane, "receipt:shown");
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_message_is_not_superseded_by_the_screen_under_it),
		cmocka_unit_test(the_terminal_is_covered_by_a_message),
		cmocka_unit_test(a_write_supersedes_nothing_but_can_be_superseded),
		cmocka_unit_test(what_runs_out_while_the_line_is_blocked_was_not_shown),
		cmocka_unit_test(the_goodbye_screen_supersedes),
		cmocka_unit_test(a_stop_on_a_stalled_line_leaves_nobody_waiting),
		cmocka_unit_test(an_update_ends_a_hold_and_waits_for_the_repaint),
		cmocka_unit_test(a_refresh_gives_way_on_the_slowest_line),
		cmocka_unit_test(a_scroll_that_outruns_the_line_holds_up_no_price_and_no_receipt),
		cmocka_unit_test(a_queued_receipt_outlasts_an_unplug_and_waits_for_dsr),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
