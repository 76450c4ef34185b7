// A display's turn: bring the frame up to date, then give the line whatever it has room for.
#include "display/display_private.h"

// Updates go before a job or a refresh, but only for so many bytes a cell: enough for a whole
// screen and a refresh.
#define PATIENCE_A_CELL 6
// A refresh can wait this long even on a fast line.
#define HEAL_PATIENCE SECOND
// A printer that is busy with the end of a job holds DSR low after the display was selected.
#define PRINTER_LAG (250 * MILLISECOND)
#define DSR_POLL (50 * MILLISECOND)

static unsigned patience(const struct display *display) {
	return PATIENCE_A_CELL * profile_cells(&display->settings.profile);
}

void pump_schedule_heal(struct display *display, usec_t now) {
	display->next_heal = display->settings.refresh ? now + display->settings.refresh : NEVER;
}

void pump_start_over(struct display *display, usec_t now) {
	planner_start_over(&display->planner);
	display->drawn = display->planner_done = false;
	display->held_until = 0;
	display->hurry_at = NEVER;
	pump_schedule_heal(display, now);
	// If the unit has just been given power, it misses all this.
	usec_t deaf = display->settings.profile.model->power_on_ms * MILLISECOND;
	if (deaf > 0 && display->settings.refresh) {
		display->next_heal = MIN(display->next_heal, now + deaf);
	}
}

void pump_heal(struct display *display, usec_t now) {
	planner_refresh(&display->planner);
	display->planner_done = false;
	display->hurry_at = now + MAX(HEAL_PATIENCE, patience(display) * display->port.byte_time);
	pump_schedule_heal(display, now);
}

void pump_end_hold(struct display *display) {
	if (display->held_until) {
		display->held_until = clock_steady();
	}
}

// Returns when the next refresh, or the end of a job's hold on the glass, is due.
static usec_t keep_true(struct display *display, usec_t now) {
	const struct job *next_job = queue_ready(display);
	if (display->port.state == PORT_ABSENT || queue_running(display)) {
		return NEVER;
	}
	if (display->held_until) {
		if (now < display->held_until && (!next_job || next_job->kind == JOB_RAW)) {
			return display->held_until;
		}
		pump_start_over(display, now);
	}
	if (now >= display->hurry_at) {
		planner_hurry(&display->planner);
		display->hurry_at = NEVER;
	}
	if (now >= display->next_heal && display->life == DISPLAY_RUNNING) {
		// One that is still under way, on a slow or blocked line, is left to finish.
		if (display->planner.refresh == REFRESH_NONE) {
			display->counters.refreshes++;
			pump_heal(display, now);
		}
		pump_schedule_heal(display, now);
	}
	// While a refresh is under way the port's turns bring us here, so hurry_at needs no timer.
	return display->life == DISPLAY_RUNNING ? display->next_heal : NEVER;
}

// `unwritten` bytes of the frame are still in `step`.
static void note_drawn(struct display *display, size_t unwritten) {
	if (!display->drawn) {
		display->counters.frames_drawn++;
		display->drawn = true;
		display->drawn_end = display->port.counters.bytes + unwritten;
	}
	display->update_pending = false;
}

static bool job_has_waited(const struct display *display) {
	uint64_t overtaken_by = display->port.counters.bytes - display->first_job_waits_since;
	return display->planner.state == PLANNER_READY && overtaken_by > patience(display);
}

static bool screen_waits(const struct display *display) {
	const struct job *job = queue_running(display);
	bool line_is_free = !job || (job->kind == JOB_PRINT && job->state == JOB_LEAVING);
	return line_is_free && !display->planner_done && !display->held_until;
}

// Puts the next command into `step`, or begins a job. False if there is nothing to send.
static bool choose_next(struct display *display) {
	size_t unwritten = display->step.length;
	struct job *job = queue_ready(display);
	job = job && (job->kind != JOB_PRINT || port_may_print(&display->port)) ? job : NULL;
	if (screen_waits(display) && !(job && job_has_waited(display))) {
		enum plan_result result =
			planner_step(&display->planner, &display->step, &display->step_pause);
		if (result != PLAN_DRAWING) {
			note_drawn(display, unwritten);
		}
		if (result != PLAN_DONE) {
			return true;
		}
		display->planner_done = true;
	}
	if (job) {
		queue_begin(display, job);
		return true;
	}
	return false;
}

