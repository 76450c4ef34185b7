// For random frames and random write sizes, on every model: the decoded glass equals the last
// frame, with no flicker and no undefined byte.
#include <stdio.h>
#include <string.h>

#include "display/settings.h"
#include "planner/planner.h"
#include "port/simulated.h"
#include "screen/render.h"
#include "support/c/compare.h"
#include "support/c/dice.h"
#include "support/c/random_scene.h"
#include "support/c/unit.h"

// More than any frame and a refresh take together.
#define STEPS_MAX 1000

struct rig {
	struct profile profile;
	struct scene scene;
	struct planner planner;
	struct sim *sim;
	struct frame frame;
	struct moment now;
	bool must_stay_lit[CELLS_MAX];
	bool lost_power;
	struct buffer sent;
};

static const struct glass_cell *glass_cell_at(const struct rig *rig, unsigned cell) {
	return &sim_glass(rig->sim)->cells[cell / rig->frame.columns][cell % rig->frame.columns];
}

static void complain(struct rig *rig, const char *what, const char *detail) {
	struct buffer hex = {0};
	buffer_add_hex(&hex, rig->sent.data, rig->sent.length);
	print_difference(sim_glass(rig->sim), &rig->frame);
	fprintf(stderr, "after %s\n", buffer_string(&hex));
	buffer_finish(&hex);
	fail_msg("%s: %s %s", rig->profile.abilities.name, what, detail);
}

static void on_decoded(void *context, const uint8_t *bytes MAYBE_UNUSED, size_t length MAYBE_UNUSED,
		       enum sim_verdict verdict, const char *name) {
	struct rig *rig = context;
	// After a power cut that poled cannot see, an IBM unit is in the wrong mode for a while.
	bool in_wrong_mode = rig->lost_power && rig->profile.model->quirks & QUIRK_IBM_MODE;
	if (verdict == SIM_UNDEFINED && !in_wrong_mode) {
		complain(rig, "undefined:", name);
	}
	if (sim_counters(rig->sim)->glyphs_redefined_while_showing > 0 && !rig->lost_power) {
		complain(rig, "a glyph that was showing changed at", name);
	}
	for (unsigned cell = 0; cell < profile_cells(&rig->profile); cell++) {
		if (rig->must_stay_lit[cell] && glass_cell_at(rig, cell)->ch == ' ') {
			complain(rig, "flicker at", name);
		}
	}
}

static void rig_init(struct rig *rig, const struct profile *profile) {
	*rig = (struct rig){.profile = *profile, .now = {SECOND, 1700000000 * SECOND}};
	struct sim_options options = profile_sim_options(&rig->profile);
	struct error error;
	rig->sim = sim_create(&options, &(struct sim_hooks){rig, .decoded = on_decoded}, &error);
	assert_non_null(rig->sim);
	scene_init(&rig->scene, &rig->profile.abilities);
	planner_init(&rig->planner, &rig->profile);
	frame_init(&rig->frame, profile->abilities.columns, profile->abilities.rows);
}

static void rig_finish(struct rig *rig) {
	sim_destroy(rig->sim);
	scene_finish(&rig->scene);
	planner_finish(&rig->planner);
	buffer_finish(&rig->sent);
}

// Starting or ending what the unit runs by itself clears cells on some sets.
static bool involves_native(const struct rig *rig) {
	const struct glass *glass = sim_glass(rig->sim);
	return rig->frame.marquee.on || rig->frame.clock.on || glass->clock.running ||
	       glass->marquees[0].running || glass->marquees[1].running ||
	       rig->planner.shadow.stop_doubted;
}

static void aim(struct rig *rig) {
	scene_advance(&rig->scene, rig->now.steady);
	render_frame(&rig->scene, rig->now, &rig->frame);
	planner_aim(&rig->planner, &rig->frame, &rig->scene.palette);
	for (unsigned cell = 0; cell < profile_cells(&rig->profile); cell++) {
		const struct glass_cell *shown = glass_cell_at(rig, cell);
		rig->must_stay_lit[cell] =
			!involves_native(rig) && shown->ch != ' ' &&
			cell_is_shown(rig->frame.cells[cell], &rig->scene.palette, shown);
	}
	rig->sent.length = 0;
}

