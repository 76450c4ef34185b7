#include "api/counters.h"

// clang-format off
const struct counter_names counter_names[COUNTER_COUNT] = {
	{"bytes", "poled_sent_bytes_total", "Bytes written to the port."},
	{"bytes_received", "poled_received_bytes_total", "Bytes read from the port."},
	{"reconnects", "poled_reconnects_total", "Times that the port was opened again."},
	{"blocked_seconds", "poled_blocked_seconds_total", "Time that flow control held the line."},
	{"updates", "poled_updates_total", "Changes that clients asked for."},
	{"frames_drawn", "poled_frames_drawn_total", "Frames that were sent whole."},
	{"frames_superseded", "poled_frames_superseded_total",
	 "Frames that a newer one replaced before they were sent whole."},
	{"refreshes", "poled_refreshes_total", "Times that the whole screen was sent again."},
	{"jobs_done", "poled_jobs_done_total", "Jobs that left the port whole."},
	{"jobs_failed", "poled_jobs_failed_total", "Jobs that were cut, cancelled or timed out."},
	{"legacy_skipped", "poled_legacy_skipped_total", "Unknown sequences in legacy input."},
};
// clang-format on

uint64_t counter_value(const struct display *display, enum counter counter) {
	struct display_status status = display_get_status(display);
	usec_t still_blocked = status.state == PORT_BLOCKED ? clock_steady() - status.since : 0;
	const uint64_t values[COUNTER_COUNT] = {
		[COUNTER_BYTES] = status.port.bytes,
		[COUNTER_BYTES_RECEIVED] = status.port.bytes_received,
		[COUNTER_RECONNECTS] = MAX(status.port.opens, 1) - 1,
		[COUNTER_BLOCKED] = (uint64_t)(status.port.blocked + still_blocked),
		[COUNTER_UPDATES] = status.counters.updates,
		[COUNTER_FRAMES_DRAWN] = status.counters.frames_drawn,
		[COUNTER_FRAMES_SUPERSEDED] = status.counters.frames_superseded,
		[COUNTER_REFRESHES] = status.counters.refreshes,
		[COUNTER_JOBS_DONE] = status.counters.jobs_done,
		[COUNTER_JOBS_FAILED] = status.counters.jobs_failed,
		[COUNTER_LEGACY_SKIPPED] = status.counters.legacy_skipped,
	};
	return values[counter];
}
