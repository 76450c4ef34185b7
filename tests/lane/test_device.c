// Glyphs, what a unit runs by itself, device actions and raw bytes, on simulated time.
#include <stdlib.h>
#include <string.h>

#include "support/c/lane.h"
#include "support/c/unit.h"

#define REFUSED(code, request) assert_string_equal(lane_ask(lane, request), code)
#define GLYPH "\xef\xbf\xbd" // how the simulator spells a downloaded glyph

static struct lane *lane_with_price(const char *keys) {
	struct lane *lane = lane_create(keys);
	OK("{'cmd':'show','lines':['Milk','3.24']}");
	GLASS("Milk                ", "3.24                ");
	return lane;
}

static void assert_price(struct lane *lane) {
	GLASS("Milk                ", "3.24                ");
}

static void assert_glyph(struct lane *lane, unsigned row, unsigned column, uint32_t ch) {
	const struct glass_cell *cell = &sim_glass(lane->sim)->cells[row][column];
	struct shape shape;
	assert_true(font_find(ch, &shape) && cell->is_glyph);
	assert_memory_equal(&cell->shape, &shape, sizeof(shape));
}

static const char *message(struct lane *lane) {
	return json_get_string(json_get(lane->reply, "error"), "message");
}

TEST(currency_gets_the_slots_first_and_letters_fall_back) {
	struct lane *lane = lane_create("driver = epson\nmodel = iee\n"); // ASCII and four slots
	OK("{'cmd':'show','lines':['ĉĝĥĵŝ','5 ₹ 6 €']}");
	GLASS(GLYPH GLYPH "hjs               ", "5 " GLYPH " 6 " GLYPH "             ");
	assert_glyph(lane, 0, 0, U'ĉ');
	assert_glyph(lane, 1, 2, U'₹');
	assert_glyph(lane, 1, 6, U'€');
	assert_int_equal(json_length(json_get(lane->reply, "warnings")), 1);
	lane_destroy(lane);
}

TEST(a_glyph_never_takes_a_code_that_the_screen_needs) {
	struct lane *lane = lane_create("driver = epson\nmodel = iee\n");
	OK("{'cmd':'show','lines':['€']}");
	lane_glass(lane);
	OK("{'cmd':'show','lines':['€£','~|^']}");
	GLASS(GLYPH "GBP                ", "~|^                 ");
	assert_glyph(lane, 0, 0, U'€');
	lane_destroy(lane);
}

TEST(glyphs_come_back_after_a_power_cut) {
	struct lane *lane = lane_create("driver = epson\nmodel = dm-d110\n");
	OK("{'cmd':'show','lines':['5 ₹ Ёж ½ ｶ €']}");
	lane_glass(lane);
	receiver_power_cycle(lane->receiver, clock_steady());
	fake_time_pass(10 * SECOND);
	GLASS("5 " GLYPH " Ёж ½ ｶ €        ", BLANK);
	assert_glyph(lane, 0, 2, U'₹');
	lane_destroy(lane);
}

TEST(a_clients_glyph_replaces_the_usual_look_until_removed) {
	struct lane *lane = lane_with_price("driver = iee\n");
	OK("{'cmd':'glyph','char':'3','rows':['#####','.....','.....','.....','.....','.....','...."
	   "#']}");
	GLASS("Milk                ", GLYPH ".24                ");
	assert_memory_equal(sim_glass(lane->sim)->cells[1][0].shape.rows, "\x1f\0\0\0\0\0\x01", 7);
	OK("{'cmd':'glyph','char':'3','remove':true}");
	assert_price(lane);
	REFUSED("bad_request", "{'cmd':'glyph','char':'ab','remove':true}");
	REFUSED("bad_request", "{'cmd':'glyph','char':'a','rows':['#####']}");
	lane_destroy(lane);
}

TEST(one_page_serves_the_whole_screen_unless_the_model_mixes_them) {
	struct lane *lane = lane_create("driver = epson\nmodel = firich\n");
	OK("{'cmd':'show','lines':['Молоко Ёж','4 €']}");
	GLASS("Молоко Еж           ", "4 EUR               ");
	OK("{'cmd':'show','line':1,'text':'Käse'}");
	GLASS("Käse                ", "4 €                 ");
	lane_destroy(lane);
}

