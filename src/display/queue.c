#include "display/queue.h"

#include <inttypes.h>

#include "base/log.h"

void queue_init(struct queue *queue, const char *name,
		void (*changed)(struct queue *queue, const struct job *job)) {
	*queue = (struct queue){.name = name, .changed = changed};
	TAILQ_INIT(&queue->jobs);
}

bool queue_admits(const struct queue *queue, size_t length, struct error *error) {
	if (length > JOB_BYTES_MAX) {
		return error_refuse(error, ERROR_TOO_LARGE, "a job has at most %d bytes, got %zu",
				    JOB_BYTES_MAX, length);
	}
	if (queue->bytes + length > QUEUE_BYTES_MAX || queue->count == QUEUE_JOBS_MAX) {
		return error_refuse(error, ERROR_BUSY,
				    "the queue of %s is full, with %zu jobs of %zu bytes in all",
				    queue->name, queue->count, queue->bytes);
	}
	return true;
}

void queue_add(struct queue *queue, struct job *job) {
	if (queue->count++ == 0) {
		queue->overtaken_by = 0;
	}
	queue->bytes += job->data.length;
	TAILQ_INSERT_TAIL(&queue->jobs, job, entry);
	queue->changed(queue, job);
}

struct job *queue_running(const struct queue *queue) {
	struct job *first = TAILQ_FIRST(&queue->jobs);
	return first && first->state != JOB_QUEUED ? first : NULL;
}

struct job *queue_ready(const struct queue *queue) {
	return queue->is_paused || queue_running(queue) ? NULL : TAILQ_FIRST(&queue->jobs);
}

void queue_begin(struct queue *queue, struct job *job) {
	job->state = JOB_SENDING;
	queue->changed(queue, job);
}

static void end_job(struct queue *queue, struct job *job, enum job_state state) {
	if (job == TAILQ_FIRST(&queue->jobs)) {
		queue->overtaken_by = 0;
	}
	TAILQ_REMOVE(&queue->jobs, job, entry);
	queue->count--;
	queue->bytes -= job->data.length;
	job->state = state;
	queue->changed(queue, job);
	if (job->client) {
		job->client->ended(job->client, job);
	}
	job_destroy(job);
}

void queue_complete(struct queue *queue, struct job *job) {
	log_debug(queue->name, "job %" PRIu64 " done: %zu bytes", job->id, job->sent);
	queue->jobs_done++;
	end_job(queue, job, JOB_DONE);
}

void queue_fail(struct queue *queue, struct job *job, enum error_code code, const char *why) {
	error_format(&job->error, code, "%s, after %zu of %zu bytes", why, job->sent,
		     job->data.length);
	log_warning(queue->name, "job %" PRIu64 " failed: %s", job->id, job->error.message);
	queue->jobs_failed++;
	end_job(queue, job, JOB_FAILED);
}

void queue_cancel_waiting(struct queue *queue, const char *why) {
	for (struct job *job = TAILQ_FIRST(&queue->jobs), *next; job; job = next) {
		next = TAILQ_NEXT(job, entry);
		if (job->state == JOB_QUEUED) {
			queue_fail(queue, job, ERROR_CANCELLED, why);
		}
	}
}

struct job *queue_most_urgent(const struct queue *queue) {
	struct job *urgent = NULL, *job;
	TAILQ_FOREACH(job, &queue->jobs, entry) {
		urgent = !urgent || job->deadline < urgent->deadline ? job : urgent;
	}
	return urgent;
}