static size_t send(struct display *display, const struct job *job, const uint8_t *bytes,
		   size_t length, usec_t now) {
	size_t taken = port_write(&display->port, bytes, length, now);
	if (taken > 0) {
		display_notify(display, (struct display_event){.kind = DISPLAY_WIRE,
							       .job = job,
							       .bytes = bytes,
							       .length = taken});
	}
	return taken;
}

// Sends at most `room` bytes with one write, and returns how many.
static size_t send_some(struct display *display, size_t room, usec_t now) {
	struct buffer *step = &display->step;
	while (step->length < room && !display->step_pause && !queue_sending(display) &&
	       choose_next(display)) {
	}
	struct job *job = queue_sending(display);
	if (step->length > 0) {
		size_t taken = send(display, NULL, step->data, MIN(room, step->length), now);
		buffer_drop(step, taken);
		if (step->length == 0 && display->step_pause) {
			display->quiet_until = display->port.free_at + display->step_pause;
			display->step_pause = 0;
		}
		if (step->length == 0 && !job && display->printer_until == NEVER) {
			display->printer_until = now + PRINTER_LAG;
		}
		return taken;
	}
	if (!job) {
		return 0;
	}
	size_t left = job->data.length - job->sent;
	size_t taken = send(display, job, job->data.data + job->sent, MIN(room, left), now);
	job->sent += taken;
	if (taken == left) {
		queue_written(display, job, now);
	}
	return taken;
}

static bool anything_waits(const struct display *display) {
	return display->step.length > 0 || queue_sending(display) || screen_waits(display) ||
	       queue_ready(display);
}

// A display that was busy for that long has most likely been without power.
static void follow_outage(struct display *display, usec_t now) {
	usec_t began = port_take_outage(&display->port);
	if (began != NEVER && began > display->printer_until && !queue_running(display)) {
		pump_start_over(display, now);
	}
}

// Returns when the line next has room for what waits.
static usec_t transmit(struct display *display, usec_t now) {
	struct port *port = &display->port;
	if (port->state == PORT_ABSENT) {
		return NEVER;
	}
	follow_outage(display, now);
	if (!anything_waits(display)) {
		return NEVER;
	}
	if (now < display->quiet_until) {
		return display->quiet_until;
	}
	size_t room = port_room(port, now);
	follow_outage(display, now);
	for (size_t taken = 1; room > 0 && taken > 0 && now >= display->quiet_until;
	     room -= taken) {
		taken = send_some(display, room, now);
	}
	if (!anything_waits(display)) {
		return NEVER;
	}
	bool only_held_job = display->step.length == 0 && !screen_waits(display) &&
			     !port_may_print(port) && !queue_sending(display);
	usec_t retry = only_held_job ? now + DSR_POLL : port_retry_at(port, now);
	return MAX(retry, display->quiet_until);
}

void pump_run(void *context) {
	struct display *display = context;
	if (display->life == DISPLAY_ENDED) {
		return;
	}
	struct moment now = clock_now();
	// The order matters: what one stage ends or changes, the next acts on.
	queue_advance(display, now.steady);
	view_update(display, now);
	usec_t next = keep_true(display, now.steady);
	usec_t line = transmit(display, now.steady);
	if (!display_is_held_up(display)) {
		view_tell(display);
	}
	usec_t waiters = waiters_advance(display, now.steady);
	usec_t jobs = queue_next(display, now.steady);
	usec_t frame = view_next(display);
	usec_t life = display_advance_life(display, now.steady);

	next = MIN(MIN(MIN(next, line), MIN(waiters, jobs)), MIN(frame, life));
	// A callback may have woken the display meanwhile.
	timer_set(&display->timer, MIN(next, display->timer.deadline));
}
