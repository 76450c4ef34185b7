#include "display/pump.h"

#include "drivers/passthrough.h"
#include "escpos/receipt.h"

// A printer that is busy with the end of a job holds DSR low after the display was selected.
#define PRINTER_LAG (250 * MILLISECOND)
#define DSR_POLL (50 * MILLISECOND)
// A job that is all written does not time out, unless its last bytes are stuck on the way.
#define LEAVING_GRACE SECOND

void pump_finish(struct pump *pump) {
	buffer_finish(&pump->step);
}

static struct job *sending_job(const struct pump *pump) {
	struct job *job = queue_running(pump->queue);
	return job && job->state == JOB_SENDING ? job : NULL;
}

void pump_start_over(struct pump *pump, usec_t now) {
	view_start_over(pump->view, now);
	pump->owner = LINE_SCREEN;
}

void pump_end_hold(struct pump *pump) {
	pump->held_until = 0;
}

static void begin_job(struct pump *pump, struct job *job) {
	planner_step_aside(&pump->view->planner, &pump->step);
	if (job->kind == JOB_PRINT) {
		bytes_add(&pump->step, pump->profile->driver->select_printer);
		// Pad the image that the last job left unfinished. Doing it here lets the screen
		// update first. A printer that was reset meanwhile ignores NUL.
		for (size_t i = 0; i < pump->dots_owed; i++) {
			BUFFER_ADD(&pump->step, 0);
		}
	}
	pump->owner = pump->step.length > 0 ? LINE_TO_JOB : LINE_JOB;
	queue_begin(pump->queue, job);
}

// Ends a receipt after the bytes that were sent, and selects the display.
static void leave_printer(struct pump *pump, struct job *job, bool port_lost, usec_t now) {
	struct buffer *step = &pump->step;
	if (job->sent > 0) {
		struct escpos_cut cut = escpos_cut_at(job->data.data, job->data.length, job->sent);
		// A lost port may have lost any number of the bytes that it had taken.
		size_t owed = port_lost ? cut.size : cut.owed;
		pump->dots_owed = owed <= JOB_BYTES_MAX ? owed : 0; // No real image is longer.
		if (!port_lost) {
			buffer_add(step, job->data.data + job->sent, cut.end - job->sent);
			job->sent = cut.end;
		}
	} else if (!port_lost) {
		// The padding that has not been sent waits for the next receipt.
		pump->dots_owed = MIN(pump->dots_owed, step->length);
		step->length -= pump->dots_owed;
	}
	passthrough_return(pump->profile, job->data.data, job->sent, step);
	pump->owner = LINE_TO_DISPLAY;
	view_refresh(pump->view, now);
}

void pump_fail_job(struct pump *pump, struct job *job, enum error_code code, const char *why) {
	if (job->state == JOB_SENDING && job->kind == JOB_PRINT) {
		leave_printer(pump, job, code == ERROR_OFFLINE, clock_steady());
	} else if (job->state != JOB_QUEUED && job->kind != JOB_PRINT) {
		pump_start_over(pump, clock_steady());
	}
	queue_fail(pump->queue, job, code, why);
}

void pump_port_closed(struct pump *pump) {
	struct job *job = queue_running(pump->queue);
	if (job) {
		pump_fail_job(pump, job, ERROR_OFFLINE, "the port was lost");
	}
	pump->step.length = 0;
	pump->step_pause = pump->printer_left_at = 0;
	pump_start_over(pump, clock_steady());
}

static void complete_job(struct pump *pump, struct job *job, usec_t now) {
	pump->quiet_until = MAX(pump->quiet_until, now + job->settle);
	if (job->upsets_unit) {
		// An update that came after the job was submitted goes before the job's effect.
		usec_t hold = job->updates == pump->view->counters.updates ? job->hold : 0;
		pump->held_until = hold == NEVER ? NEVER : now + hold;
		pump->owner = LINE_HELD;
		pump->view->progress = VIEW_DRAWING;
	} else if (job->kind != JOB_PRINT) {
		pump->owner = LINE_SCREEN;
		view_refresh(pump->view, now);
	}
	queue_complete(pump->queue, job);
}