TEST(a_unit_that_is_not_listed_takes_overrides) {
	struct lane *lane = lane_create("driver = epson\ncodepages = cp437, 9:cp866, cp858\n");
	OK("{'cmd':'show','lines':['Ёж']}");
	GLASS("Ёж                  ", BLANK);
	assert_non_null(memmem(lane->wire.data, lane->wire.length, "\x1bt\x09", 3));
	OK("{'cmd':'show','lines':['€']}");
	GLASS("€                   ", BLANK);
	assert_non_null(memmem(lane->wire.data, lane->wire.length, "\x1bt\x13", 3));
	lane_destroy(lane);
}

TEST(what_a_model_lacks_is_unsupported_and_names_it) {
	static const char *const requests[] = {
		"{'cmd':'brightness','level':2}",
		"{'cmd':'marks','columns':[1]}",
		"{'cmd':'glyph','char':'a','remove':true}",
		"{'cmd':'scroll','line':2,'text':'a','native':true}",
		"{'cmd':'device','action':'self_test'}",
		"{'cmd':'print','data':'SGk='}",
	};
	struct lane *lane = lane_with_price("driver = aedex\nmodel = emax\nrefresh = 0\n");
	size_t sent = lane->wire.length;
	for (size_t i = 0; i < COUNT_OF(requests); i++) {
		REFUSED("unsupported", requests[i]);
		assert_non_null(strstr(message(lane), "emax"));
	}
	assert_price(lane);
	assert_int_equal(lane->wire.length, sent);
	lane_destroy(lane);
}

TEST(a_native_scroll_keeps_to_the_models_length) {
	struct lane *lane = lane_with_price("driver = cd5220\n");
	REFUSED("too_large", "{'cmd':'scroll','text':'123456789012345678€','native':true}");
	OK("{'cmd':'scroll','text':'12345678901234567€','native':true}");
	GLASS(BLANK, "3.24                ");
	assert_int_equal(sim_glass(lane->sim)->marquees[0].length, 20);
	lane_destroy(lane);
}

TEST(a_single_native_pass_plays_whenever_it_is_asked_for) {
	struct lane *lane = lane_with_price("driver = aedex\n");
	for (int pass = 0; pass < 2; pass++) {
		lane->wire.length = 0;
		OK("{'cmd':'scroll','text':'Sale','repeat':1,'native':true}");
		fake_time_pass(60 * SECOND);
		const char *start = strstr(buffer_string(&lane->wire), "!#6Sale\r");
		assert_true(start && !strstr(start + 1, "!#6"));
	}
	lane_destroy(lane);
}

static bool has_ended(void *context) {
	return display_has_stopped(((struct lane *)context)->display);
}

static void stop(struct lane *lane) {
	display_stop(lane->display);
	assert_true(fake_time_pass_until(has_ended, lane, SECOND));
	fake_time_pass(SECOND);
}

TEST(a_native_scroll_and_clock_run_on_after_a_stop) {
	struct lane *lane = lane_create("driver = aedex\n");
	OK("{'cmd':'show','lines':[{'scroll':'Closed','native':true},{'clock':'%R','native':true}]"
	   "}");
	stop(lane);
	assert_true(sim_glass(lane->sim)->marquees[0].running &&
		    sim_glass(lane->sim)->clock.running);
	lane_destroy(lane);
}

TEST(a_native_clock_gives_way_to_a_full_top_line) {
	struct lane *lane = lane_create("driver = epson\nmodel = dm-d110\n");
	OK("{'cmd':'show','lines':['Lane closed',{'clock':'%H','native':true}]}");
	fake_time_pass(200 * SECOND);
	GLASS("Lane closed         ", BLANK);
	assert_true(sim_glass(lane->sim)->clock.running);
	OK("{'cmd':'show','line':1,'right':'3.24'}");
	assert_int_equal(json_length(json_get(lane->reply, "warnings")), 1);
	lane_glass(lane);
	assert_false(sim_glass(lane->sim)->clock.running);
	assert_int_not_equal(sim_glass(lane->sim)->cells[1][19].ch, ' ');
	lane_destroy(lane);
}

