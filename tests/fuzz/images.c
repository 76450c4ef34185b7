// The scanner of a printer's commands and what is built on it: the splitter, the cut, and the guard
// that keeps a receipt from selecting the display.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/settings.h"
#include "drivers/passthrough.h"
#include "escpos/cut.h"
#include "escpos/splitter.h"
#include "fuzz/support/fuzz.h"
#include "port/simulated.h"

// However the stream is cut into reads, each job ends between two commands, and no byte is lost.
static void require_sound_split(const uint8_t *data, size_t size, size_t read_size) {
	struct escpos_scanner whole = {0};
	struct escpos_splitter splitter = {0};
	size_t start = 0;
	for (size_t end = 0; end < size;) {
		end = MIN(end + read_size, size);
		while (escpos_split(&splitter, data + start, end - start)) {
			escpos_end(&splitter);
			REQUIRE(splitter.length > 0, "an empty job at %zu", start);
			for (size_t stop = start + splitter.length; start < stop; start++) {
				escpos_scan(&whole, data[start]);
			}
			REQUIRE(!escpos_in_command(&whole) && !whole.is_guessing,
				"a job ends at %zu, which may be inside a command", start);
			splitter = (struct escpos_splitter){0};
		}
	}
	REQUIRE(start + splitter.length == size, "the jobs have %zu bytes of %zu",
		start + splitter.length, size);
}

// After a cut and its padding, the printer waits for nothing more.
static void require_sound_cut(const uint8_t *data, size_t size, size_t sent) {
	struct escpos_scanner scanner = {0};
	for (size_t at = 0; at < sent; at++) {
		escpos_scan(&scanner, data[at]);
	}
	struct escpos_cut cut = escpos_cut_at(scanner, data, size, sent);
	REQUIRE(cut.end >= sent && cut.end <= size, "a cut at %zu ends at %zu", sent, cut.end);
	size_t tried = MIN(cut.owed, 4096); // A huge image is followed only so far.
	for (size_t at = sent; at < cut.end + tried; at++) {
		REQUIRE(at < cut.end || escpos_in_command(&scanner), "too much padding at %zu", at);
		escpos_scan(&scanner, at < cut.end ? data[at] : 0);
	}
	REQUIRE(cut.size == 0 || tried < cut.owed || !escpos_in_command(&scanner),
		"too little padding after %zu", sent);
}

static void require_only_dots_differ(const uint8_t *before, const uint8_t *after, size_t size) {
	struct escpos_scanner scanner = {0};
	for (size_t at = 0; at < size; at++) {
		bool is_dot = escpos_scan(&scanner, before[at]) == ESCPOS_DOTS;
		int dots = __builtin_popcount(before[at] ^ after[at]);
		REQUIRE(dots <= is_dot, "%d bits changed at %zu, %s an image", dots, at,
			is_dot ? "in" : "outside");
	}
}

static bool holds_select_code(const struct driver *driver, const uint8_t *data, size_t size) {
	for (size_t i = 0; i < COUNT_OF(driver->display_selectors); i++) {
		struct bytes code = driver->display_selectors[i];
		if (code.length > 0 && memmem(data, size, code.data, code.length)) {
			return true;
		}
	}
	return false;
}

// The simulator knows the select codes from the manuals, not from the driver. A job may select the
// display only as its last act, or just before it selects the printer again with ESC = 1.
static void require_glass_untouched(const struct profile *profile, const uint8_t *job,
				    size_t size) {
	static const uint8_t undo[] = {0x1b, '=', 1};
	struct sim_options options = profile_sim_options(profile);
	struct error error;
	struct sim *sim = alloc_check(sim_create(&options, &(struct sim_hooks){0}, &error));
	struct buffer bytes = {0};
	bytes_add(&bytes, profile->driver->select_printer);
	sim_feed(sim, bytes.data, bytes.length);
	for (size_t at = 0, length; at < size; at += length) {
		bool is_selected = sim_glass(sim)->display_selected;
		length = is_selected ? sizeof(undo) : 1;
		REQUIRE(!is_selected ||
				(length <= size - at && memcmp(job + at, undo, length) == 0),
			"%s is selected in mid-receipt", profile->abilities.name);
		sim_feed(sim, job + at, length);
	}
	bytes.length = 0;
	passthrough_return(profile, job, size, &bytes);
	sim_feed(sim, bytes.data, bytes.length);
	REQUIRE(sim_glass(sim)->display_selected, "%s is left unselected", profile->abilities.name);
	buffer_finish(&bytes);
	sim_destroy(sim);
}

static void guard(const struct profile *profile, const uint8_t *data, size_t size) {
	uint8_t *job = alloc_copy(data, size);
	struct warnings warnings = {0};
	struct error error;
	if (passthrough_guard(profile, job, size, &warnings, &error)) {
		REQUIRE((memcmp(job, data, size) != 0) == (warnings.count > 0),
			"the warnings do not match the changes");
		require_only_dots_differ(data, job, size);
		require_glass_untouched(profile, job, size);
	} else {
		REQUIRE(holds_select_code(profile->driver, data, size), "refused for nothing: %s",
			error.message);
	}
	warnings_finish(&warnings);
	free(job);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	require_sound_split(data, size, 1);
	require_sound_split(data, size, size);
	for (size_t part = 1; part <= 4; part++) {
		require_sound_cut(data, size, size * part / 4);
	}
	for (const struct driver *const *driver = drivers; *driver; driver++) {
		struct profile profile;
		struct error no_printer;
		profile_init(&profile, model_find(*driver, "generic"));
		if (profile_set_printer(&profile, &no_printer)) {
			guard(&profile, data, size);
		}
	}
	return 0;
}