// Returns whether the planner was done within that many steps.
static bool run(struct rig *rig, unsigned steps) {
	for (; steps > 0; steps--) {
		size_t at = rig->sent.length;
		usec_t pause;
		if (planner_step(&rig->planner, &rig->sent, &pause) == PLAN_DONE) {
			assert_int_equal(rig->sent.length, at);
			return true;
		}
		assert_true(rig->sent.length > at);
		for (size_t size; at < rig->sent.length; at += size) {
			size = 1 + dice_roll(rig->sent.length - at);
			sim_feed(rig->sim, rig->sent.data + at, size);
		}
	}
	return false;
}

static void expect_frame(struct rig *rig, const char *when) {
	if (!run(rig, STEPS_MAX)) {
		complain(rig, "the planner never ends", when);
	}
	const char *difference = glass_difference(sim_glass(rig->sim), &rig->frame,
						  &rig->scene.palette, &rig->profile);
	if (difference) {
		complain(rig, difference, when);
	}
}

static void change(struct rig *rig) {
	usec_t passed = dice_roll(700) * MILLISECOND;
	rig->now = (struct moment){rig->now.steady + passed, rig->now.wall + passed};
	random_change(&rig->scene, rig->now);
	aim(rig);
}

static void draw_random_frames(const struct profile *profile) {
	struct rig rig;
	rig_init(&rig, profile);
	expect_frame(&rig, "at the start");
	uint64_t resets = sim_counters(rig.sim)->resets;
	for (unsigned round = env_number("POLED_ROUNDS", 400); round > 0; round--) {
		change(&rig);
		if (dice_one_in(6)) {
			planner_refresh(&rig.planner);
		}
		if (dice_one_in(12)) {
			planner_hurry(&rig.planner);
		}
		if (dice_one_in(3)) {
			run(&rig, dice_roll(30)); // and the next frame comes in mid-plan
		} else {
			expect_frame(&rig, "after an update");
		}
	}
	assert_int_equal(sim_counters(rig.sim)->resets, resets);
	assert_int_equal(sim_counters(rig.sim)->eeprom_writes, 0);
	rig_finish(&rig);
}

// Epson's clock comes back on the minute, and a scroll that plays once does not come back.
static bool refresh_cannot_restore(const struct rig *rig) {
	return (rig->frame.clock.on && rig->profile.driver->native_end == NATIVE_ENDS_ON_CURSOR) ||
	       rig->frame.marquee.once;
}

static void refresh_after_power_cuts(const struct profile *profile) {
	struct rig rig;
	rig_init(&rig, profile);
	for (unsigned round = env_number("POLED_ROUNDS", 400) / 8; round > 0; round--) {
		change(&rig);
		expect_frame(&rig, "after an update");
		if (refresh_cannot_restore(&rig)) {
			continue;
		}
		sim_power_cycle(rig.sim);
		rig.lost_power = true;
		aim(&rig);
		planner_refresh(&rig.planner);
		expect_frame(&rig, "after a power cut and a refresh");
	}
	rig_finish(&rig);
}

// Runs the planner to its end, and adds what it sent to `bytes`.
static void record(struct rig *rig, struct buffer *bytes) {
	expect_frame(rig, "with no loss");
	buffer_add(bytes, rig->sent.data, rig->sent.length);
}

