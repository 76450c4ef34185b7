// Layers, scrolling, the clock and the terminal commands, on simulated time.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/c/lane.h"
#include "support/c/unit.h"

static void pass_until(usec_t start, unsigned ms) {
	fake_time_pass(start + ms * MILLISECOND - clock_steady());
}

static void layers(struct lane *lane) {
	GLASS("      WELCOME       ", BLANK);
	OK("{'cmd':'show','lines':['Milk']}");
	usec_t start = clock_steady();
	OK("{'cmd':'show','lines':['Old message'],'ttl':1}");
	OK("{'cmd':'show','lines':['New message'],'ttl':3}");
	OK("{'cmd':'show','lines':['Bread']}");
	pass_until(start, 2000);
	GLASS("New message         ", BLANK);
	pass_until(start, 3000);
	GLASS("Bread               ", BLANK);
	OK("{'cmd':'show','line':2,'text':'Thanks','align':'right','ttl':0.5}");
	GLASS("Bread               ", "              Thanks");
	fake_time_pass(61 * SECOND);
	GLASS("      WELCOME       ", BLANK);
	// The last customer's line must not come back with the next one's.
	OK("{'cmd':'show','line':2,'text':'Tea'}");
	GLASS("      WELCOME       ", "Tea                 ");
}

static void scrolling(struct lane *lane) {
	usec_t start = clock_steady();
	OK("{'cmd':'show','lines':[{'scroll':'ABCDEFGHIJKLMNOPQRSTUVWXYZ'},"
	   "{'scroll':'abc','direction':'right','repeat':1}]}");
	GLASS("ABCDEFGHIJKLMNOPQRST", "abc                 ");
	pass_until(start, 10 * 200);
	GLASS("KLMNOPQRSTUVWXYZ    ", "          abc       ");
	// A till that repeats the line does not send it back to its start.
	OK("{'cmd':'scroll','text':'ABCDEFGHIJKLMNOPQRSTUVWXYZ'}");
	pass_until(start, 25 * 200);
	GLASS("Z    ABCDEFGHIJKLMNO", "abc                 ");
}

static void blinking(struct lane *lane) {
	OK("{'cmd':'show','lines':['Pay','now']}");
	OK("{'cmd':'brightness','level':0}");
	GLASS(BLANK, BLANK);
	OK("{'cmd':'brightness','level':4}");
	GLASS("Pay                 ", "now                 ");
	if (!(display_scene(lane->display)->abilities->can & CAN_BLINK_CELLS)) {
		usec_t start = clock_steady();
		OK("{'cmd':'show','line':2,'text':'now','blink':true}");
		pass_until(start, 500);
		GLASS("Pay                 ", BLANK);
		pass_until(start, 1000);
		GLASS("Pay                 ", "now                 ");
		OK("{'cmd':'show','line':2,'text':'now'}");
	}
	usec_t start = clock_steady();
	OK("{'cmd':'blink','interval':300}");
	pass_until(start, 300);
	lane_glass(lane);
	assert_true(sim_glass(lane->sim)->blink_ms == 300 ||
		    sim_glass(lane->sim)->cells[0][0].ch == ' ');
	OK("{'cmd':'blink','interval':0}");
	GLASS("Pay                 ", "now                 ");
	assert_int_equal(sim_glass(lane->sim)->blink_ms, 0);
}

// The Firich manual, "Display modes" and the cursor commands.
static void overwrite_mode(struct lane *lane) {
	OK("{'cmd':'write','text':'ABCDEFGHIJKLMNOPQRSTabcdefghijklmnopqrst12'}");
	GLASS("12CDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst");
	OK("{'cmd':'write','text':'\\r\\b*\\n\\t+\\n='}");
	GLASS("12=DEFGHIJKLMNOPQRST", "a+cdefghijklmnopqrs*");
	OK("{'cmd':'cursor','line':1,'column':5,'move':'up'}");
	OK("{'cmd':'write','text':'^'}");
	GLASS("12=DEFGHIJKLMNOPQRST", "a+cd^fghijklmnopqrs*");
}

