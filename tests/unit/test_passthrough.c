#include <stdio.h>
#include <string.h>

#include "drivers/passthrough.h"
#include "sim/sim.h"
#include "support/c/unit.h"

// What takes the line from the printer, as the manuals have it.
static const struct {
	const char *driver;
	struct bytes code;
} selectors[] = {
	{"epson", BYTES("\x1b=\x02")},	{"epson", BYTES("\x1b=\x03")},
	{"epson", BYTES("\x1b=2")},	{"epson", BYTES("\x1b=3")},
	{"cd5220", BYTES("\x1b=\x02")}, {"cd5220", BYTES("\x1b=\x03")},
	{"pd3000", BYTES("!#\x02")},	{"dsp800", BYTES("\x04\x01=2\x17")},
	{"iee", BYTES("\x1b=\x02")},
};

enum { DOTS = 12 };

static const struct bytes image_heads[] = {
	BYTES("\x1dv0\x00\x04\x00\x03\x00"),
	BYTES("\x1b*\x00\x0c\x00"),
	BYTES("\x1b*\x21\x04\x00"),
	BYTES("\x1d(L\x16\x00\x30\x70\x30\x01\x01\x31\x20\x00\x03\x00"),
	BYTES("\0358L\x16\x00\x00\x00\x30\x70\x30\x01\x01\x31\x20\x00\x03\x00"),
};

static struct profile profile_of(const char *driver) {
	return (struct profile){.driver = driver_find(driver), .printer = true};
}

// Guards a copy of `job`, checks that only bits from `first` to `end` changed, and counts them.
static int changed_dots(const char *driver, const struct buffer *job, size_t first, size_t end) {
	struct profile profile = profile_of(driver);
	struct buffer copy = {0};
	struct warnings warnings = {0};
	struct error error;
	buffer_add(&copy, job->data, job->length);
	assert_true(passthrough_guard(&profile, copy.data, copy.length, &warnings, &error));
	int changed = 0;
	for (size_t i = 0; i < job->length; i++) {
		assert_true(copy.data[i] == job->data[i] || (i >= first && i < end));
		changed += __builtin_popcount(copy.data[i] ^ job->data[i]);
	}
	assert_int_equal(warnings.count, changed > 0);
	for (size_t i = 0; i < COUNT_OF(selectors); i++) {
		struct bytes code = selectors[i].code;
		assert_true(strcmp(selectors[i].driver, driver) != 0 ||
			    !memmem(copy.data, copy.length, code.data, code.length));
	}
	warnings_finish(&warnings);
	buffer_finish(&copy);
	return changed;
}

static void assert_refused(const char *driver, struct buffer *job, size_t offset) {
	struct profile profile = profile_of(driver);
	struct error error;
	char words[32];
	snprintf(words, sizeof(words), "at offset %zu ", offset);
	assert_false(passthrough_guard(&profile, job->data, job->length, NULL, &error));
	assert_non_null(strstr(error.message, words));
}

TEST(a_code_that_begins_at_any_dot_costs_one_and_the_next_byte_on_is_refused) {
	for (size_t s = 0; s < COUNT_OF(selectors); s++) {
		for (size_t h = 0; h < COUNT_OF(image_heads); h++) {
			for (size_t place = 0; place <= DOTS; place++) {
				struct buffer job = {0};
				bytes_add(&job, image_heads[h]);
				size_t dots = job.length;
				buffer_add(&job, (const uint8_t[DOTS]){0}, place);
				bytes_add(&job, selectors[s].code);
				buffer_add_string(&job, "............");
				if (place < DOTS) {
					assert_int_equal(changed_dots(selectors[s].driver, &job,
								      dots, dots + DOTS),
							 1);
				} else {
					assert_refused(selectors[s].driver, &job, dots + DOTS);
				}
				buffer_finish(&job);
			}
		}
	}
}

TEST(stored_logos_are_guarded_like_other_images) {
	static const struct bytes heads[] = {BYTES("\x1d*\x01\x01"),
					     BYTES("\x1cq\x02\x01\x00\x01\x00"
						   "12345678\x01\x00\x01\x00")};
	for (size_t i = 0; i < COUNT_OF(heads); i++) {
		struct buffer job = {0};
		bytes_add(&job, heads[i]);
		buffer_add_string(&job, "..\x1b=\x02...Total\n");
		assert_int_equal(changed_dots("epson", &job, heads[i].length, heads[i].length + 8),
				 1);
		buffer_finish(&job);
	}
}

