// The jobs of one display, from submission to their end. The queue decides which goes next, and
// tells their clients. It writes nothing itself.
#pragma once

#include "display/job.h"

TAILQ_HEAD(jobs, job);

struct queue {
	struct jobs jobs; // Only the first can be running.
	size_t count, bytes;
	bool is_paused;	       // No job may begin. The owner sets this.
	uint64_t overtaken_by; // The bytes that were sent while the next job waited.

	// The receipt that is in the printer, or 0. Its parts go before every other receipt.
	uint64_t receipt;
	bool receipt_is_open;

	struct jobs remembered; // The jobs with a key that have ended, oldest first.
	size_t remembered_count;

	uint64_t jobs_done, jobs_failed;
	const char *name; // The display's, for the log.
	// Called when a job was added, began or ended.
	void (*changed)(struct queue *queue, const struct job *job);
};

// `name` must outlive the queue.
void queue_init(struct queue *queue, const char *name,
		void (*changed)(struct queue *queue, const struct job *job));
// No job may be left.
void queue_finish(struct queue *queue);

bool queue_admits(const struct queue *queue, const struct job *job, struct error *error);
// Takes the job.
void queue_add(struct queue *queue, struct job *job);
// Records that no more parts of this receipt will come.
void queue_close_receipt(struct queue *queue, uint64_t receipt);
// The job with that key, if it is in the queue or has ended within the last ten minutes.
struct job *queue_find_key(struct queue *queue, const char *key);

// The job that has begun and not ended, or NULL.
struct job *queue_running(const struct queue *queue);
// The job that may begin now, or NULL.
struct job *queue_ready(const struct queue *queue);
// Whether the job is a later part of the receipt that is in the printer.
bool queue_continues_receipt(const struct queue *queue, const struct job *job);
void queue_begin(struct queue *queue, struct job *job);

// These end a job and tell its clients.
void queue_complete(struct queue *queue, struct job *job);
void queue_fail(struct queue *queue, struct job *job, enum error_code code, const char *why);
// Fails every job that has not begun.
void queue_cancel_waiting(struct queue *queue, const char *why);
// Does the same, but keeps the later parts of the receipt that is in the printer.
void queue_wind_down(struct queue *queue, const char *why);

struct expiry {
	usec_t at; // NEVER if no job has a deadline.
	struct job *job;
	const char *why;
};

// The deadline that comes first.
struct expiry queue_next_expiry(const struct queue *queue);