// Plays `bytes` to a new unit, without `count` of them from `first` on.
static void expect_frame_despite_loss(struct rig *rig, const struct buffer *bytes, size_t first,
				      size_t count) {
	struct sim_options options = profile_sim_options(&rig->profile);
	struct error error;
	sim_destroy(rig->sim);
	rig->sim = sim_create(&options, &(struct sim_hooks){0}, &error);
	rig->sent.length = 0;
	buffer_add(&rig->sent, bytes->data, first);
	buffer_add(&rig->sent, bytes->data + first + count, bytes->length - first - count);
	sim_feed(rig->sim, rig->sent.data, rig->sent.length);
	const char *difference = glass_difference(sim_glass(rig->sim), &rig->frame,
						  &rig->scene.palette, &rig->profile);
	if (difference) {
		fprintf(stderr, "%zu bytes were lost at offset %zu\n", count, first);
		complain(rig, difference, "after a loss and a refresh");
	}
}

// Tries every way of losing one to four of `bytes` in a row, each followed by one refresh.
static void expect_one_refresh_to_mend(struct rig *rig, struct buffer *bytes) {
	size_t exposed = bytes->length;
	aim(rig);
	planner_refresh(&rig->planner);
	record(rig, bytes);
	for (size_t first = 0; first < exposed && !refresh_cannot_restore(rig); first++) {
		for (size_t count = 1; count <= 4 && first + count <= exposed; count++) {
			expect_frame_despite_loss(rig, bytes, first, count);
		}
	}
	buffer_finish(bytes);
}

static void refresh_after_lost_bytes(const struct profile *model_profile) {
	struct profile profile = *model_profile;
	struct error error;
	// What is left of a download that names just one code may redefine another, until a reset.
	if ((profile.driver == driver_find("pd3000") &&
	     !(profile.model->quirks & QUIRK_IBM_MODE)) ||
	    profile.glyph_format == GLYPH_FORMAT_POSIFLEX) {
		profile_set_glyphs(&profile, 0, GLYPH_FORMAT_USUAL, &error);
	}
	for (unsigned round = env_number("POLED_ROUNDS", 400) / 400; round > 0; round--) {
		struct rig rig;
		struct buffer bytes = {0};
		rig_init(&rig, &profile);
		for (unsigned update = 0; update < 3; update++) {
			change(&rig);
			record(&rig, &bytes);
		}
		expect_one_refresh_to_mend(&rig, &bytes);
		rig_finish(&rig);
	}
}

static void for_each_model(void (*check)(const struct profile *profile)) {
	for (size_t i = 0; model_at(i); i++) {
		const struct model *model = model_at(i);
		struct profile profile;
		struct error error;
		profile_init(&profile, model);
		check(&profile);
		if (profile_set_printer(&profile, &error)) {
			check(&profile);
		}
	}
}

TEST(every_model_draws_random_frames) {
	for_each_model(draw_random_frames);
}

TEST(every_model_is_right_one_refresh_after_a_power_cut) {
	for_each_model(refresh_after_power_cuts);
}

TEST(every_model_is_right_one_refresh_after_any_lost_bytes) {
	for_each_model(refresh_after_lost_bytes);
}

TEST(every_set_draws_other_sizes) {
	static const unsigned sizes[][2] = {{16, 2}, {20, 1}, {20, 4}, {40, 2}, {2, 2},
					    {1, 1},  {1, 2},  {3, 4},  {5, 2},	{27, 2}};
	for (size_t i = 0; drivers[i]; i++) {
		for (size_t size = 0; size < COUNT_OF(sizes); size++) {
			struct profile profile;
			struct error error;
			profile_init(&profile, model_find(drivers[i], "generic"));
			if (profile_set_size(&profile, sizes[size][0], sizes[size][1], &error)) {
				draw_random_frames(&profile);
			}
		}
	}
}

TEST(overrides_draw_random_frames) {
	static const struct {
		const char *driver;
		unsigned slots;
		enum glyph_format format;
	} units[] = {
		{"epson", 2, GLYPH_FORMAT_COLUMNS_BIT0},  {"epson", 9, GLYPH_FORMAT_LD220},
		{"cd5220", 8, GLYPH_FORMAT_COLUMNS_BIT6}, {"pd3000", 3, GLYPH_FORMAT_PACKED_MSB},
		{"dsp800", 4, GLYPH_FORMAT_COLUMNS_BIT0},
	};
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		struct profile profile;
		struct error error;
		profile_init(&profile, model_find(driver_find(units[i].driver), "generic"));
		assert_true(profile_set_glyphs(&profile, units[i].slots, units[i].format, &error));
		profile_set_punctuation(&profile, &error);
		draw_random_frames(&profile);
	}
}

