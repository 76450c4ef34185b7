#include "planner/native.h"

#include <stdio.h>
#include <string.h>

#define MINUTE_UNKNOWN UINT32_MAX

static void forget_row(struct shadow *shadow, unsigned row) {
	unsigned columns = shadow->profile->abilities.columns;
	shadow_fill(shadow, row * columns, columns, LOOK_UNKNOWN);
}

static void send_stop(struct shadow *shadow, struct buffer *out) {
	const struct driver *driver = shadow->profile->driver;
	if (driver->native_end == NATIVE_ENDS_ON_ANY_BYTE) {
		// The manuals disagree on which row the stop command clears.
		shadow_fill(shadow, 0, profile_cells(shadow->profile), LOOK_UNKNOWN);
	}
	shadow->cursor = shadow->routes.unknown;
	bytes_add(out, driver->stop_native);
}

bool native_stop(struct shadow *shadow, bool bytes_follow, struct buffer *out) {
	const struct driver *driver = shadow->profile->driver;
	const struct frame *frame = &shadow->target.frame;
	bool stop_all = bytes_follow && driver->native_end == NATIVE_ENDS_ON_ANY_BYTE;
	bool marquee = shadow->marquee.on &&
		       (stop_all || !marquee_equal(&shadow->marquee, &frame->marquee));
	bool clock = shadow->clock.on && (stop_all || !frame->clock.on);
	if (!marquee && !clock) {
		return false;
	}
	if (marquee) {
		forget_row(shadow, shadow->marquee.row);
		shadow->marquee = (struct marquee){0};
	}
	if (clock) {
		forget_row(shadow, frame->rows - 1);
		shadow->clock = (struct native_clock){0};
	}
	send_stop(shadow, out);
	shadow->stop_doubted = driver->deaf_until_stopped;
	return driver->stop_native.length > 0;
}

// The repeated stop blanks a row for a moment, which is better than a glass that stays frozen.
void native_restate_stop(struct shadow *shadow, struct buffer *out) {
	if (shadow->stop_doubted && !shadow->target.frame.marquee.on) {
		send_stop(shadow, out);
		shadow->stop_doubted = false;
	}
}

// The clock is set anew every minute, which keeps it on the system's time.
static bool start_clock(struct shadow *shadow, struct buffer *out) {
	struct native_clock want = shadow->target.frame.clock, have = shadow->clock;
	if (!want.on || (have.on && have.hour == want.hour && have.minute == want.minute)) {
		return false;
	}
	shadow->profile->driver->start_clock(out, shadow->profile, want.hour, want.minute);
	shadow->clock = want;
	return true;
}

bool native_start_early(struct shadow *shadow, struct buffer *out) {
	if (shadow->profile->driver->native_end != NATIVE_ENDS_ON_CURSOR ||
	    !start_clock(shadow, out)) {
		return false;
	}
	shadow_fill(shadow, 0, profile_cells(shadow->profile), LOOK_BLANK);
	shadow->cursor = shadow->routes.unknown;
	return true;
}

static bool start_marquee(struct shadow *shadow, struct buffer *out) {
	const struct marquee *want = &shadow->target.frame.marquee;
	if (!want->on || (shadow->marquee.on && !shadow->marquee_doubted)) {
		return false;
	}
	uint8_t codes[MARQUEE_MAX];
	for (size_t i = 0; i < want->length; i++) {
		struct cell cell = {want->chars[i], 0};
		codes[i] = shadow_code(shadow, look_of_cell(cell, &shadow->target.palette));
	}
	shadow->profile->driver->start_marquee(out, shadow->profile, want, codes);
	shadow->marquee = *want;
	shadow->marquee_doubted = false;
	return true;
}

bool native_start(struct shadow *shadow, struct buffer *out) {
	return start_marquee(shadow, out) || start_clock(shadow, out);
}

// A scroll that plays once is not restarted. Nor is Epson's clock: setting it zeroes its seconds,
// so it waits for the next full minute.
void native_doubt(struct shadow *shadow) {
	shadow->marquee_doubted = !shadow->marquee.once;
	if (shadow->profile->driver->native_end != NATIVE_ENDS_ON_CURSOR) {
		shadow->clock.minute = MINUTE_UNKNOWN;
	}
}

bool native_protects(const struct shadow *shadow, unsigned cell) {
	unsigned columns = shadow->profile->abilities.columns;
	if (shadow->marquee.on && cell / columns == shadow->marquee.row) {
		return true;
	}
	// Writing the top row's last cell would also take the cursor into the clock's row.
	return shadow->clock.on && shadow->profile->driver->native_end == NATIVE_ENDS_ON_CURSOR &&
	       cell >= columns - 1;
}

// Writing the row ends the clock, so the row carries the time until the clock starts again.
void native_keep_clock(struct shadow *shadow, uint8_t *codes) {
	struct native_clock clock = shadow->target.frame.clock;
	if (clock.on) {
		char time[sizeof("hh:mm")];
		snprintf(time, sizeof(time), "%02u:%02u", clock.hour % 24, clock.minute % 60);
		memcpy(codes + shadow->profile->abilities.columns - strlen(time), time,
		       sizeof(time) - 1);
		shadow->clock = (struct native_clock){.on = true, .minute = MINUTE_UNKNOWN};
	}
}
