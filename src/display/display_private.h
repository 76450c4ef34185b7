// What the parts of a display share: display.c ties them together, view.c has its frame, pump.c its
// turn on the line, queue.c its jobs, waiters.c those who wait for the glass, and life.c new
// settings and the stop.
#pragma once

#include "display/display.h"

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
	bool scene_event_pending; // observers have not heard that the scene changed
	bool touched;		  // the scene changed since the frame was made
	bool drawn;		  // all of the frame has been planned
	bool update_pending;	  // a client's update is among what has not
	bool planner_done;	  // all of the frame has, and of any refresh
	bool screen_untold;	  // observers have not heard that it is on its way
	uint64_t drawn_end;	  // the port's count of bytes after the frame's last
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

void display_notify(struct display *display, struct display_event event);
// Has pump_run called in the loop's next turn, so that a burst of requests costs one frame.
void display_wake(struct display *display);
// Set up the planner and the port from `settings`, and end them.
void display_attach(struct display *display);
void display_detach(struct display *display);

void display_drop_next_settings(struct display *display);
// Moves a stop or a change of settings on. Returns when it next has to, or NEVER.
usec_t display_advance_life(struct display *display, usec_t now);

// Makes the frame anew if the scene changed or its time has come.
void view_update(struct display *display, struct moment now);
// When that is next, or NEVER.
usec_t view_next(const struct display *display);
// Tells the observers of a frame that they have not heard of, or only while it was held up.
void view_tell(struct display *display);

void pump_run(void *context);
// The unit's state is unknown.
void pump_start_over(struct display *display, usec_t now);
void pump_heal(struct display *display, usec_t now);
void pump_schedule_heal(struct display *display, usec_t now);
// What a job left on the glass gives way in the next turn.
void pump_end_hold(struct display *display);

// The job that has the line, or whose bytes are still leaving it. NULL if there is none.
struct job *queue_running(const struct display *display);
// That job, while it has bytes left to write.
struct job *queue_sending(const struct display *display);
// The first job, if it may begin now.
struct job *queue_ready(const struct display *display);
void queue_begin(struct display *display, struct job *job);
// Call when the last byte of the running job has been written.
void queue_written(struct display *display, struct job *job, usec_t now);
void queue_receive(struct display *display, const uint8_t *bytes, size_t length);
// Ends the jobs whose time has come.
void queue_advance(struct display *display, usec_t now);
// When that is next, or NEVER.
usec_t queue_next(struct display *display, usec_t now);
// Fails every job that has not begun.
void queue_cancel_waiting(struct display *display, const char *why);

// Ends those that wait for any of `parts` and have not been written yet.
void waiters_supersede(struct display *display, unsigned parts);
void waiters_fail(struct display *display);
// Ends those whose time has come. Returns when the next one's does, or NEVER.
usec_t waiters_advance(struct display *display, usec_t now);
