#include "display/job.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "escpos/receipt.h"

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