static void show(struct rig *rig, const char *top, const char *bottom) {
	struct layer layer = {0};
	text_init(&layer.lines[0].text, top, strlen(top), 0);
	text_init(&layer.lines[1].text, bottom, strlen(bottom), 0);
	scene_show(&rig->scene, &layer, ALL_ROWS, rig->now.steady);
	layer_finish(&layer);
	aim(rig);
}

static void rig_of(struct rig *rig, const char *driver, const char *model) {
	struct profile profile;
	profile_init(&profile, model_find(driver_find(driver), model));
	rig_init(rig, &profile);
}

TEST(an_update_takes_the_fewest_bytes) {
	static const struct {
		const char *driver, *top, *bottom;
		size_t bytes;
	} cases[] = {
		// From "MILK 2L         3.24" over "TOTAL           8.95", with the cursor at home.
		{"epson", "MILK 2L         3.24", "TOTAL           8.95", 0},
		{"epson", "SILK 2L         3.24", "TOTAL           8.95", 1},
		{"epson", "MILK 2L         3.24", "TOTAL           8.96", 3},  // US B, 6
		{"cd5220", "MILK 2L         3.24", "TOTAL           8.96", 4}, // ESC [ K, 6
		{"pd3000", "MILK 2L         3.24", "TOTAL           8.96", 3}, // DLE 27h, 6
		{"aedex", "MILK 2L         3.24", "TOTAL           8.96", 24}, // one row
		{"epson", "", "TOTAL           8.95", 1},		       // CAN
		{"epson", "Hi", "", 3},					       // CLR, Hi
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct rig rig;
		rig_of(&rig, cases[i].driver, "generic");
		show(&rig, "MILK 2L         3.24", "TOTAL           8.95");
		expect_frame(&rig, "at first");
		planner_refresh(&rig.planner); // ends in the last cell, which takes the cursor home
		expect_frame(&rig, "after a refresh");
		show(&rig, cases[i].top, cases[i].bottom);
		expect_frame(&rig, "after the update");
		assert_int_equal(rig.sent.length, cases[i].bytes);
		rig_finish(&rig);
	}
}

TEST(a_flood_on_one_line_does_not_starve_the_other) {
	for (size_t i = 0; drivers[i]; i++) {
		struct rig rig;
		rig_of(&rig, drivers[i]->name, "generic");
		expect_frame(&rig, "at the start");
		for (unsigned update = 0; update < 30; update++) {
			show(&rig, update % 2 ? "AAAAAAAAAAAAAAAAAAAA" : "BBBBBBBBBBBBBBBBBBBB",
			     "                   9");
			run(&rig, 1);
		}
		assert_int_equal(sim_glass(rig.sim)->cells[1][19].ch, '9');
		rig_finish(&rig);
	}
}

TEST(a_refresh_does_not_rewrite_glyphs_that_may_be_in_eeprom) {
	struct rig rig;
	struct profile profile;
	struct error error;
	profile_init(&profile, model_find(driver_find("cd5220"), "partner"));
	assert_true(profile_set_glyphs(&profile, 4, GLYPH_FORMAT_USUAL, &error));
	rig_init(&rig, &profile);
	show(&rig, "5 ₹", "");
	expect_frame(&rig, "at first");
	planner_refresh(&rig.planner);
	expect_frame(&rig, "after a refresh");
	assert_int_equal(sim_counters(rig.sim)->glyphs_defined, 1);
	rig_finish(&rig);
}

