// The fault run: unplugs, silent resets, lost bytes, short writes, DSR stalls, vanishing clients,
// reloads and clock steps, on every model. POLED_FAULTS and POLED_HOURS make it longer.
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base64.h"
#include "support/c/compare.h"
#include "support/c/dice.h"
#include "support/c/lane.h"
#include "support/c/random_scene.h"
#include "support/c/unit.h"

#define REFRESH (3 * SECOND)
#define JOBS_MAX 64

struct receipt {
	uint64_t id;
	struct buffer data;
	size_t sent;
	bool ended, done;
};

struct run {
	struct lane *lane;
	const struct model *model;
	struct observer observer;
	struct receipt receipts[JOBS_MAX];
	size_t receipt_count;
	bool cable_failed; // in this episode, in a way that poled cannot see
	unsigned faults, jobs_whole, jobs_cut;
	uint64_t overruns;
};

static void on_event(struct observer *observer, const struct display_event *event) {
	struct run *run = CONTAINER_OF(observer, struct run, observer);
	if (event->kind != DISPLAY_JOB) {
		return;
	}
	const struct job *job = event->job;
	if (job->state == JOB_QUEUED) {
		struct receipt *receipt = &run->receipts[run->receipt_count++];
		*receipt = (struct receipt){.id = job->id};
		buffer_add(&receipt->data, job->data.data, job->data.length);
	}
	for (size_t i = 0; i < run->receipt_count && job->state >= JOB_DONE; i++) {
		struct receipt *receipt = &run->receipts[i];
		if (receipt->id == job->id) {
			assert_false(receipt->ended);
			receipt->ended = true;
			receipt->done = job->state == JOB_DONE;
			receipt->sent = job->sent;
		}
	}
}

static void configure(struct run *run) {
	char keys[256];
	snprintf(keys, sizeof(keys),
		 "driver = %s\nmodel = %s\nprinter = %s\nrefresh = 3\nidle1 = Lane %u\nflow = %s\n",
		 run->model->driver->name, run->model->name,
		 run->model->can & CAN_PRINT ? "yes" : "no", dice_roll(3),
		 dice_one_in(2) ? "auto" : "dsr");
	if (run->lane) {
		lane_reload(run->lane, keys);
	} else {
		run->lane = lane_create(keys);
	}
}

static void print_receipt(struct run *run) {
	static unsigned serial;
	struct buffer data = {0}, request = {0};
	buffer_add_format(&data, "<%07u>", ++serial);
	for (unsigned count = dice_roll(600); count > 0; count--) {
		BUFFER_ADD(&data, (uint8_t)(dice_one_in(20) ? '\n' : 0x80 + dice_roll(0x80)));
	}
	buffer_add_format(&request, "{'cmd':'print',%s'data':'",
			  dice_one_in(6) ? "'timeout':0.4," : "");
	base64_encode(&request, data.data, data.length);
	buffer_add_string(&request, "'}");
	lane_send(run->lane, buffer_string(&request));
	buffer_finish(&data);
	buffer_finish(&request);
}

static void do_business(struct run *run) {
	struct display *display = run->lane->display;
	if (dice_one_in(4) && run->receipt_count < JOBS_MAX) {
		print_receipt(run);
	} else if (dice_one_in(4)) {
		lane_send(run->lane,
			  "{'cmd':'show','line':2,'left':'TOTAL','right':'9,99 €','wait':true}");
	} else {
		random_change(display_scene(display), clock_now());
		display_touch(display, ALL_ROWS);
	}
}

