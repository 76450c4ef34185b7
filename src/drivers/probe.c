#include "drivers/probe.h"

#include <stdio.h>
#include <string.h>

#include "drivers/profile.h"

#define LAST_COLUMN (PROBE_COLUMNS - 1)
#define PROBE_CELLS ((size_t)PROBE_COLUMNS * PROBE_ROWS)

const struct driver *probe_driver_at(size_t index) {
	for (enum harm harm = 0; harm < HARM_COUNT; harm++) {
		for (size_t i = 0; drivers[i]; i++) {
			if (drivers[i]->harm == harm && index-- == 0) {
				return drivers[i];
			}
		}
	}
	return NULL;
}

static struct probe_screen numeric_screen(const char *number) {
	struct probe_screen screen;
	snprintf(screen.rows[0], sizeof(screen.rows[0]), "%*s", PROBE_COLUMNS, "");
	snprintf(screen.rows[1], sizeof(screen.rows[1]), "%*.*s", PROBE_COLUMNS,
		 (int)strspn(number, "0123456789."), number);
	return screen;
}

// The set's name keeps the person from taking what an earlier set left behind for this pattern.
struct probe_screen probe_pattern(const struct driver *driver) {
	if (driver->digits) {
		return numeric_screen("1234.56");
	}
	struct probe_screen screen;
	snprintf(screen.rows[0], sizeof(screen.rows[0]), "1   %-15.15s2", driver->name);
	snprintf(screen.rows[1], sizeof(screen.rows[1]), "3%*s4", PROBE_COLUMNS - 2, "");
	return screen;
}

static void write_rows(struct buffer *out, const struct profile *profile,
		       const struct probe_screen *screen) {
	uint8_t codes[PROBE_ROWS][PROBE_COLUMNS];
	for (unsigned row = 0; row < PROBE_ROWS; row++) {
		memcpy(codes[row], screen->rows[row], PROBE_COLUMNS);
		if (profile->driver->write_row) {
			profile->driver->write_row(out, profile, row, codes[row]);
		}
	}
	if (!profile->driver->write_row) {
		profile->driver->write_screen(out, profile, (const uint8_t *)codes);
	}
}

// Near relatives share their text and some commands, so this draws out of order and uses the
// commands in which they differ. A unit that lacks one puts a character in the wrong place, or
// shows the command's parameter.
static void write_cells(struct buffer *out, const struct profile *profile,
			const struct probe_screen *screen) {
	const struct driver *driver = profile->driver;
	bytes_add(out, driver->clear);
	driver->move_to(out, profile, 0, 0);
	if (driver->moves[MOVE_LAST_CELL].length > 0) {
		bytes_add(out, driver->moves[MOVE_LAST_CELL]);
	} else {
		driver->move_to(out, profile, 1, LAST_COLUMN);
	}
	buffer_add(out, &screen->rows[1][LAST_COLUMN], 1);
	driver->move_to(out, profile, 0, 0);
	buffer_add(out, screen->rows[0], PROBE_COLUMNS);
	driver->move_to(out, profile, 1, 0);
	buffer_add(out, screen->rows[1], 1);
	if (driver->set[SETTING_BRIGHTNESS]) {
		driver->set[SETTING_BRIGHTNESS](out, profile, BRIGHTNESS_MAX);
	}
}

static void draw(struct buffer *out, const struct driver *driver,
		 const struct probe_screen *screen) {
	struct profile profile;
	profile_init(&profile, driver->models);
	if (driver->restate) {
		driver->restate(out, &profile);
	}
	if (driver->move_to) {
		write_cells(out, &profile, screen);
	} else {
		write_rows(out, &profile, screen);
	}
}

void probe_add_pattern(struct buffer *out, const struct driver *driver) {
	struct probe_screen screen = probe_pattern(driver);
	draw(out, driver, &screen);
}

void probe_add_plain_label(struct buffer *out, const char *label) {
	// On a unit that does not wrap, earlier noise may have left the cursor in the last column.
	BUFFER_ADD(out, '\r');
	for (size_t start = out->length; out->length - start < PROBE_CELLS;) {
		buffer_add_format(out, "%s ", label);
	}
}

void probe_add_wrapped_label(struct buffer *out, const char *label) {
	for (size_t i = 0; probe_driver_at(i); i++) {
		const struct driver *driver = probe_driver_at(i);
		struct probe_screen screen = numeric_screen(driver->digits ? label : "");
		if (!driver->digits) {
			memcpy(screen.rows[0], label, MIN(strlen(label), PROBE_COLUMNS));
		}
		if (driver->hides_plain_text) {
			bytes_add(out, driver->reset);
			draw(out, driver, &screen);
		}
	}
}
