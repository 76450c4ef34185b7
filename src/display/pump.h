// The pump shares one port between a view and a job queue. It decides whose bytes go next, and
// selects the printer or the display for them.
#pragma once

#include "display/padding.h"
#include "display/queue.h"
#include "display/view.h"

enum line_owner {
	LINE_SCREEN,  // The display is selected, and the view draws.
	LINE_TO_JOB,  // The unit is being made ready for a job, or the printer is being selected.
	LINE_JOB,     // A job is being sent, or the unit is still working on one.
	LINE_PRINTER, // The printer is selected without a job: to pad an image, or to rest.
	LINE_TO_DISPLAY, // The display is being selected again.
	LINE_HELD,	 // What a job put on the glass stays there until `held_until`.
};

struct pump {
	struct port *port;
	struct view *view;
	struct queue *queue;
	const struct profile *profile;
	// Called for bytes that the port has taken. `job` is NULL for those that belong to no job.
	void (*wrote)(struct pump *pump, const struct job *job, const uint8_t *bytes,
		      size_t length);
	bool interleaves; // An update may go out between two commands of a receipt.

	enum line_owner owner;
	struct buffer step; // Bytes that must go out before anything else is decided.
	usec_t step_pause;  // How long the line must rest after them.
	usec_t quiet_until;
	usec_t held_until;
	usec_t printer_left_at; // When the display was last selected after a receipt.

	size_t turn_left; // The printer gets this many bytes before it gives way.
	struct padding padding;
};

// The owner sets the members up to `interleaves`, and zeroes the rest.
void pump_finish(struct pump *pump);

// Ends the jobs whose time has come.
void pump_end_jobs(struct pump *pump, usec_t now);
// Writes what the line has room for. Returns when to call both again, or NEVER.
usec_t pump_run(struct pump *pump, usec_t now);
// Takes bytes from the unit, which may be the running job's answer. Returns whether they were.
bool pump_receive(struct pump *pump, const uint8_t *bytes, size_t length);

// Fails a job, whether it is queued or running.
void pump_fail_job(struct pump *pump, struct job *job, enum error_code code, const char *why);
// Fails the running job and forgets what was half sent.
void pump_port_closed(struct pump *pump);
// Gives the line to the view, which begins with a reset.
void pump_start_over(struct pump *pump, usec_t now);
// Gives up padding an image that was cut.
void pump_drop_padding(struct pump *pump);
// What a job left on the glass gives way to the view.
void pump_end_hold(struct pump *pump);

// Whether a busy unit or a job keeps the frame from the glass for now.
bool pump_is_held_up(const struct pump *pump);
// Whether an image that was cut is being padded, or is about to be.
bool pump_is_padding(const struct pump *pump);
// Whether the device is selected that stays so between updates, and no command is half sent.
bool pump_is_at_rest(const struct pump *pump);
// Whether nothing is left to send.
bool pump_is_idle(const struct pump *pump);
// When the port can be closed without cutting a command in two, or NEVER if that is not known yet.
usec_t pump_may_close_at(const struct pump *pump);
