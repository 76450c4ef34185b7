// A simulated display for a test, with what it printed and replied.
#pragma once

#include <string.h>

#include "sim/sim.h"
#include "support/c/unit.h"

struct bench {
	struct sim *sim;
	const struct glass *glass;
	const struct sim_counters *counters;
	struct buffer printed, replied, name;
	enum sim_verdict verdict; // of the last command
};

static inline void bench_decoded(void *context, const uint8_t *bytes, size_t length,
				 enum sim_verdict verdict, const char *name) {
	(void)bytes, (void)length;
	struct bench *bench = context;
	bench->verdict = verdict;
	bench->name.length = 0;
	buffer_add_string(&bench->name, name);
}

static inline void bench_printed(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct bench *)context)->printed, bytes, length);
}

static inline void bench_replied(void *context, const uint8_t *bytes, size_t length) {
	buffer_add(&((struct bench *)context)->replied, bytes, length);
}

static inline void bench_finish(struct bench *bench) {
	sim_destroy(bench->sim);
	buffer_finish(&bench->printed);
	buffer_finish(&bench->replied);
	buffer_finish(&bench->name);
}

static inline void bench_init(struct bench *bench, const struct sim_options *options) {
	struct sim_hooks hooks = {bench, bench_decoded, bench_printed, bench_replied};
	struct error error;
	*bench = (struct bench){0};
	bench->sim = sim_create(options, &hooks, &error);
	assert_non_null(bench->sim);
	bench->glass = sim_glass(bench->sim);
	bench->counters = sim_counters(bench->sim);
}

// Declares `bench`, until the end of the block. The arguments are the fields of sim_options.
#define BENCH(...)                                                 \
	struct bench bench __attribute__((cleanup(bench_finish))); \
	bench_init(&bench, &(struct sim_options){.set = __VA_ARGS__})

// These take string literals, which may hold NULs.
#define FEED(bytes) sim_feed(bench.sim, (const uint8_t *)(bytes), sizeof(bytes) - 1)
#define ASSERT_BYTES(buffer, bytes)                                                      \
	do {                                                                             \
		assert_int_equal((buffer).length, sizeof(bytes) - 1);                    \
		assert_memory_equal(buffer_string(&(buffer)), bytes, sizeof(bytes) - 1); \
	} while (0)
#define ASSERT_ROW(row, text)                                     \
	do {                                                      \
		struct buffer shown = {0};                        \
		glass_add_row(bench.glass, row, &shown);          \
		assert_string_equal(buffer_string(&shown), text); \
		buffer_finish(&shown);                            \
	} while (0)

#define BLANK "                    "
#define DIGITS "01234567890123456789"
#define LETTERS "abcdefghijklmnopqrst"
