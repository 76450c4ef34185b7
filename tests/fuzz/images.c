// The ESC/POS image scanner, and the guard that keeps a receipt from selecting the display.
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "display/settings.h"
#include "drivers/passthrough.h"
#include "escpos/receipt.h"
#include "fuzz/support/fuzz.h"

// A receipt that comes a byte at a time is read as if it had come whole.
static void require_same_in_pieces(const uint8_t *data, size_t size) {
	size_t resumed = 0, whole = 0;
	bool in_image = false;
	for (size_t length = 1; length <= size; length++) {
		in_image = escpos_ends_in_image(data, length, &resumed);
	}
	REQUIRE(in_image == escpos_ends_in_image(data, size, &whole),
		"in pieces it ends %s an image", in_image ? "inside" : "outside");
}

static void require_only_dots_differ(const uint8_t *before, const uint8_t *after, size_t size) {
	struct escpos_item item = {0};
	for (size_t at = 0; at < size; at++) {
		if (item.end == at) {
			item = escpos_item_at(before, size, at);
			REQUIRE(item.end > at, "the scanner is stuck at %zu", at);
		}
		int dots = __builtin_popcount(before[at] ^ after[at]);
		REQUIRE(dots <= (item.is_image && at >= item.dots),
			"%d bits changed at %zu, %s an image", dots, at,
			item.is_image ? "in" : "outside");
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

// The simulator knows the select codes from the manuals, not from the driver.
static void require_glass_untouched(const struct profile *profile, const uint8_t *job,
				    size_t size) {
	struct sim_options options = profile_sim_options(profile);
	struct error error;
	struct sim *sim = alloc_check(sim_create(&options, &(struct sim_hooks){0}, &error));
	struct buffer bytes = {0};
	bytes_add(&bytes, profile->driver->select_printer);
	buffer_add(&bytes, job, size);
	for (size_t at = 0; at < bytes.length; at++) {
		sim_feed(sim, bytes.data + at, 1);
		REQUIRE(at + 1 < bytes.length - size || !sim_glass(sim)->display_selected,
			"%s is selected in mid-receipt", profile->abilities.name);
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
		REQUIRE(!holds_select_code(profile->driver, job, size),
			"a select code got through");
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
	require_same_in_pieces(data, size);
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