TEST(one_refresh_mends_a_download_that_lost_its_length) {
	// The first bytes of each shape, read as a range or a count, ask for much more data.
	static const struct {
		const char *driver, *model;
		struct shape shape;
	} cases[] = {
		{"epson", "ld220", {{0x08, 0x08, 0x08, 0x08, 0x08, 0x18, 0x08}}}, // 20 7F
		{"iee", "iee", {{0, 0, 0, 0, 0, 0x04, 0}}},			  // 08
	};
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct rig rig;
		struct buffer bytes = {0};
		rig_of(&rig, cases[i].driver, cases[i].model);
		scene_set_glyph(&rig.scene, 0x3a8, &cases[i].shape);
		show(&rig, "Ψ", "");
		record(&rig, &bytes);
		expect_one_refresh_to_mend(&rig, &bytes);
		rig_finish(&rig);
	}
}

TEST(one_refresh_mends_the_characters_that_came_with_a_download) {
	struct rig rig;
	struct buffer bytes = {0};
	rig_of(&rig, "epson", "ld220");
	show(&rig, "₹", "");
	record(&rig, &bytes);
	show(&rig, "", "");
	record(&rig, &bytes);
	show(&rig, "]^_`", "");
	record(&rig, &bytes);
	expect_one_refresh_to_mend(&rig, &bytes);
	rig_finish(&rig);
}

TEST(one_refresh_mends_a_marquee_that_lost_its_end) {
	struct rig rig;
	struct buffer bytes = {0};
	struct layer layer = {.lines[0] = {.kind = LINE_SCROLL,
					   .native = true,
					   .interval_ms = SCROLL_DEFAULT_MS}};
	rig_of(&rig, "cd5220", "generic");
	text_init(&layer.lines[0].text, "Welcome", strlen("Welcome"), 0);
	scene_show(&rig.scene, &layer, ALL_ROWS, rig.now.steady);
	layer_finish(&layer);
	aim(&rig);
	record(&rig, &bytes);
	expect_one_refresh_to_mend(&rig, &bytes);
	rig_finish(&rig);
}

TEST(one_refresh_mends_a_number_that_lost_its_end) {
	static const char *const before[] = {"", "12.40"};
	for (size_t i = 0; i < COUNT_OF(before); i++) {
		struct rig rig;
		struct buffer bytes = {0};
		rig_of(&rig, "led8", "generic");
		rig.scene.marks = 1;
		show(&rig, before[i], "");
		record(&rig, &bytes);
		show(&rig, "Thank you", "");
		record(&rig, &bytes);
		expect_one_refresh_to_mend(&rig, &bytes);
		rig_finish(&rig);
	}
}

TEST(one_refresh_puts_out_a_mark_that_lost_bytes_have_lit) {
	struct rig rig;
	struct buffer bytes = {0};
	rig_of(&rig, "epson", "pte105");
	record(&rig, &bytes);
	rig.scene.brightness = 1;
	show(&rig, "", "Hi");
	record(&rig, &bytes);
	expect_one_refresh_to_mend(&rig, &bytes);
	rig_finish(&rig);
}

int main(void) {
	dice_seed();
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_model_draws_random_frames),
		cmocka_unit_test(every_model_is_right_one_refresh_after_a_power_cut),
		cmocka_unit_test(every_model_is_right_one_refresh_after_any_lost_bytes),
		cmocka_unit_test(every_set_draws_other_sizes),
		cmocka_unit_test(overrides_draw_random_frames),
		cmocka_unit_test(an_update_takes_the_fewest_bytes),
		cmocka_unit_test(a_flood_on_one_line_does_not_starve_the_other),
		cmocka_unit_test(a_refresh_does_not_rewrite_glyphs_that_may_be_in_eeprom),
		cmocka_unit_test(one_refresh_mends_a_download_that_lost_its_length),
		cmocka_unit_test(one_refresh_mends_the_characters_that_came_with_a_download),
		cmocka_unit_test(one_refresh_mends_a_marquee_that_lost_its_end),
		cmocka_unit_test(one_refresh_mends_a_number_that_lost_its_end),
		cmocka_unit_test(one_refresh_puts_out_a_mark_that_lost_bytes_have_lit),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
