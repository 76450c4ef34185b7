#include "display/job.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "escpos/receipt.h"

#define ANSWER_LIMIT SECOND
// An answer of unknown length is over after this much silence.
#define ANSWER_GAP (100 * MILLISECOND)

struct job *job_create(uint64_t id, enum job_kind kind, struct buffer *data) {
	struct job *job = alloc_zeroed(sizeof(*job));
	*job = (struct job){.id = id, .kind = kind, .data = *data, .deadline = NEVER};
	*data = (struct buffer){0};
	return job;
}

void job_destroy(struct job *job) {
	buffer_finish(&job->data);
	buffer_finish(&job->answer);
	buffer_finish(&job->argument);
	free(job);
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
	return job->answered_at + (job->answer.length > 0 ? ANSWER_GAP : ANSWER_LIMIT);
}

size_t job_cut_at(const struct job *job) {
	return job->kind == JOB_PRINT
		       ? escpos_cut_at(job->data.data, job->data.length, job->sent).end
		       : job->sent;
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
