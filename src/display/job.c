#include "display/job.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "escpos/cut.h"

#define ANSWER_LIMIT SECOND
// The next job waits this long for a printer's status, so that the answer reaches the right sender.
#define STATUS_LIMIT (100 * MILLISECOND)
// An answer of unknown length is over after this much silence.
#define ANSWER_GAP (100 * MILLISECOND)

struct job *job_create(enum job_kind kind, struct buffer *data) {
	struct job *job = alloc_zeroed(sizeof(*job));
	*job = (struct job){
		.kind = kind,
		.data = *data,
		.size = data->length,
		.deadline = NEVER,
		.why_late = "the job's time ran out",
		.start_deadline = NEVER,
	};
	*data = (struct buffer){0};
	return job;
}

void job_destroy(struct job *job) {
	buffer_finish(&job->data);
	buffer_finish(&job->answer);
	buffer_finish(&job->argument);
	free(job->key);
	free(job);
}

void job_withdraw(struct job *job, const char *why) {
	if (job->state == JOB_QUEUED) {
		job->deadline = 0;
		job->why_late = why;
	}
}

bool job_take_answer(struct job *job, const uint8_t *bytes, size_t length, usec_t now) {
	size_t missing = job->answer_length - job->answer.length;
	if (missing > 0) {
		buffer_add(&job->answer, bytes, MIN(length, missing));
		job->answered_at = now;
	}
	return missing > 0;
}

usec_t job_answer_ends_at(const struct job *job) {
	if (job->answer.length == job->answer_length) {
		return 0;
	}
	if (job->kind == JOB_PRINT) {
		return job->answered_at + STATUS_LIMIT;
	}
	return job->answered_at + (job->answer.length > 0 ? ANSWER_GAP : ANSWER_LIMIT);
}

size_t job_cut_at(const struct job *job) {
	if (job->kind != JOB_PRINT) {
		return job->sent;
	}
	return escpos_cut_at(job->scanner, job->data.data, job->data.length, job->sent).end;
}

const char *job_state_name(const struct job *job) {
	switch (job->state) {
	case JOB_QUEUED:
		return "queued";
	case JOB_DONE:
		return "done";
	case JOB_FAILED:
		return "failed";
	default:
		return "printing";
	}
}

const char *job_kind_name(const struct job *job) {
	return job->kind == JOB_PRINT ? "print" : job->kind == JOB_RAW ? "raw" : "device";
}