bool pump_receive(struct pump *pump, const uint8_t *bytes, size_t length) {
	struct job *job = queue_running(pump->queue);
	return job && job_take_answer(job, bytes, length, clock_steady());
}

// When the running job's present state ends.
static usec_t state_ends_at(struct pump *pump, const struct job *job, usec_t now) {
	switch (job ? job->state : JOB_QUEUED) {
	case JOB_LEAVING:
		return port_left_at(pump->port, job->end, now);
	case JOB_AWAITING:
		return job_answer_ends_at(job);
	default:
		return NEVER;
	}
}

void pump_end_jobs(struct pump *pump, usec_t now) {
	struct job *job = queue_running(pump->queue);
	if (job && job->state == JOB_LEAVING && state_ends_at(pump, job, now) <= now) {
		job->state = JOB_AWAITING;
		job->answered_at = now;
		job->deadline = NEVER;
	}
	if (job && state_ends_at(pump, job, now) <= now) {
		if (job->answer_length > 0 && job->answer.length == 0) {
			pump_fail_job(pump, job, ERROR_TIMEOUT, "the display did not answer");
		} else {
			complete_job(pump, job, now);
		}
	}
	while ((job = queue_most_urgent(pump->queue)) && job->deadline <= now) {
		pump_fail_job(pump, job, ERROR_TIMEOUT, "the job's time ran out");
	}
}

static bool screen_waits(const struct pump *pump) {
	return pump->owner == LINE_SCREEN && pump->view->progress != VIEW_DONE;
}

// Updates and refreshes go before a job, but not for ever.
static bool has_waited_enough(const struct pump *pump) {
	return pump->view->planner.state == PLANNER_READY &&
	       pump->queue->overtaken_by > view_preempt_limit(pump->view);
}

// Adds the view's next step to `step`, or begins a job. Returns false if there is nothing to add.
static bool choose_next(struct pump *pump) {
	struct job *job = queue_ready(pump->queue);
	if (job && job->kind == JOB_PRINT && !port_may_print(pump->port)) {
		job = NULL;
	}
	uint64_t position = pump->port->counters.bytes + pump->step.length;
	if (screen_waits(pump) && !(job && has_waited_enough(pump)) &&
	    view_step(pump->view, &pump->step, &pump->step_pause, position)) {
		return true;
	}
	if (job) {
		begin_job(pump, job);
	}
	return false;
}

static size_t send_bytes(struct pump *pump, const struct job *job, const uint8_t *bytes,
			 size_t length, usec_t now) {
	size_t taken = port_write(pump->port, bytes, length, now);
	pump->queue->overtaken_by += taken;
	if (taken > 0) {
		pump->wrote(pump, job, bytes, taken);
	}
	return taken;
}

static size_t send_step(struct pump *pump, size_t room, usec_t now) {
	struct buffer *step = &pump->step;
	size_t taken = send_bytes(pump, NULL, step->data, MIN(room, step->length), now);
	buffer_drop(step, taken);
	if (step->length > 0) {
		return taken;
	}
	if (pump->step_pause) {
		pump->quiet_until = pump->port->free_at + pump->step_pause;
		pump->step_pause = 0;
	}
	if (pump->owner == LINE_TO_JOB) {
		pump->owner = LINE_JOB;
	} else if (pump->owner == LINE_TO_DISPLAY) {
		pump->owner = LINE_SCREEN;
		pump->printer_left_at = now;
	}
	return taken;
}

static size_t send_job(struct pump *pump, struct job *job, size_t room, usec_t now) {
	size_t length = MIN(room, job->data.length - job->sent);
	size_t taken = send_bytes(pump, job, job->data.data + job->sent, length, now);
	job->sent += taken;
	if (job->sent == job->data.length) {
		job->state = JOB_LEAVING;
		job->end = pump->port->counters.bytes;
		job->deadline = MAX(job->deadline, now + LEAVING_GRACE);
		if (job->kind == JOB_PRINT) {
			leave_printer(pump, job, false, now);
		}
	}
	return taken;
}