static void inject_fault(struct run *run) {
	struct lane *lane = run->lane;
	run->faults++;
	switch (dice_roll(9)) {
	case 0:
		lane_unplug(lane);
		if (dice_one_in(2)) { // some units take their power from the cable
			receiver_power_cycle(lane->receiver, clock_steady());
		}
		run->cable_failed = true;
		break;
	case 1:
		receiver_power_cycle(lane->receiver, clock_steady());
		run->cable_failed = true;
		break;
	case 2:
		lane->bytes_to_lose = 1 + dice_roll(4);
		run->cable_failed = true;
		break;
	case 3:
		lane->short_writes = true;
		break;
	case 4:
		lane->dsr_low_until = clock_steady() + dice_roll(3000) * MILLISECOND;
		break;
	case 5:
		receiver_set_paper(lane->receiver, false, clock_steady());
		receiver_set_printer_speed(lane->receiver, dice_roll(4) * MILLISECOND);
		break;
	case 6:
		lane_change_client(lane);
		break;
	case 7:
		configure(run);
		break;
	default:
		fake_time_set_wall(clock_wall() +
				   ((usec_t)dice_roll(7200000) - 3600000) * MILLISECOND);
	}
}

static void end_faults(struct lane *lane) {
	lane->unplugged = lane->short_writes = false;
	lane->bytes_to_lose = 0;
	receiver_set_paper(lane->receiver, true, clock_steady());
	timer_set(&lane->cable, 0);
}

static size_t occurrences(const struct buffer *haystack, const uint8_t *needle, size_t length) {
	size_t count = 0;
	const uint8_t *end = haystack->data + haystack->length;
	for (const uint8_t *at = haystack->data;
	     (at = memmem(at, (size_t)(end - at), needle, length)); at++) {
		count++;
	}
	return count;
}

// Each job left whole and once, or is reported cut at the very byte. If the cable did not fail
// unseen, that is also exactly what the printer got.
static void check_receipts(struct run *run) {
	const size_t label = strlen("<0000000>");
	struct buffer expected = {0};
	for (size_t i = 0; i < run->receipt_count; i++) {
		struct receipt *receipt = &run->receipts[i];
		assert_true(receipt->ended);
		assert_true(!receipt->done || receipt->sent == receipt->data.length);
		assert_int_equal(occurrences(&run->lane->wire, receipt->data.data, label),
				 receipt->sent >= label);
		if (receipt->sent >= label) {
			assert_int_equal(
				occurrences(&run->lane->wire, receipt->data.data, receipt->sent),
				1);
		}
		buffer_add(&expected, receipt->data.data, receipt->sent);
		*(receipt->done ? &run->jobs_whole : &run->jobs_cut) += 1;
		buffer_finish(&receipt->data);
	}
	if (!run->cable_failed) {
		if (strcmp(buffer_string(&run->lane->printed), buffer_string(&expected)) != 0) {
			fail_msg("%s (%s): the printer got %zu bytes for %zu", run->model->name,
				 run->model->driver->name, run->lane->printed.length,
				 expected.length);
		}
		assert_int_equal(receiver_overruns(run->lane->receiver), run->overruns);
	}
	run->overruns = receiver_overruns(run->lane->receiver);
	buffer_finish(&expected);
}

static const char *difference(struct run *run) {
	struct display *display = run->lane->display;
	assert_true(lane_settle(run->lane, 120 * SECOND));
	const struct target *target = display_target(display);
	return glass_difference(sim_glass(run->lane->sim), &target->frame, &target->palette,
				display_profile(display));
}

static void check_glass(struct run *run) {
	const struct frame *frame = &display_target(run->lane->display)->frame;
	const char *wrong = difference(run);
	if (wrong && run->cable_failed) {
		fake_time_pass(REFRESH + SECOND);
		wrong = difference(run);
	}
	// A clock that clears the glass comes back on the minute; a single pass does not come back.
	if (wrong && run->cable_failed && frame->clock.on) {
		fake_time_pass(60 * SECOND);
		wrong = difference(run);
	}
	if (wrong && !(run->cable_failed && frame->marquee.once)) {
		struct buffer hex = {0};
		size_t tail = MIN(run->lane->wire.length, env_number("POLED_TAIL", 300));
		buffer_add_hex(&hex, run->lane->wire.data + run->lane->wire.length - tail, tail);
		print_difference(sim_glass(run->lane->sim), frame);
		fprintf(stderr, "after %s\n", buffer_string(&hex));
		fail_msg("%s (%s): %s is wrong", run->model->name, run->model->driver->name, wrong);
	}
}

