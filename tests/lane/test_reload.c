// New settings under a screen that is in use, and displays that go, on simulated time.
#include <string.h>

#include "base/base64.h"
#include "support/c/lane.h"
#include "support/c/unit.h"

static void rename_display(struct lane *lane, const char *name, const char *keys) {
	lane->name = name;
	lane_reload(lane, keys);
}

static void watch(struct lane *lane) {
	lane_glass(lane);
	OK("{'cmd':'watch'}");
	lane->heard = json_object_new_array();
}

// A member of the latest event of this kind for lane1, or "" if there was none.
static const char *last_heard(const struct lane *lane, const char *kind, const char *member) {
	const char *value = "";
	for (size_t i = 0; i < json_length(lane->heard); i++) {
		json_object *event = json_object_array_get_idx(lane->heard, i);
		if (strcmp(json_get_string(event, "event"), kind) == 0 &&
		    strcmp(json_get_string(event, "display"), "lane1") == 0) {
			value = json_get_string(event, member);
		}
	}
	return value;
}

TEST(a_renamed_display_gets_the_port_after_the_receipt_and_the_goodbye) {
	const char *keys = "driver = epson\nprinter = yes\nrefresh = 0\nidle1 = Open\n"
			   "goodbye1 = Closed\n";
	struct lane *lane = lane_create(keys);
	struct buffer receipt = {0}, request = {0};
	buffer_add_format(&receipt, "%2000s", "TOTAL");
	buffer_add_string(&request, "{'cmd':'print','data':'");
	base64_encode(&request, receipt.data, receipt.length);
	buffer_add_string(&request, "'}");
	lane_send(lane, buffer_string(&request));
	fake_time_pass(SECOND);
	rename_display(lane, "lane2", keys);
	GLASS("        Open        ", BLANK);
	assert_string_equal(buffer_string(&lane->printed), buffer_string(&receipt));
	buffer_finish(&receipt);
	buffer_finish(&request);
	lane_destroy(lane);
}

TEST(a_watcher_hears_that_a_display_has_gone) {
	struct lane *lane = lane_create("driver = epson\n");
	watch(lane);
	rename_display(lane, "lane2", "driver = epson\n");
	lane_glass(lane);
	assert_string_equal(last_heard(lane, "state", "state"), "absent");
	assert_string_equal(last_heard(lane, "state", "reason"), "the display was stopped");
	lane_destroy(lane);
}

TEST(a_watcher_follows_a_display_that_is_removed_and_added_again) {
	const char *keys = "driver = epson\ngoodbye1 = Closed\n";
	struct lane *lane = lane_create(keys);
	OK("{'cmd':'show','lines':['Milk']}");
	watch(lane);
	rename_display(lane, "lane2", keys);
	rename_display(lane, "lane1", keys);
	GLASS(BLANK, BLANK);
	assert_string_equal(last_heard(lane, "state", "state"), "open");
	assert_non_null(strstr(last_heard(lane, "screen", "lines"), BLANK "\", \"" BLANK));
	lane_destroy(lane);
}

TEST(a_watcher_hears_of_a_new_size) {
	struct lane *lane = lane_create("driver = epson\n");
	watch(lane);
	lane_reload(lane, "driver = epson\nsize = 16x2\n");
	lane_glass(lane);
	assert_string_equal(last_heard(lane, "screen", "columns"), "16");
	lane_destroy(lane);
}

TEST(what_a_smaller_size_cut_off_does_not_come_back) {
	struct lane *lane = lane_create("driver = epson\n");
	OK("{'cmd':'show','lines':['Milk','3.24']}");
	OK("{'cmd':'window','window':1,'line':2,'column':18}");
	OK("{'cmd':'write','window':1,'text':'*'}");
	lane_reload(lane, "driver = epson\nsize = 10x1\n");
	assert_string_equal(lane_ask(lane, "{'cmd':'write','window':1,'text':'*'}"), "bad_request");
	OK("{'cmd':'show','line':1,'text':'Bread'}");
	lane_glass(lane);
	lane_reload(lane, "driver = epson\n");
	GLASS("Bread               ", BLANK);
	lane_destroy(lane);
}

TEST(the_daemon_takes_over_a_scroll_that_the_new_model_cannot_run) {
	struct lane *lane = lane_create("driver = pd3000\nmodel = ldx\n");
	OK("{'cmd':'show','lines':['3.24',{'scroll':'Sale','interval':60000,'native':true}]}");
	lane_reload(lane, "driver = pd3000\n");
	GLASS("3.24                ", "Sale                ");
	assert_false(sim_glass(lane->sim)->marquees[0].running);
	assert_false(sim_glass(lane->sim)->marquees[1].running);
	lane_destroy(lane);
}

TEST(the_attention_code_outlives_new_settings_for_the_same_unit) {
	struct lane *lane = lane_create("driver = aedex\n");
	OK("{'cmd':'device','action':'attention','code':'@@'}");
	lane_glass(lane);
	lane_reload(lane, "driver = aedex\nflow = none\n");
	OK("{'cmd':'show','lines':['Milk']}");
	GLASS("Milk                ", BLANK);
	lane_destroy(lane);
}

TEST(the_idle_screen_does_not_replace_a_slow_goodbye) {
	struct lane *lane = lane_create("driver = epson\nbaud = 300\nidle_after = 1\n"
					"goodbye1 = This lane is closed.\n"
					"goodbye2 = Please use the next.\n");
	lane_glass(lane);
	display_stop(lane->display);
	fake_time_pass(10 * SECOND);
	assert_int_equal(sim_glass(lane->sim)->cells[0][0].ch, 'T');
	assert_int_equal(sim_glass(lane->sim)->cells[1][19].ch, '.');
	lane_destroy(lane);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_renamed_display_gets_the_port_after_the_receipt_and_the_goodbye),
		cmocka_unit_test(a_watcher_hears_that_a_display_has_gone),
		cmocka_unit_test(a_watcher_follows_a_display_that_is_removed_and_added_again),
		cmocka_unit_test(a_watcher_hears_of_a_new_size),
		cmocka_unit_test(what_a_smaller_size_cut_off_does_not_come_back),
		cmocka_unit_test(the_daemon_takes_over_a_scroll_that_the_new_model_cannot_run),
		cmocka_unit_test(the_attention_code_outlives_new_settings_for_the_same_unit),
		cmocka_unit_test(the_idle_screen_does_not_replace_a_slow_goodbye),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