TEST(eeprom_is_written_only_when_confirmed) {
	struct lane *lane = lane_with_price("driver = cd5220\nmodel = firich\n");
	REFUSED("bad_request", "{'cmd':'device','action':'power_on_message','text':'Hello'}");
	assert_non_null(strstr(message(lane), "confirm"));
	REFUSED("bad_request",
		"{'cmd':'device','action':'store_glyphs','screen':1,'confirm':true}");
	fake_time_pass(60 * SECOND);
	assert_int_equal(sim_counters(lane->sim)->eeprom_writes, 0);
	OK("{'cmd':'device','action':'power_on_message','text':'Hello','confirm':true}");
	assert_price(lane);
	assert_int_equal(sim_counters(lane->sim)->eeprom_writes, 1);

	OK("{'cmd':'device','action':'play_screens','screens':[1],'duration':3}");
	GLASS("Hello               ", BLANK);
	fake_time_pass(3 * SECOND);
	assert_price(lane);
	lane_destroy(lane);
}

TEST(a_stored_screen_is_the_one_that_was_asked_for_just_before) {
	struct lane *lane = lane_create("driver = dsp800\nmodel = firich\n");
	lane_send(lane, "{'cmd':'show','lines':['Offer','of the day']}");
	OK("{'cmd':'device','action':'store_screen','screen':2,'confirm':true}");
	OK("{'cmd':'clear'}");
	OK("{'cmd':'device','action':'play_screens','screens':[2]}");
	GLASS("Offer               ", "of the day          ");
	lane_destroy(lane);
}

TEST(storing_glyphs_warns_where_poled_loads_none) {
	struct lane *lane = lane_create("driver = cd5220\nmodel = firich\n");
	OK("{'cmd':'device','action':'store_glyphs','confirm':true}");
	assert_non_null(strstr(json_get_string(lane->reply, "warnings"), "loaded no glyphs"));
	lane_reload(lane, "driver = cd5220\nmodel = firich\nglyphs = 2\n");
	OK("{'cmd':'device','action':'store_glyphs','confirm':true}");
	assert_null(json_get(lane->reply, "warnings"));
	lane_destroy(lane);
}

TEST(print_advises_no_key_that_would_be_refused) {
	struct lane *lane = lane_create("driver = epson\nmodel = pte105\n");
	REFUSED("unsupported", "{'cmd':'print','data':'QQ=='}");
	assert_non_null(strstr(message(lane), "has no pass-through port"));
	lane_destroy(lane);
}

TEST(a_price_ends_a_macro_at_once) {
	struct lane *lane = lane_create("driver = epson\nmodel = iee\n");
	OK("{'cmd':'device','action':'define_macro','text':'Sale'}");
	OK("{'cmd':'device','action':'run_macro','duration':600}");
	GLASS("Sale                ", BLANK);
	usec_t start = clock_steady();
	OK("{'cmd':'show','lines':['Milk','3.24'],'wait':true}");
	assert_true(clock_steady() - start < 100 * MILLISECOND);
	assert_price(lane);
	lane_destroy(lane);
}

TEST(read_back_tells_what_the_unit_shows) {
	static const char *const units[] = {"driver = iee\n", "driver = aedex\nmodel = emax\n",
					    "driver = pd3000\nmodel = iee\n",
					    "driver = pd3000\nmodel = psd220g\n"};
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		struct lane *lane = lane_with_price(units[i]);
		OK("{'cmd':'device','action':'read_back'}");
		assert_string_equal(
			json_object_to_json_string_ext(json_get(lane->reply, "lines"), 0),
			"[\"Milk                \",\"3.24                \"]");
		assert_price(lane);
		lane_destroy(lane);
	}
}

TEST(a_question_without_an_answer_times_out) {
	struct lane *lane = lane_with_price("driver = iee\nrefresh = 0\n");
	OK("{'cmd':'device','action':'identify','what':'capacity'}");
	assert_int_equal(json_get_number(lane->reply, "value"), 0x28);
	lane_glass(lane);
	lane->bytes_to_lose = 1;
	REFUSED("timeout", "{'cmd':'device','action':'identify','what':'capacity'}");
	assert_price(lane);
	lane_destroy(lane);
}

TEST(poled_follows_a_pte105_into_its_other_set_and_rate) {
	struct lane *lane = lane_with_price("driver = epson\nmodel = pte105\n");
	OK("{'cmd':'device','action':'set_command_set','set':'cd5220','confirm':true}");
	assert_price(lane);
	assert_string_equal(display_profile(lane->display)->driver->name, "cd5220");
	OK("{'cmd':'device','action':'set_baud','baud':4800,'confirm':true}");
	assert_price(lane);
	assert_int_equal(display_settings(lane->display)->port.baud, 4800);
	assert_int_equal(sim_counters(lane->sim)->undefined, 0);
	lane_destroy(lane);
}

