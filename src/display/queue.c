// A display's jobs, from submission to their end. The pump sends their bytes.
#include <inttypes.h>

#include "base/log.h"
#include "display/display_private.h"
#include "drivers/passthrough.h"
#include "escpos/receipt.h"

// A job that is all written does not time out, unless its last bytes are stuck on the way.
#define LEAVING_GRACE SECOND
#define ANSWER_LIMIT SECOND
// An answer of unknown length is over after this much silence.
#define ANSWER_GAP (100 * MILLISECOND)

static void tell(struct display *display, const struct job *job) {
	display_notify(display, (struct display_event){.kind = DISPLAY_JOB, .job = job});
}

struct job *queue_running(const struct display *display) {
	struct job *first = TAILQ_FIRST(&display->jobs);
	return first && first->state != JOB_QUEUED ? first : NULL;
}

struct job *queue_sending(const struct display *display) {
	struct job *job = queue_running(display);
	return job && job->state == JOB_SENDING ? job : NULL;
}

struct job *queue_ready(const struct display *display) {
	struct job *first = TAILQ_FIRST(&display->jobs);
	return first && first->state == JOB_QUEUED && !display->next_settings ? first : NULL;
}

bool display_admits(const struct display *display, size_t length, struct error *error) {
	if (length > JOB_BYTES_MAX) {
		return error_refuse(error, ERROR_TOO_LARGE, "a job has at most %d bytes, got %zu",
				    JOB_BYTES_MAX, length);
	}
	if (display->life != DISPLAY_RUNNING) {
		return error_refuse(error, ERROR_CANCELLED, "the display is being stopped");
	}
	if (display->queued_bytes + length > QUEUE_BYTES_MAX ||
	    display->queued_jobs == QUEUE_JOBS_MAX) {
		return error_refuse(error, ERROR_BUSY,
				    "the queue of %s is full, with %zu jobs of %zu bytes in all",
				    display->settings.name, display->queued_jobs,
				    display->queued_bytes);
	}
	return true;
}

void display_submit(struct display *display, struct job *job) {
	if (TAILQ_EMPTY(&display->jobs)) {
		display->first_job_waits_since = display->port.counters.bytes;
	}
	job->updates = display->counters.updates;
	TAILQ_INSERT_TAIL(&display->jobs, job, entry);
	display->queued_jobs++;
	display->queued_bytes += job->data.length;
	tell(display, job);
	display_wake(display);
}

void queue_begin(struct display *display, struct job *job) {
	planner_step_aside(&display->planner, &display->step);
	if (job->kind == JOB_PRINT) {
		bytes_add(&display->step, display->settings.profile.driver->select_printer);
		display->printer_until = NEVER;
		// Not at the cut, where the screen would have to wait for it. A printer that was
		// reset meanwhile ignores NUL.
		for (size_t i = 0; i < display->dots_owed; i++) {
			BUFFER_ADD(&display->step, 0);
		}
	}
	job->state = JOB_SENDING;
	tell(display, job);
}

// A lost port may have lost any number of the bytes that it had taken.
static void note_debt(struct display *display, const struct job *job, bool port_lost) {
	struct escpos_cut cut = escpos_cut_at(job->data.data, job->data.length, job->sent);
	size_t owed = port_lost ? cut.size : cut.owed;
	display->dots_owed = owed <= JOB_BYTES_MAX ? owed : 0; // else it was no image
}

static void cut_receipt(struct display *display, struct job *job, bool port_lost) {
	struct buffer *step = &display->step;
	if (job->sent == 0 && !port_lost) {
		// What is left of an earlier debt goes back to wait for the next receipt.
		display->dots_owed = MIN(display->dots_owed, step->length);
		step->length -= display->dots_owed;
	} else if (job->sent > 0) {
		size_t end = port_lost ? job->sent : job_cut_at(job);
		buffer_add(step, job->data.data + job->sent, end - job->sent);
		job->sent = end;
		note_debt(display, job, port_lost);
	}
}

static void return_from_printer(struct display *display, const struct job *job, usec_t now) {
	passthrough_return(&display->settings.profile, job->data.data, job->sent, &display->step);
	pump_heal(display, now);
}

void queue_written(struct display *display, struct job *job, usec_t now) {
	job->state = JOB_LEAVING;
	job->end = display->port.counters.bytes;
	job->deadline = MAX(job->deadline, now + LEAVING_GRACE);
	if (job->kind == JOB_PRINT) {
		note_debt(display, job, false);
		return_from_printer(display, job, now);
	}
}