static void run_episode(struct run *run) {
	for (unsigned steps = 1 + dice_roll(20); steps > 0; steps--) {
		(dice_one_in(4) ? inject_fault : do_business)(run);
		fake_time_pass(dice_roll(dice_one_in(8) ? 2000 : 60) * MILLISECOND);
	}
	end_faults(run->lane);
	assert_true(lane_settle(run->lane, 120 * SECOND));
	run->cable_failed |= run->lane->opened_while_busy;
	check_glass(run);
	check_receipts(run);
	// What a fault left behind unseen must be mended before the next episode counts on the
	// unit.
	if (run->cable_failed) {
		fake_time_pass(REFRESH + SECOND);
		assert_true(lane_settle(run->lane, 120 * SECOND));
	}
	run->lane->wire.length = run->lane->printed.length = run->receipt_count = 0;
	run->lane->opened_while_busy = false;
	run->cable_failed &= display_target(run->lane->display)->frame.marquee.once;
}

static void run_init(struct run *run, const struct model *model) {
	*run = (struct run){.model = model, .observer.notify = on_event};
	configure(run);
	LIST_INSERT_HEAD(&run->lane->service.hub.observers, &run->observer, entry);
}

TEST(the_glass_converges_and_jobs_arrive_whole_and_once_or_are_reported_cut) {
	size_t model_count = 0;
	while (model_at(model_count)) {
		model_count++;
	}
	unsigned faults = 0, whole = 0, cut = 0;
	for (size_t i = 0; i < model_count; i++) {
		struct run run;
		run_init(&run, model_at(i));
		while (run.faults * model_count < env_number("POLED_FAULTS", 1000)) {
			run_episode(&run);
		}
		faults += run.faults;
		whole += run.jobs_whole;
		cut += run.jobs_cut;
		lane_destroy(run.lane);
	}
	printf("%u faults on %zu models: %u jobs whole, %u reported cut\n", faults, model_count,
	       whole, cut);
	assert_true(whole > 0 && cut > 0);
}

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#define HEAP_IN_USE() __sanitizer_get_current_allocated_bytes()
#else
#define HEAP_IN_USE() mallinfo2().uordblks
#endif

// The same screen each time, and none of the test's own buffers.
static size_t measure_heap(struct run *run) {
	lane_change_client(run->lane);
	lane_send(run->lane, "{'cmd':'clear'}");
	assert_true(lane_settle(run->lane, 120 * SECOND));
	buffer_finish(&run->lane->wire);
	buffer_finish(&run->lane->printed);
	return HEAP_IN_USE();
}

static void trade_for(struct run *run, usec_t duration) {
	for (usec_t end = clock_steady() + duration; clock_steady() < end;) {
		run_episode(run);
		fake_time_pass(dice_roll(30) * SECOND);
	}
}

TEST(memory_stays_flat) {
	struct run run;
	unsigned hours = env_number("POLED_HOURS", 2);
	run_init(&run, model_find(driver_find("epson"), "dm-d110"));
	trade_for(&run, 3600 * SECOND);
	size_t before = measure_heap(&run);
	trade_for(&run, hours * 3600 * SECOND);
	size_t after = measure_heap(&run);
	printf("heap after one hour: %zu bytes; after %u more, with %u faults: %zu\n", before,
	       hours, run.faults, after);
	// The C library's cache of freed blocks counts as used, and fills slowly.
	assert_true(after < before + 32768);
	lane_destroy(run.lane);
}

int main(void) {
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	dice_seed();
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			the_glass_converges_and_jobs_arrive_whole_and_once_or_are_reported_cut),
		cmocka_unit_test(memory_stays_flat),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
