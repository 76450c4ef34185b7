// The jobs of one display, from submission to their end. The queue decides which goes next, and
// tells their clients. It writes nothing itself.
#pragma once

#include "display/job.h"

struct queue {
	TAILQ_HEAD(, job) jobs; // Only the first can be running.
	size_t count, bytes;
	bool is_paused;	       // No job may begin. The owner sets this.
	uint64_t overtaken_by; // The bytes that were sent while the first job waited.
	uint64_t jobs_done, jobs_failed;
	const char *name; // The display's, for the log.
	// Called when a job was added, began or ended.
	void (*changed)(struct queue *queue, const struct job *job);
};

// `name` must outlive the queue.
void queue_init(struct queue *queue, const char *name,
		void (*changed)(struct queue *queue, const struct job *job));

// Whether there is room for a job of this many bytes.
bool queue_admits(const struct queue *queue, size_t length, struct error *error);
// Takes the job.
void queue_add(struct queue *queue, struct job *job);

// The job that has begun and not ended, or NULL.
struct job *queue_running(const struct queue *queue);
// The job that may begin now, or NULL.
struct job *queue_ready(const struct queue *queue);
void queue_begin(struct queue *queue, struct job *job);

// These end a job, tell its client, and free it.
void queue_complete(struct queue *queue, struct job *job);
void queue_fail(struct queue *queue, struct job *job, enum error_code code, const char *why);
// Fails every job that has not begun.
void queue_cancel_waiting(struct queue *queue, const char *why);
// The job whose deadline comes first, or NULL if the queue is empty.
struct job *queue_most_urgent(const struct queue *queue);
