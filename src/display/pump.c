#include "display/pump.h"

#include "drivers/passthrough.h"

// A printer that is busy with the end of a job holds DSR low after the display was selected.
#define PRINTER_LAG (250 * MILLISECOND)
#define DSR_POLL (50 * MILLISECOND)
// A job that is all written does not time out, unless its last bytes are stuck on the way.
#define LEAVING_GRACE SECOND
// However many updates come, the printer gets at least this many bytes between two of them.
#define TURN_MIN 16
// One write has at most this much padding, so that an update need not wait long.
#define PADDING_RUN 16

void pump_finish(struct pump *pump) {
	buffer_finish(&pump->step);
}

static struct job *sending_job(const struct pump *pump) {
	struct job *job = queue_running(pump->queue);
	return job && job->state == JOB_SENDING ? job : NULL;
}

static bool display_is_selected(const struct pump *pump) {
	return pump->owner == LINE_SCREEN || pump->owner == LINE_HELD;
}

void pump_start_over(struct pump *pump, usec_t now) {
	view_start_over(pump->view, now);
	pump->owner = LINE_SCREEN;
}

void pump_end_hold(struct pump *pump) {
	pump->held_until = 0;
}

void pump_drop_padding(struct pump *pump) {
	pump->padding.owed = 0;
}

bool pump_is_padding(const struct pump *pump) {
	return pump->padding.owed > 0 && pump->port->state != PORT_ABSENT &&
	       port_may_print(pump->port) && !pump->queue->is_paused;
}

static void select_printer(struct pump *pump) {
	struct bytes code = pump->profile->driver->select_printer;
	planner_step_aside(&pump->view->planner, &pump->step);
	bytes_add(&pump->step, code);
	pump->padding.select_bytes += code.length;
	pump->owner = LINE_TO_JOB;
	// The printer keeps a third of the line in a flood of updates.
	pump->turn_left = MAX(TURN_MIN, (size_t)MIN(pump->queue->overtaken_by / 2, JOB_BYTES_MAX));
}

// `sent` bytes of `data` were the last that went to the printer.
static void select_display(struct pump *pump, const uint8_t *data, size_t sent) {
	size_t before = pump->step.length;
	passthrough_return(pump->profile, data, sent, &pump->step);
	pump->padding.select_bytes += pump->step.length - before;
	pump->queue->overtaken_by = 0;
	pump->owner = LINE_TO_DISPLAY;
}

static void begin_job(struct pump *pump, struct job *job) {
	if (job->kind == JOB_PRINT) {
		select_printer(pump);
		pump->turn_left = 0;
	} else {
		planner_step_aside(&pump->view->planner, &pump->step);
		pump->owner = pump->step.length > 0 ? LINE_TO_JOB : LINE_JOB;
	}
	queue_begin(pump->queue, job);
}

// Ends a receipt after the bytes that were sent, and selects the display.
static void end_receipt(struct pump *pump, struct job *job, bool port_lost, usec_t now) {
	struct escpos_cut cut = escpos_cut_at(job->scanner, job->data.data, job->size, job->sent);
	if (port_lost) {
		padding_begin_after_loss(&pump->padding, cut);
	} else {
		buffer_add(&pump->step, job->data.data + job->sent, cut.end - job->sent);
		job->sent = cut.end;
		padding_begin(&pump->padding, cut, &pump->step);
	}
	if (pump->owner == LINE_TO_JOB || pump->owner == LINE_JOB) {
		select_display(pump, job->data.data, job->sent);
	}
	if (job->is_poll) {
		view_resume(pump->view);
	} else {
		view_refresh(pump->view, now);
	}
}

void pump_fail_job(struct pump *pump, struct job *job, enum error_code code, const char *why) {
	if (job->kind == JOB_PRINT && job->state == JOB_AWAITING) {
		queue_complete(pump->queue, job); // The printer has all of it.
		return;
	}
	if (job->kind == JOB_PRINT && job->state == JOB_SENDING) {
		end_receipt(pump, job, code == ERROR_OFFLINE, clock_steady());
	} else if (job->kind != JOB_PRINT && job->state != JOB_QUEUED) {
		pump_start_over(pump, clock_steady());
	}
	queue_fail(pump->queue, job, code, why);
}

void pump_port_closed(struct pump *pump) {
	struct job *job = queue_running(pump->queue);
	if (job) {
		pump_fail_job(pump, job, ERROR_OFFLINE, "the port was lost");
	}
	padding_start_over(&pump->padding);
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
		if (job->kind == JOB_DEVICE && job->answer_length > 0 && job->answer.length == 0) {
			pump_fail_job(pump, job, ERROR_TIMEOUT, "the display did not answer");
		} else {
			complete_job(pump, job, now);
		}
	}
	for (struct expiry expiry; (expiry = queue_next_expiry(pump->queue)).at <= now;) {
		pump_fail_job(pump, expiry.job, ERROR_TIMEOUT, expiry.why);
	}
}