static void vertical_mode(struct lane *lane) {
	OK("{'cmd':'mode','mode':'vertical'}");
	OK("{'cmd':'write','text':'ABCDEFGHIJKLMNOPQRSTabcdefghijklmnopqrst'}");
	GLASS("ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst");
	OK("{'cmd':'write','text':'12'}");
	GLASS("abcdefghijklmnopqrst", "12                  ");
	OK("{'cmd':'write','text':'\\n3'}");
	GLASS("12                  ", "  3                 ");
	OK("{'cmd':'write','line':1,'text':'\\b4'}");
	GLASS("                   4", "12                  ");
	OK("{'cmd':'cursor','line':1,'move':'up'}");
	GLASS(BLANK, "                   4");
}

static void horizontal_mode(struct lane *lane) {
	OK("{'cmd':'mode','mode':'horizontal'}");
	OK("{'cmd':'write','line':2,'text':'ABCDEFGHIJKLMNOPQRSTUV\\n'}");
	GLASS(BLANK, "CDEFGHIJKLMNOPQRSTUV");
	OK("{'cmd':'write','text':'\\t'}");
	GLASS(BLANK, "DEFGHIJKLMNOPQRSTUV ");
	OK("{'cmd':'write','text':'\\r\\b\\b'}");
	GLASS(BLANK, "  DEFGHIJKLMNOPQRSTU");
}

static void windows(struct lane *lane) {
	OK("{'cmd':'show','lines':['....................','....................']}");
	OK("{'cmd':'window','window':1,'line':1,'column':3,'width':4,'height':2}");
	OK("{'cmd':'window','window':2,'line':2,'column':11,'width':5}");
	assert_string_equal(lane_ask(lane, "{'cmd':'window','window':3,'column':6,'width':2}"),
			    "bad_request");
	assert_string_equal(lane_ask(lane, "{'cmd':'window','window':3,'column':20,'width':2}"),
			    "bad_request");
	OK("{'cmd':'write','window':1,'text':'abcdefghi'}");
	GLASS("..ibcd..............", "..efgh..............");
	OK("{'cmd':'mode','mode':'horizontal'}");
	OK("{'cmd':'write','window':2,'text':'1234567'}");
	GLASS("..ibcd..............", "..efgh....34567.....");
	OK("{'cmd':'mode','mode':'vertical'}");
	OK("{'cmd':'write','window':1,'line':2,'column':2,'text':'\\nX'}");
	GLASS("..efgh..............", ".. X  ....34567.....");
	OK("{'cmd':'window','window':1,'remove':true}");
	assert_string_equal(lane_ask(lane, "{'cmd':'write','window':1,'text':'a'}"), "bad_request");
}

static void cursor(struct lane *lane) {
	OK("{'cmd':'write','text':'PIN:'}");
	OK("{'cmd':'cursor','visible':true}");
	lane_glass(lane);
	const struct glass *glass = sim_glass(lane->sim);
	if (display_scene(lane->display)->abilities->can & CAN_SHOW_CURSOR) {
		assert_true(glass->cursor_visible && glass->cursor_row == 0 &&
			    glass->cursor_column == 4);
	} else {
		GLASS("PIN:_               ", BLANK);
	}
	OK("{'cmd':'cursor','visible':false}");
	GLASS("PIN:                ", BLANK);
	assert_false(glass->cursor_visible);
}

static void on_every_set(void **state) {
	void (*const *scenario)(struct lane *) = *state;
	for (size_t i = 0; drivers[i]; i++) {
		if (drivers[i]->digits) {
			continue; // It shows no text.
		}
		char keys[128];
		snprintf(keys, sizeof(keys), "driver = %s\nidle1 = WELCOME\nidle_after = 60\n",
			 drivers[i]->name);
		struct lane *lane = lane_create(keys);
		lane_glass(lane);
		(*scenario)(lane);
		assert_int_equal(sim_counters(lane->sim)->undefined, 0);
		lane_destroy(lane);
	}
}

TEST(a_scroll_keeps_time_for_a_day) {
	struct lane *lane = lane_create("driver = epson\n");
	usec_t start = clock_steady();
	OK("{'cmd':'scroll','text':'ABCDEFGHIJKLMNOPQRSTUVWXYZ','interval':2000}");
	pass_until(start, 86400 * 1000 + 2000); // 1,440 passes of 30 steps, and one step
	GLASS("BCDEFGHIJKLMNOPQRSTU", BLANK);
	lane_destroy(lane);
}