// Sends at most `room` bytes with one write, and returns how many.
static size_t send_some(struct pump *pump, size_t room, usec_t now) {
	if (pump->owner == LINE_SCREEN || pump->owner == LINE_HELD) {
		while (pump->step.length < room && !pump->step_pause && choose_next(pump)) {
		}
	}
	if (pump->step.length > 0) {
		return send_step(pump, room, now);
	}
	struct job *job = sending_job(pump);
	return job ? send_job(pump, job, room, now) : 0;
}

// Whether bytes wait that need nothing but room on the line.
static bool has_bytes(const struct pump *pump) {
	return pump->step.length > 0 || sending_job(pump) || screen_waits(pump);
}

// A display that was busy for over a second has most likely been without power. A printer may well
// be busy for that long.
static void follow_outage(struct pump *pump, usec_t now) {
	usec_t began = port_take_outage(pump->port);
	bool is_selected = pump->owner == LINE_SCREEN || pump->owner == LINE_HELD;
	if (began != NEVER && is_selected && began > pump->printer_left_at + PRINTER_LAG &&
	    !queue_running(pump->queue)) {
		pump_start_over(pump, now);
	}
}

// Returns when the line next has room for what waits.
static usec_t transmit(struct pump *pump, usec_t now) {
	follow_outage(pump, now);
	if ((has_bytes(pump) || queue_ready(pump->queue)) && now >= pump->quiet_until) {
		size_t room = port_room(pump->port, now);
		follow_outage(pump, now);
		for (size_t taken = 1; room > 0 && taken > 0 && now >= pump->quiet_until;
		     room -= taken) {
			taken = send_some(pump, room, now);
		}
	}
	if (!has_bytes(pump) && !queue_ready(pump->queue)) {
		return NEVER;
	}
	if (now < pump->quiet_until) {
		return pump->quiet_until;
	}
	return has_bytes(pump) || port_may_print(pump->port) ? port_retry_at(pump->port, now)
							     : now + DSR_POLL;
}

// Returns when the next refresh, or the end of a job's hold on the glass, is due.
static usec_t advance_screen(struct pump *pump, usec_t now) {
	if (queue_running(pump->queue)) {
		return NEVER;
	}
	if (pump->owner == LINE_HELD) {
		// One raw job may build on what the last one left.
		const struct job *next = queue_ready(pump->queue);
		if (now < pump->held_until && (!next || next->kind == JOB_RAW)) {
			return pump->held_until;
		}
		pump_start_over(pump, now);
	}
	return view_advance_refresh(pump->view, now);
}

usec_t pump_run(struct pump *pump, usec_t now) {
	usec_t next = NEVER;
	if (pump->port->state != PORT_ABSENT) {
		usec_t screen = advance_screen(pump, now);
		usec_t line = transmit(pump, now);
		next = MIN(screen, line);
	}
	usec_t state_end = state_ends_at(pump, queue_running(pump->queue), now);
	const struct job *urgent = queue_most_urgent(pump->queue);
	return MIN(MIN(next, state_end), urgent ? urgent->deadline : NEVER);
}

bool pump_is_held_up(const struct pump *pump) {
	return pump->port->state == PORT_BLOCKED || sending_job(pump);
}

bool pump_is_idle(const struct pump *pump) {
	bool hold_is_over = pump->owner == LINE_HELD && pump->held_until <= clock_steady();
	return !has_bytes(pump) && !hold_is_over && pump->queue->count == 0;
}

usec_t pump_may_close_at(const struct pump *pump) {
	bool in_command = pump->step.length > 0 && pump->port->state == PORT_OPEN;
	if (in_command || (pump->owner != LINE_SCREEN && pump->owner != LINE_HELD)) {
		return NEVER;
	}
	// Closing sooner could drop half of the select code, which the printer would print.
	return pump->printer_left_at + PRINTER_LAG;
}