static bool screen_waits(const struct pump *pump) {
	return pump->owner == LINE_SCREEN && pump->view->progress != VIEW_DONE;
}

// The job that could have the line now: one that gave way to an update, or the next in the queue.
static struct job *waiting_job(const struct pump *pump) {
	struct job *job = sending_job(pump);
	if (job) {
		return job;
	}
	job = queue_ready(pump->queue);
	bool must_wait = job && job->kind == JOB_PRINT &&
			 (!port_may_print(pump->port) || pump->padding.owed > 0);
	return must_wait ? NULL : job;
}

// Whether the view draws before `job`, or before the padding if that is NULL. Updates go first,
// though not for ever. A refresh does not hold up a poll or a receipt that has begun.
static bool screen_goes_first(const struct pump *pump, const struct job *job) {
	const struct view *view = pump->view;
	bool is_urgent = !job || job->is_poll || job->state == JOB_SENDING ||
			 queue_continues_receipt(pump->queue, job);
	return view->planner.state != PLANNER_READY ||
	       (pump->queue->overtaken_by <= view_preempt_limit(view) &&
		(view->progress == VIEW_DRAWING || !is_urgent));
}

static bool wants_padding(const struct pump *pump) {
	return pump->owner == LINE_SCREEN && pump_is_padding(pump) && !queue_running(pump->queue);
}

// With the display plugged into the printer, the printer is the one that is left selected.
static bool wants_printer_at_rest(const struct pump *pump) {
	return pump->owner == LINE_SCREEN && pump->profile->printer_is_first;
}

// Adds the view's next step to `step`, and returns true, or else passes the line on.
static bool choose_next(struct pump *pump) {
	struct job *job = waiting_job(pump);
	bool is_contested = job || wants_padding(pump);
	uint64_t position = pump->port->counters.bytes + pump->step.length;
	if (screen_waits(pump) && (!is_contested || screen_goes_first(pump, job)) &&
	    view_step(pump->view, &pump->step, &pump->step_pause, position)) {
		return true;
	}
	if (job && job->state == JOB_QUEUED) {
		begin_job(pump, job);
	} else if (is_contested || wants_printer_at_rest(pump)) {
		select_printer(pump);
	}
	return false;
}

// In LINE_PRINTER, whether the line goes back to the display now.
static bool leaves_printer(const struct pump *pump) {
	if (pump_is_padding(pump)) {
		bool is_wanted = pump->view->progress == VIEW_DRAWING || waiting_job(pump);
		return is_wanted && pump->turn_left == 0 &&
		       padding_may_interrupt(&pump->padding, pump->profile->driver);
	}
	return !pump->profile->printer_is_first || pump->view->progress != VIEW_DONE ||
	       waiting_job(pump);
}

static bool update_waits(const struct pump *pump, const struct job *job) {
	return pump->interleaves && job->kind == JOB_PRINT && pump->view->has_news;
}

// Whether the display can be selected after `sent` bytes of a receipt, which `scanner` has
// followed.
static bool may_interrupt_receipt(const struct pump *pump, const struct job *job,
				  const struct escpos_scanner *scanner, size_t sent) {
	return sent - job->sent >= pump->turn_left && escpos_at_boundary(scanner) &&
	       !passthrough_is_half_way(pump->profile, job->data.data, sent);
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
	size_t length =
		pump->profile->driver->needs_whole_steps ? step->length : MIN(room, step->length);
	size_t taken = send_bytes(pump, NULL, step->data, length, now);
	buffer_drop(step, taken);
	if (step->length > 0) {
		return taken;
	}
	if (pump->step_pause) {
		pump->quiet_until = pump->port->free_at + pump->step_pause;
		pump->step_pause = 0;
	}
	if (pump->owner == LINE_TO_JOB) {
		pump->owner = sending_job(pump) ? LINE_JOB : LINE_PRINTER;
	} else if (pump->owner == LINE_TO_DISPLAY) {
		pump->owner = LINE_SCREEN;
		pump->printer_left_at = now;
	}
	return taken;
}

static size_t send_padding(struct pump *pump, size_t room, usec_t now) {
	static const uint8_t blank[PADDING_RUN];
	size_t length = MIN(MIN(room, sizeof(blank)), pump->padding.owed);
	size_t taken = send_bytes(pump, NULL, blank, length, now);
	pump->padding.owed -= taken;
	pump->turn_left -= MIN(pump->turn_left, taken);
	return taken;
}