TEST(the_clock_follows_dst_and_steps) {
	// Summer time in central Europe began at 01:00 UTC on 29 March 2026, and ended on 25
	// October.
	const usec_t spring = 1774746000 * SECOND, autumn = 1792890000 * SECOND;
	struct lane *lane = lane_create("driver = pd3000\n");
	lane_glass(lane);
	fake_time_set_wall(spring - 700 * MILLISECOND);
	OK("{'cmd':'show','lines':[{'clock':'%a %d.%m. %Z','align':'left'},{'clock':'%H:%M:%S'}]}");
	GLASS("Sun 29.03. CET      ", "            01:59:59");
	fake_time_pass(spring - clock_wall());
	GLASS("Sun 29.03. CEST     ", "            03:00:00");
	fake_time_set_wall(autumn - 1500 * MILLISECOND);
	fake_time_pass(SECOND);
	GLASS("Sun 25.10. CEST     ", "            02:59:59");
	fake_time_pass(autumn - clock_wall());
	GLASS("Sun 25.10. CET      ", "            02:00:00");
	lane_destroy(lane);
}

TEST(a_step_of_the_clock_does_not_end_a_message) {
	struct lane *lane = lane_create("driver = epson\n");
	OK("{'cmd':'show','lines':['Thanks'],'ttl':5}");
	fake_time_set_wall(clock_wall() + 3600 * SECOND);
	fake_time_pass(4 * SECOND);
	GLASS("Thanks              ", BLANK);
	lane_destroy(lane);
}

TEST(a_still_screen_costs_no_wakeups_without_a_refresh) {
	struct lane *lane = lane_create("driver = epson\nrefresh = 0\n");
	OK("{'cmd':'show','lines':['Milk']}");
	lane_glass(lane);
	uint64_t before = fake_time_wakeups();
	fake_time_pass(3600 * SECOND);
	assert_int_equal(fake_time_wakeups(), before);
	lane_destroy(lane);
}

TEST(a_price_is_never_cut) {
	struct lane *lane = lane_create("driver = aedex\n");
	OK("{'cmd':'show','lines':[{'left':'Donaudampfschifffahrtskapitaen','right':'4,50 €'},"
	   "{'left':'Sum','right':'1.234.567.890,12 €'}]}");
	GLASS("Donaudampfs 4,50 EUR", "1.234.567.890,12 EUR");
	// Nor by padding that a till added for a display with a real €.
	OK("{'cmd':'show','lines':[{'right':'              4,50 €'},'TOTAL        12,40 €']}");
	GLASS("            4,50 EUR", "TOTAL      12,40 EUR");
	lane_destroy(lane);
}

TEST(an_attention_code_is_broken_up_wherever_it_forms) {
	struct lane *lane = lane_create("driver = aedex\n");
	OK("{'cmd':'show','lines':['a!#1b              !','#2c']}");
	GLASS("a! 1b              !", " 2c                 ");
	OK("{'cmd':'write','line':1,'column':3,'text':'#'}");
	GLASS("a! 1b              !", " 2c                 ");
	lane_destroy(lane);
}

TEST(points_and_commas_ride_in_the_previous_cell) {
	struct lane *lane = lane_create("driver = epson\nmodel = pte105\npunctuation = yes\n");
	OK("{'cmd':'show','lines':[{'left':'Tea...','right':'1.234,50'}]}");
	GLASS("Tea...         1.234,50", BLANK);
	OK("{'cmd':'write','line':2,'text':'5'}");
	OK("{'cmd':'write','text':'.00'}");
	GLASS("Tea...         1.234,50", "5.00                 ");
	lane_destroy(lane);
}

#define SCENARIO(name)                                                              \
	{                                                                           \
#name, on_every_set, .initial_state = (void (*[])(struct lane *)) { \
			name                                                        \
		}                                                                   \
	}

int main(void) {
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	const struct CMUnitTest tests[] = {
		SCENARIO(layers),
		SCENARIO(scrolling),
		SCENARIO(blinking),
		SCENARIO(overwrite_mode),
		SCENARIO(vertical_mode),
		SCENARIO(horizontal_mode),
		SCENARIO(windows),
		SCENARIO(cursor),
		cmocka_unit_test(a_scroll_keeps_time_for_a_day),
		cmocka_unit_test(the_clock_follows_dst_and_steps),
		cmocka_unit_test(a_step_of_the_clock_does_not_end_a_message),
		cmocka_unit_test(a_still_screen_costs_no_wakeups_without_a_refresh),
		cmocka_unit_test(a_price_is_never_cut),
		cmocka_unit_test(an_attention_code_is_broken_up_wherever_it_forms),
		cmocka_unit_test(points_and_commas_ride_in_the_previous_cell),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
