#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/log.h"
#include "support/c/unit.h"

#define BURST 50
#define PERIOD (10 * SECOND)

// Neither the clock nor a sink takes a context.
static struct {
	usec_t now;
	size_t count;
	char last[4096], before_last[4096];
} world;

usec_t clock_steady(void) {
	return world.now;
}

usec_t clock_wall(void) {
	return world.now;
}

static void record(enum log_level level, const char *display, const char *message) {
	world.count++;
	memcpy(world.before_last, world.last, sizeof(world.last));
	snprintf(world.last, sizeof(world.last), "%d %s %s", level, display ? display : "-",
		 message);
}

static void start_afresh(void) {
	world.now += PERIOD;
	world.count = 0;
	log_set_sink(record);
	log_set_level(LOG_LEVEL_INFO);
}

TEST(the_level_filters) {
	start_afresh();
	log_debug(NULL, "hidden");
	assert_int_equal(world.count, 0);
	log_info("lane1", "opened %d", 1);
	assert_string_equal(world.last, "6 lane1 opened 1");
	log_set_level(LOG_LEVEL_ERROR);
	log_warning(NULL, "hidden");
	log_error(NULL, "shown");
	assert_int_equal(world.count, 2);
	assert_string_equal(world.last, "3 - shown");
}

TEST(a_text_cannot_start_a_line_or_steer_a_terminal) {
	start_afresh();
	log_info(NULL, "%s", "a\nb\x1b[2J\x7f\xc2\x9b");
	assert_string_equal(world.last, "6 - a\\x0Ab\\x1B[2J\\x7F\\xC2\\x9B");
}

TEST(a_flood_is_cut_and_counted) {
	start_afresh();
	for (int i = 0; i < BURST + 7; i++) {
		log_warning("noisy", "absent");
	}
	world.now += PERIOD - 1;
	log_warning("noisy", "another kind");
	assert_int_equal(world.count, BURST);

	world.now++;
	log_info("noisy", "opened");
	assert_string_equal(world.before_last, "4 noisy 8 messages were left out");
	assert_string_equal(world.last, "6 noisy opened");
}

TEST(a_flood_hides_no_other_news) {
	start_afresh();
	for (int i = 0; i < 2 * BURST; i++) {
		log_warning("flapping", "absent");
		log_warning(NULL, "wrong token from %d", i);
	}
	log_warning("steady", "absent");
	log_warning(NULL, "something else");
	assert_int_equal(world.count, 2 * BURST + 2);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_level_filters),
		cmocka_unit_test(a_text_cannot_start_a_line_or_steer_a_terminal),
		cmocka_unit_test(a_flood_is_cut_and_counted),
		cmocka_unit_test(a_flood_hides_no_other_news),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
