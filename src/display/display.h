// One display at run time. Clients change its scene and submit jobs; it keeps the glass true.
#pragma once

#include "display/job.h"
#include "display/settings.h"
#include "planner/planner.h"
#include "port/port.h"

enum display_event_kind {
	DISPLAY_SCREEN, // the frame changed
	DISPLAY_SCENE,	// what clients asked for changed
	DISPLAY_STATE,
	DISPLAY_JOB,   // `job` was queued, began or ended
	DISPLAY_INPUT, // `bytes` came from the device
	DISPLAY_WIRE,  // `bytes` went to it; they are `job`'s, if that is set
	DISPLAY_STOPPED,
};

struct display_event {
	enum display_event_kind kind;
	struct display *display;
	const struct job *job;
	const uint8_t *bytes;
	size_t length;
};

// Callbacks from a display may change scenes and submit jobs, but must not end a job, a waiter or
// a display, nor take another observer off its list.
struct observer {
	LIST_ENTRY(observer) entry;
	void (*notify)(struct observer *observer, const struct display_event *event);
};

LIST_HEAD(observers, observer);

enum wait_outcome { WAIT_SHOWN, WAIT_SUPERSEDED, WAIT_OFFLINE, WAIT_TIMEOUT };

// Embedded in whoever waits for an update to reach the glass.
struct waiter {
	void (*finished)(struct waiter *waiter, enum wait_outcome outcome);
	TAILQ_ENTRY(waiter) entry;
	unsigned parts;
	usec_t deadline;
	uint64_t end; // the port's count of bytes once the update was written, else UINT64_MAX
};

// What an update touches. A later one that touches the same supersedes it. The low bits are rows.
enum screen_part {
	PART_BRIGHTNESS = 1 << ROWS_MAX,
	PART_BLINK = PART_BRIGHTNESS << 1,
	PART_MARKS = PART_BRIGHTNESS << 2,
};

struct display_counters {
	uint64_t updates, frames_drawn, frames_superseded, refreshes, jobs_done, jobs_failed;
	uint64_t legacy_skipped; // unknown sequences in what a legacy till sent for it
};

struct display_status {
	enum port_state state;
	usec_t since;	    // when the port entered that state, on the steady clock
	const char *reason; // what is wrong, or ""; valid until the loop's next turn
	const char *advice; // what to do about it, or NULL
	int modem;	    // a set of modem_line, or -1 if there are none
	usec_t byte_time;
	struct port_counters port;
	struct display_counters counters;
	bool is_settled; // nothing is left to send: no update, no refresh and no job
};

// Copies the settings. The observers hear of every event, and the list outlives the display.
struct display *display_create(const struct display_settings *settings, struct loop *loop,
			       struct observers *observers);
// Fails every job and waiter at once.
void display_abandon(struct display *display);
// Abandons it first.
void display_destroy(struct display *display);
// Copies the settings, which may share memory with the display's own, and keeps the scene. If the
// port or the unit changes, a running job gets 10 s to finish first.
void display_configure(struct display *display, const struct display_settings *settings);
// Cancels the queue, gives a running job 10 s, draws the goodbye screen, closes the port, then
// tells DISPLAY_STOPPED.
void display_stop(struct display *display);

// Records that the unit's commands begin with these two characters now.
void display_set_attention(struct display *display, const char code[2]);

// Call after changing `scene`. `parts`, a set of screen_part and rows, is what was replaced.
void display_touch(struct display *display, unsigned parts);
// Tells DISPLAY_SCENE now, if the scene has changed. Otherwise that is told before it is drawn.
void display_announce_scene(struct display *display);
// The frame as of now.
const struct target *display_target(struct display *display);
// One row of what the glass shows, counting bytes that are about to go.
void display_row(struct display *display, unsigned row, struct cell *cells);
// Whether something keeps the frame from the glass for now.
bool display_is_held_up(const struct display *display);

// Calls `finished` once, within 5 s and never inside this call.
void display_wait(struct display *display, struct waiter *waiter, unsigned parts);
void display_forget_waiter(struct display *display, struct waiter *waiter);

// Whether the queue has room for a job of this many bytes.
bool display_admits(const struct display *display, size_t length, struct error *error);
// Takes the job. Its client is never told inside this call.
void display_submit(struct display *display, struct job *job);
// Fails a job with that code, whether it is queued or running.
void display_fail_job(struct display *display, struct job *job, enum error_code code,
		      const char *why);

const char *display_name(const struct display *display);
const struct display_settings *display_settings(const struct display *display);
const struct profile *display_profile(const struct display *display);
// What clients have asked for. Call display_touch after changing it.
struct scene *display_scene(const struct display *display);
struct display_status display_get_status(const struct display *display);
// Reads the modem lines, so that the status is up to date while nothing is being sent.
void display_check_port(struct display *display);
// False from display_stop on.
bool display_is_running(const struct display *display);
// Whether DISPLAY_STOPPED has been told.
bool display_has_stopped(const struct display *display);
// The jobs in their order: pass NULL for the first. Returns NULL after the last.
struct job *display_next_job(const struct display *display, const struct job *job);
// The character that the unit now shows for `code`, or U+FFFD if that is not known.
uint32_t display_character(const struct display *display, uint8_t code);

// The client that alone may write, or NULL. The display only keeps the pointer.
const void *display_claimant(const struct display *display);
void display_set_claimant(struct display *display, const void *claimant);
// The macro that was last defined on the unit.
struct buffer *display_macro(struct display *display);
// Counts an unknown sequence that a legacy till sent for this display.
void display_count_skipped(struct display *display);