// How many of a job's bytes go out next. An update that waits ends them at the first boundary.
static size_t measure_run(const struct pump *pump, const struct job *job, size_t room) {
	size_t most = MIN(room, job->size - job->sent), length = 0;
	if (!update_waits(pump, job)) {
		return most;
	}
	struct escpos_scanner scanner = job->scanner;
	while (length < most && !may_interrupt_receipt(pump, job, &scanner, job->sent + length)) {
		escpos_scan(&scanner, job->data.data[job->sent + length++]);
	}
	return length;
}

static size_t send_job(struct pump *pump, struct job *job, size_t room, usec_t now) {
	const uint8_t *bytes = job->data.data + job->sent;
	size_t taken = send_bytes(pump, job, bytes, measure_run(pump, job, room), now);
	for (size_t i = 0; i < taken; i++) {
		escpos_scan(&job->scanner, bytes[i]);
	}
	pump->turn_left -= MIN(pump->turn_left, taken);
	job->sent += taken;
	if (job->sent == job->size) {
		job->state = JOB_LEAVING;
		job->end = pump->port->counters.bytes;
		job->deadline = MAX(job->deadline, now + LEAVING_GRACE);
		if (job->kind == JOB_PRINT) {
			end_receipt(pump, job, false, now);
		}
	}
	return taken;
}

// Lets the line change hands, and fills `step` with up to about `room` bytes of the view's.
static void arbitrate(struct pump *pump, size_t room) {
	const struct job *job = sending_job(pump);
	switch (pump->owner) {
	case LINE_SCREEN:
	case LINE_HELD:
		while (pump->step.length < room && !pump->step_pause && choose_next(pump)) {
		}
		break;
	case LINE_JOB:
		if (job && measure_run(pump, job, 1) == 0) {
			select_display(pump, job->data.data, job->sent);
		}
		break;
	case LINE_PRINTER:
		if (leaves_printer(pump)) {
			select_display(pump, NULL, 0);
			view_resume(pump->view);
		}
		break;
	default:
		break; // The change of hands is in `step`.
	}
}

// Makes one write of at most about `room` bytes, and returns how many were taken.
static size_t send_some(struct pump *pump, size_t room, usec_t now) {
	arbitrate(pump, room);
	struct job *job = sending_job(pump);
	if (pump->step.length > 0) {
		return send_step(pump, room, now);
	}
	if (pump->owner == LINE_PRINTER && pump_is_padding(pump)) {
		return send_padding(pump, room, now);
	}
	return job ? send_job(pump, job, room, now) : 0;
}

// Whether bytes wait that need nothing but room on the line.
static bool has_bytes(const struct pump *pump) {
	if (pump->owner == LINE_PRINTER) {
		return pump_is_padding(pump) || leaves_printer(pump);
	}
	return pump->step.length > 0 || sending_job(pump) || screen_waits(pump) ||
	       wants_padding(pump) || wants_printer_at_rest(pump);
}

// A display that was busy for over a second has most likely been without power. A printer may well
// be busy for that long.
static void follow_outage(struct pump *pump, usec_t now) {
	usec_t began = port_take_outage(pump->port);
	if (began != NEVER && display_is_selected(pump) &&
	    began > pump->printer_left_at + PRINTER_LAG && !queue_running(pump->queue)) {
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
		     room -= MIN(room, taken)) {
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
	usec_t expiry = queue_next_expiry(pump->queue).at;
	return MIN(MIN(next, state_end), expiry);
}

bool pump_is_held_up(const struct pump *pump) {
	return pump->port->state == PORT_BLOCKED ||
	       (sending_job(pump) && pump->owner != LINE_SCREEN);
}

bool pump_is_at_rest(const struct pump *pump) {
	return pump->step.length == 0 &&
	       (pump->profile->printer_is_first ? pump->owner == LINE_PRINTER
						: display_is_selected(pump));
}

bool pump_is_idle(const struct pump *pump) {
	bool hold_is_over = pump->owner == LINE_HELD && pump->held_until <= clock_steady();
	return !has_bytes(pump) && !hold_is_over && pump->queue->count == 0;
}

usec_t pump_may_close_at(const struct pump *pump) {
	// On a blocked line, half a command waits for the port to open again.
	bool is_stuck = pump->port->state != PORT_OPEN && display_is_selected(pump);
	if (!pump_is_at_rest(pump) && !is_stuck) {
		return NEVER;
	}
	// Closing sooner could drop half of the select code, which the printer would print.
	return pump->printer_left_at + PRINTER_LAG;
}