static void remove_job(struct display *display, struct job *job) {
	if (job == TAILQ_FIRST(&display->jobs)) {
		display->first_job_waits_since = display->port.counters.bytes;
	}
	TAILQ_REMOVE(&display->jobs, job, entry);
	display->queued_jobs--;
	display->queued_bytes -= job->data.length;
	tell(display, job);
	if (job->client) {
		job->client->finished(job->client, job);
	}
	if (job->then && job->state == JOB_DONE) {
		job->then(display, job);
	}
	job_destroy(job);
	display_wake(display);
}

void display_fail_job(struct display *display, struct job *job, enum error_code code,
		      const char *why) {
	if (job->state == JOB_SENDING && job->kind == JOB_PRINT) {
		cut_receipt(display, job, code == ERROR_OFFLINE);
		return_from_printer(display, job, clock_steady());
	} else if (job->state != JOB_QUEUED && job->kind != JOB_PRINT) {
		pump_start_over(display, clock_steady());
	}
	job->state = JOB_FAILED;
	error_format(&job->error, code, "%s, after %zu of %zu bytes", why, job->sent,
		     job->data.length);
	log_warning(display->settings.name, "job %" PRIu64 " failed: %s", job->id,
		    job->error.message);
	display->counters.jobs_failed++;
	remove_job(display, job);
}

void queue_cancel_waiting(struct display *display, const char *why) {
	for (struct job *job = TAILQ_FIRST(&display->jobs), *next; job; job = next) {
		next = TAILQ_NEXT(job, entry);
		if (job->state == JOB_QUEUED) {
			display_fail_job(display, job, ERROR_CANCELLED, why);
		}
	}
}

static void complete(struct display *display, struct job *job, usec_t now) {
	display->quiet_until = MAX(display->quiet_until, now + job->settle);
	if (job->hold > 0) {
		// An update that came after the job was asked for goes before its effect.
		bool overtaken = job->updates != display->counters.updates;
		usec_t end = job->hold == NEVER ? NEVER : now + job->hold;
		display->held_until = overtaken ? now : end;
		display->drawn = false;
	} else if (job->kind != JOB_PRINT) {
		pump_heal(display, now);
	}
	job->state = JOB_DONE;
	log_debug(display->settings.name, "job %" PRIu64 " done: %zu bytes", job->id, job->sent);
	display->counters.jobs_done++;
	remove_job(display, job);
}

void queue_receive(struct display *display, const uint8_t *bytes, size_t length) {
	struct job *job = queue_running(display);
	if (job && job->answer.length < job->answer_length) {
		buffer_add(&job->answer, bytes,
			   MIN(length, job->answer_length - job->answer.length));
		job->answered_at = clock_steady();
		display_wake(display);
	}
}

// When the running job's present state ends.
static usec_t state_ends_at(struct display *display, const struct job *job, usec_t now) {
	if (job->state == JOB_LEAVING) {
		return port_left_at(&display->port, job->end, now);
	}
	if (job->state != JOB_AWAITING) {
		return NEVER;
	}
	if (job->answer.length == job->answer_length) {
		return now;
	}
	return job->answered_at + (job->answer.length > 0 ? ANSWER_GAP : ANSWER_LIMIT);
}

void queue_advance(struct display *display, usec_t now) {
	struct job *running = queue_running(display);
	if (running && running->state == JOB_LEAVING &&
	    state_ends_at(display, running, now) <= now) {
		running->state = JOB_AWAITING;
		running->answered_at = now;
		running->deadline = NEVER;
	}
	if (running && state_ends_at(display, running, now) <= now) {
		if (running->answer_length > 0 && running->answer.length == 0) {
			display_fail_job(display, running, ERROR_TIMEOUT,
					 "the display did not answer");
		} else {
			complete(display, running, now);
		}
	}
	for (struct job *job = TAILQ_FIRST(&display->jobs), *next; job; job = next) {
		next = TAILQ_NEXT(job, entry);
		if (job->deadline <= now) {
			display_fail_job(display, job, ERROR_TIMEOUT, "the job's time ran out");
		}
	}
}

usec_t queue_next(struct display *display, usec_t now) {
	const struct job *job = queue_running(display);
	usec_t next = job ? state_ends_at(display, job, now) : NEVER;
	TAILQ_FOREACH(job, &display->jobs, entry) {
		next = MIN(next, job->deadline);
	}
	return next;
}