TEST(a_new_attention_code_outlives_a_power_cut_but_not_poled) {
	struct lane *lane = lane_with_price("driver = aedex\n");
	OK("{'cmd':'device','action':'attention','code':'~`'}");
	OK("{'cmd':'show','lines':['!#1 ~`1']}");
	GLASS("!#1 ~ 1             ", BLANK);
	OK("{'cmd':'show','lines':['Milk','3.24']}");
	receiver_power_cycle(lane->receiver, clock_steady());
	fake_time_pass(10 * SECOND);
	assert_price(lane);
	stop(lane);
	sim_feed(lane->sim, (const uint8_t *)"!#1Next\r", 8);
	assert_int_equal(sim_glass(lane->sim)->cells[0][0].ch, 'N');
	lane_destroy(lane);
}

TEST(raw_bytes_stay_until_the_next_update_or_refresh) {
	struct lane *lane = lane_with_price("driver = cd5220\n");
	OK("{'cmd':'raw','data':'G1FBUmF3DQ=='}"); // ESC Q A Raw CR: string mode
	GLASS("Raw                 ", "3.24                ");
	fake_time_pass(10 * SECOND);
	assert_price(lane);
	lane_send(lane, "{'cmd':'raw','data':'G1FBUmF3DQ=='}");
	OK("{'cmd':'show','line':1,'text':'Tea'}");
	GLASS("Tea                 ", "3.24                ");
	lane_destroy(lane);
}

TEST(the_test_pattern_keeps_the_driver_and_the_rate_when_it_is_crowded) {
	struct lane *lane = lane_create("driver = pd3000\nbaud = 115200\n");
	lane->name = "ground-floor-12";
	lane_reload(lane, "driver = pd3000\nbaud = 115200\n");
	lane_glass(lane);
	OK("{'cmd':'test'}");
	GLASS("#-floor-12 pd3000  #", "#115200 aen $GBPEUR#");
	lane_destroy(lane);
}

TEST(the_test_pattern_comes_and_goes) {
	struct lane *lane = lane_with_price("driver = epson\nmodel = dm-d110\n");
	OK("{'cmd':'test'}");
	GLASS("#lane1 epson      " GLYPH "#", "#9600 äéñçł     $£€#");
	assert_glyph(lane, 0, 18, 'F');
	fake_time_pass(5 * SECOND);
	assert_price(lane);
	lane_destroy(lane);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(currency_gets_the_slots_first_and_letters_fall_back),
		cmocka_unit_test(a_glyph_never_takes_a_code_that_the_screen_needs),
		cmocka_unit_test(glyphs_come_back_after_a_power_cut),
		cmocka_unit_test(a_clients_glyph_replaces_the_usual_look_until_removed),
		cmocka_unit_test(one_page_serves_the_whole_screen_unless_the_model_mixes_them),
		cmocka_unit_test(a_unit_that_is_not_listed_takes_overrides),
		cmocka_unit_test(what_a_model_lacks_is_unsupported_and_names_it),
		cmocka_unit_test(a_native_scroll_keeps_to_the_models_length),
		cmocka_unit_test(a_single_native_pass_plays_whenever_it_is_asked_for),
		cmocka_unit_test(a_native_scroll_and_clock_run_on_after_a_stop),
		cmocka_unit_test(a_native_clock_gives_way_to_a_full_top_line),
		cmocka_unit_test(eeprom_is_written_only_when_confirmed),
		cmocka_unit_test(a_stored_screen_is_the_one_that_was_asked_for_just_before),
		cmocka_unit_test(storing_glyphs_warns_where_poled_loads_none),
		cmocka_unit_test(print_advises_no_key_that_would_be_refused),
		cmocka_unit_test(a_price_ends_a_macro_at_once),
		cmocka_unit_test(read_back_tells_what_the_unit_shows),
		cmocka_unit_test(a_question_without_an_answer_times_out),
		cmocka_unit_test(poled_follows_a_pte105_into_its_other_set_and_rate),
		cmocka_unit_test(a_new_attention_code_outlives_a_power_cut_but_not_poled),
		cmocka_unit_test(raw_bytes_stay_until_the_next_update_or_refresh),
		cmocka_unit_test(the_test_pattern_keeps_the_driver_and_the_rate_when_it_is_crowded),
		cmocka_unit_test(the_test_pattern_comes_and_goes),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
