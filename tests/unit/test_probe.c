// What `polectl identify` sends, on a simulated unit of every model.
#include <string.h>

#include "drivers/probe.h"
#include "drivers/profile.h"
#include "unit/test_sim.h"

static void feed(struct bench *bench, struct buffer *bytes) {
	sim_feed(bench->sim, bytes->data, bytes->length);
	buffer_finish(bytes);
}

static void feed_pattern(struct bench *bench, const struct driver *driver) {
	struct buffer bytes = {0};
	bytes_add(&bytes, driver->reset);
	probe_add_pattern(&bytes, driver);
	feed(bench, &bytes);
}

// Returns whether a person would read `text` in that row.
static bool row_has(const struct glass *glass, unsigned row, const char *text) {
	struct buffer shown = {0};
	glass_add_row(glass, row, &shown);
	bool found = !glass->dark && strstr(buffer_string(&shown), text);
	buffer_finish(&shown);
	return found;
}

static bool shows_label(struct bench *bench, void (*add)(struct buffer *out, const char *label)) {
	struct buffer bytes = {0};
	add(&bytes, "9600 8N1");
	feed(bench, &bytes);
	return row_has(bench->glass, 0, "9600") || row_has(bench->glass, 1, "9600");
}

static bool shows_pattern(struct bench *bench, const struct driver *driver) {
	struct probe_screen screen = probe_pattern(driver);
	feed_pattern(bench, driver);
	return row_has(bench->glass, 0, screen.rows[0]) && row_has(bench->glass, 1, screen.rows[1]);
}

// Goes through the steps as polectl does, with a person who always answers truly.
static const struct driver *identify(const struct model *model) {
	BENCH(model->driver->name, model->name, .pass_through = model->can & CAN_PRINT);
	bool hides_plain_text = !shows_label(&bench, probe_add_plain_label);
	if (hides_plain_text && !shows_label(&bench, probe_add_wrapped_label)) {
		return NULL;
	}
	for (size_t i = 0; probe_driver_at(i); i++) {
		const struct driver *driver = probe_driver_at(i);
		if ((!hides_plain_text || driver->hides_plain_text) &&
		    shows_pattern(&bench, driver)) {
			return driver;
		}
	}
	return NULL;
}

static const struct driver *expected_driver(const struct model *model) {
	// A Bixolon speaks both of its sets at once, so the first that is tried is right.
	if (strcmp(model->name, "bixolon") == 0) {
		return driver_find("cd5220");
	}
	// A PSD 220G draws with just the commands that UTC has too.
	return strcmp(model->name, "psd220g") == 0 ? driver_find("utc") : model->driver;
}

TEST(the_first_pattern_that_a_unit_shows_is_that_of_its_own_set) {
	for (size_t i = 0; model_at(i); i++) {
		const struct model *model = model_at(i);
		const struct driver *found = identify(model);
		if (found != expected_driver(model)) {
			fail_msg("%s (%s) is taken for %s", model->name, model->driver->name,
				 found ? found->name : "nothing");
		}
	}
}

TEST(no_unit_stores_anything_even_if_the_person_always_says_no) {
	for (size_t i = 0; model_at(i); i++) {
		BENCH(model_at(i)->driver->name, model_at(i)->name);
		shows_label(&bench, probe_add_plain_label);
		shows_label(&bench, probe_add_wrapped_label);
		for (size_t j = 0; probe_driver_at(j); j++) {
			feed_pattern(&bench, probe_driver_at(j));
		}
		assert_int_equal(bench.counters->eeprom_writes, 0);
		assert_int_equal(bench.counters->glyphs_defined, 0);
	}
}

// A unit that has lost its place among the commands may begin one at any byte.
TEST(no_eeprom_command_of_any_manual_is_hidden_among_the_bytes) {
	static const struct bytes stored[] = {
		BYTES("\x02\x42"), BYTES("\x02\x43"),  BYTES("\x02\x05"), BYTES("\x02\x06"),
		BYTES("\x1bS"),	   BYTES("\x1bs"),     BYTES("\x1b#"),	  BYTES("\x1b&"),
		BYTES("\x1f("),	   BYTES("\x04\x01S"),
	};
	struct buffer bytes = {0};
	probe_add_wrapped_label(&bytes, "9600 8N1");
	for (size_t i = 0; probe_driver_at(i); i++) {
		bytes_add(&bytes, probe_driver_at(i)->reset);
		probe_add_pattern(&bytes, probe_driver_at(i));
	}
	for (size_t i = 0; i < COUNT_OF(stored); i++) {
		assert_null(memmem(bytes.data, bytes.length, stored[i].data, stored[i].length));
	}
	buffer_finish(&bytes);
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_first_pattern_that_a_unit_shows_is_that_of_its_own_set),
		cmocka_unit_test(no_unit_stores_anything_even_if_the_person_always_says_no),
		cmocka_unit_test(no_eeprom_command_of_any_manual_is_hidden_among_the_bytes),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
