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

struct display {
	struct display_settings settings;
	struct display_settings *next_settings; // they wait for the running job to end
	struct sim_options unit;
	struct loop *loop;
	struct observers *observers;
	struct display_counters counters;
	const void *claimant; // who alone may write, or NULL
	struct buffer macro;  // as last defined on the unit

	struct scene scene;
	struct planner planner;
	struct port port;
	struct timer timer;

	// The frame
	bool touched;	     // the scene changed since the frame was made
	bool drawn;	     // all of the frame has been planned
	bool update_pending; // a client's update is among what has not
	bool planner_done;   // all of the frame has, and of any refresh
	bool screen_untold;  // observers have not heard that it is on its way
	uint64_t drawn_end;  // the port's count of bytes after the frame's last
	usec_t next_frame, next_layer, next_heal, hurry_at;
	TAILQ_HEAD(, waiter) waiters;

	// The line
	struct buffer step; // what is left of a command that was begun
	usec_t step_pause, quiet_until;
	usec_t held_until;    // while a job's effect stays on the glass, else 0
	usec_t printer_until; // until when the printer was selected

	// The jobs. Only the first can be running.
	TAILQ_HEAD(, job) jobs;
	size_t queued_jobs, queued_bytes;
	size_t dots_owed;		// what the printer still expects of an image that was cut
	uint64_t first_job_waits_since; // a count of the port's bytes
	usec_t grace_until;		// for the running job, at a stop or a change of settings

	enum { DISPLAY_RUNNING, DISPLAY_FINISHING, DISPLAY_PARTING, DISPLAY_ENDED } life;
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
