// One display at run time. Clients change its scene and submit jobs, and it keeps the glass right.
// Inside, a pump shares the port between a view and a job queue.
#pragma once

#include "display/job.h"
#include "display/settings.h"
#include "display/waiters.h"
#include "planner/shadow.h"

enum display_event_kind {
	DISPLAY_SCREEN, // The frame has changed.
	DISPLAY_SCENE,	// What clients asked for has changed.
	DISPLAY_STATE,	// The port has opened, closed, or been blocked.
	DISPLAY_JOB,	// `job` was queued, began or ended.
	DISPLAY_INPUT,	// `bytes` came from the unit.
	DISPLAY_WIRE,	// `bytes` went to the unit. They belong to `job`, if that is set.
	DISPLAY_STOPPED,
};

struct display_event {
	enum display_event_kind kind;
	struct display *display;
	const struct job *job;
	const uint8_t *bytes;
	size_t length;
};

// A callback from a display may change scenes and submit jobs. It must not end a job, a wait or a
// display, nor take another observer off the list.
struct observer {
	LIST_ENTRY(observer) entry;
	void (*notify)(struct observer *observer, const struct display_event *event);
};

LIST_HEAD(observers, observer);

// The parts that an update can replace. The bits below these stand for rows.
enum screen_part {
	PART_BRIGHTNESS = 1 << ROWS_MAX,
	PART_BLINK = PART_BRIGHTNESS << 1,
	PART_MARKS = PART_BRIGHTNESS << 2,
};

struct display_counters {
	uint64_t updates, frames_drawn, frames_superseded, refreshes, jobs_done, jobs_failed;
	uint64_t legacy_skipped; // Unknown sequences in what legacy tills sent for this display.
};

struct display_status {
	enum port_state state;
	bool is_offline; // It is absent, and not just for the moment that opening the port takes.
	usec_t since;	 // When the port entered that state, on the steady clock.
	const char *reason; // What is wrong, or "". It is valid until the loop's next turn.
	const char *advice; // What to do about it, or NULL.
	int modem;	    // A set of modem_line, or -1 if there are none.
	usec_t byte_time;
	struct port_counters port;
	struct display_counters counters;
	size_t padding;	       // The blank dots that an image still needs because it was cut.
	uint64_t open_receipt; // The first job of a receipt whose sender keeps the printer, or 0.
	bool is_settled;       // No update, refresh or job is left to send.
};

// Copies the settings. The observers hear of every event, and their list must outlive the display.
struct display *display_create(const struct display_settings *settings, struct loop *loop,
			       struct observers *observers);
// Fails every job and wait at once.
void display_abandon(struct display *display);
void display_destroy(struct display *display);
// Copies the settings, which may share memory with the display's own, and keeps the scene. If the
// port or the unit changes, a running job first gets 10 s to end.
void display_configure(struct display *display, const struct display_settings *settings);
// Gives a running job and the rest of its receipt 10 s, and cancels the other jobs. It then draws
// the goodbye screen, closes the port, and sends DISPLAY_STOPPED.
void display_stop(struct display *display);
// False from display_stop on.
bool display_is_running(const struct display *display);
bool display_has_stopped(const struct display *display);

const char *display_name(const struct display *display);
const struct display_settings *display_settings(const struct display *display);
const struct profile *display_profile(const struct display *display);
struct display_status display_get_status(const struct display *display);
// Reads the modem lines, so that the status is up to date even while nothing is being sent.
void display_check_port(struct display *display);

// What clients have asked for. Call display_touch after changing it.
struct scene *display_scene(const struct display *display);
// Has the scene drawn. `parts`, a set of screen_part and rows, is what the update replaced.
void display_touch(struct display *display, unsigned parts);
// Sends DISPLAY_SCENE now if the scene has changed. Otherwise it is sent before the drawing begins.
void display_announce_scene(struct display *display);
// The frame as of now.
const struct target *display_target(struct display *display);
// Whether a busy unit or a job keeps the frame from the glass for now.
bool display_is_held_up(const struct display *display);
// Copies one row of the frame or, while that is held up, of what has reached the glass.
void display_row(struct display *display, unsigned row, struct cell *cells);
// The character that the unit now shows for `code`, or U+FFFD if that is not known.
uint32_t display_character(const struct display *display, uint8_t code);

// Calls the waiter once, within 5 s and never inside this call.
void display_wait(struct display *display, struct waiter *waiter, unsigned parts);
void display_forget_waiter(struct display *display, struct waiter *waiter);

// Whether the queue has room for the job.
bool display_admits(const struct display *display, const struct job *job, struct error *error);
// Takes the job. Its clients are never called inside this call.
void display_submit(struct display *display, struct job *job);
// Records that no more parts of this receipt will come, which frees the printer for others.
void display_close_receipt(struct display *display, uint64_t receipt);
// The job with that key, if it is in the queue or has ended within the last ten minutes.
struct job *display_find_key(struct display *display, const char *key);
// Fails a job with that code, whether it is queued or running.
void display_fail_job(struct display *display, struct job *job, enum error_code code,
		      const char *why);
// Walks the jobs in their order. Pass NULL for the first; NULL follows the last.
struct job *display_next_job(const struct display *display, const struct job *job);

// The client that alone may write, or NULL. The display only keeps the pointer.
const void *display_claimant(const struct display *display);
void display_set_claimant(struct display *display, const void *claimant);
// Records that the unit's commands now begin with these two characters.
void display_set_attention(struct display *display, const char code[2]);
// The macro that was last defined on the unit.
struct buffer *display_macro(struct display *display);
// Counts an unknown sequence that a legacy till sent for this display.
void display_count_skipped(struct display *display);