TEST(a_job_may_end_in_a_select_code) {
	for (size_t s = 0; s < COUNT_OF(selectors); s++) {
		struct profile profile = profile_of(selectors[s].driver);
		struct buffer job = {0};
		struct error error;
		buffer_add_string(&job, "Total\n");
		bytes_add(&job, selectors[s].code);
		assert_true(passthrough_guard(&profile, job.data, job.length, NULL, &error));
		assert_memory_equal(job.data + 6, selectors[s].code.data, selectors[s].code.length);
		buffer_finish(&job);
	}
}

TEST(a_code_that_begins_in_an_images_size_changes_a_dot_and_not_the_size) {
	struct buffer job = {0};
	BUFFER_ADD(&job, 0x1b, '*', 0, 0x1b, '=', 0x02, 0, 0);
	assert_int_equal(changed_dots("epson", &job, 5, 6), 1);
	buffer_finish(&job);
}

TEST(a_code_that_lies_wholly_in_an_images_size_is_refused) {
	struct buffer job = {0};
	BUFFER_ADD(&job, 0x1d, 'v', '0', 0, 0x1b, '=', 0x02, 0, 0, 0);
	assert_refused("epson", &job, 4);
	buffer_finish(&job);
}

TEST(what_only_looks_like_an_image_inside_a_qr_code_is_not_changed) {
	struct buffer job = {0};
	BUFFER_ADD(&job, 0x1d, '(', 'k', 11, 0, '1', 'P', '0', 0x1b, '*', 0, 3, 0, 0x1b, '=', 2);
	assert_refused("epson", &job, 13);
	buffer_finish(&job);
}

TEST(each_of_several_codes_costs_a_dot) {
	struct buffer job = {0};
	bytes_add(&job, image_heads[0]);
	buffer_add_string(&job, "\x1b=\x02\x1b=\x03\x1b\x1b=\x02..");
	assert_int_equal(changed_dots("epson", &job, job.length - DOTS, job.length), 3);
	buffer_finish(&job);
}

TEST(another_sets_code_and_selecting_the_printer_pass_unchanged) {
	struct buffer job = {0};
	buffer_add_string(&job, "\x1b=\x01!#\x02");
	assert_int_equal(changed_dots("epson", &job, 0, 0), 0);
	job.length = 0;
	buffer_add_string(&job, "\x1b=\x02\x01");
	assert_int_equal(changed_dots("pd3000", &job, 0, 0), 0);
	buffer_finish(&job);
}

TEST(the_display_is_selected_after_any_part_of_a_select_code) {
	for (size_t s = 0; s < COUNT_OF(selectors); s++) {
		struct profile profile = profile_of(selectors[s].driver);
		struct bytes code = selectors[s].code;
		for (size_t sent = 0; sent < code.length; sent++) {
			struct error error;
			struct sim *sim =
				sim_create(&(struct sim_options){.set = selectors[s].driver,
								 .pass_through = true},
					   &(struct sim_hooks){0}, &error);
			struct buffer wire = {0};
			bytes_add(&wire, profile.driver->select_printer);
			buffer_add(&wire, code.data, sent);
			sim_feed(sim, wire.data, wire.length);
			assert_false(sim_glass(sim)->display_selected);

			wire.length = 0;
			passthrough_return(&profile, (const uint8_t *)code.data, sent, &wire);
			sim_feed(sim, wire.data, wire.length);
			assert_true(sim_glass(sim)->display_selected);
			assert_false(sim_glass(sim)->printer_selected);
			buffer_finish(&wire);
			sim_destroy(sim);
		}
	}
}

int main(void) {
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_code_that_begins_at_any_dot_costs_one_and_the_next_byte_on_is_refused),
		cmocka_unit_test(
			a_code_that_begins_in_an_images_size_changes_a_dot_and_not_the_size),
		cmocka_unit_test(a_code_that_lies_wholly_in_an_images_size_is_refused),
		cmocka_unit_test(what_only_looks_like_an_image_inside_a_qr_code_is_not_changed),
		cmocka_unit_test(stored_logos_are_guarded_like_other_images),
		cmocka_unit_test(a_job_may_end_in_a_select_code),
		cmocka_unit_test(each_of_several_codes_costs_a_dot),
		cmocka_unit_test(another_sets_code_and_selecting_the_printer_pass_unchanged),
		cmocka_unit_test(the_display_is_selected_after_any_part_of_a_select_code),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
