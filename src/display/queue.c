#include "display/queue.h"

#include <inttypes.h>
#include <string.h>

#include "base/log.h"

// A till that polls an unplugged printer must not fill the queue, and an old poll is of no use.
#define POLLS_MAX 16
#define KEY_LIFETIME (600 * SECOND)
#define KEYS_MAX 4096

void queue_init(struct queue *queue, const char *name,
		void (*changed)(struct queue *queue, const struct job *job)) {
	*queue = (struct queue){.name = name, .changed = changed};
	TAILQ_INIT(&queue->jobs);
	TAILQ_INIT(&queue->remembered);
}

static void forget_keys(struct queue *queue, usec_t ended_by) {
	for (struct job *job = TAILQ_FIRST(&queue->remembered), *next;
	     job && job->ended_at <= ended_by; job = next) {
		next = TAILQ_NEXT(job, entry);
		TAILQ_REMOVE(&queue->remembered, job, entry);
		queue->remembered_count--;
		job_destroy(job);
	}
}

void queue_finish(struct queue *queue) {
	forget_keys(queue, NEVER);
}

static struct job *find_key(const struct jobs *jobs, const char *key) {
	struct job *job = TAILQ_FIRST(jobs);
	while (job && !(job->key && strcmp(job->key, key) == 0)) {
		job = TAILQ_NEXT(job, entry);
	}
	return job;
}

struct job *queue_find_key(struct queue *queue, const char *key) {
	forget_keys(queue, clock_steady() - KEY_LIFETIME);
	struct job *job = find_key(&queue->jobs, key);
	return job ? job : find_key(&queue->remembered, key);
}

bool queue_continues_receipt(const struct queue *queue, const struct job *job) {
	return job->receipt != 0 && job->receipt == queue->receipt;
}

static struct job *next_part(const struct queue *queue) {
	struct job *job = queue->receipt ? TAILQ_FIRST(&queue->jobs) : NULL;
	while (job && !queue_continues_receipt(queue, job)) {
		job = TAILQ_NEXT(job, entry);
	}
	return job;
}

bool queue_admits(const struct queue *queue, const struct job *job, struct error *error) {
	if (job->size > JOB_BYTES_MAX) {
		return error_refuse(error, ERROR_TOO_LARGE, "a job has at most %d bytes, got %zu",
				    JOB_BYTES_MAX, job->size);
	}
	bool is_full = queue->bytes + job->size > QUEUE_BYTES_MAX || queue->count >= QUEUE_JOBS_MAX;
	// The jobs that fill the queue may all be waiting for this one.
	if (is_full && !(queue_continues_receipt(queue, job) && !next_part(queue))) {
		return error_refuse(error, ERROR_BUSY,
				    "the queue of %s is full, with %zu jobs of %zu bytes in all",
				    queue->name, queue->count, queue->bytes);
	}
	if (job->key && queue->remembered_count >= KEYS_MAX) {
		return error_refuse(error, ERROR_BUSY,
				    "%s has had %d jobs with a key in the last ten minutes",
				    queue->name, KEYS_MAX);
	}
	return true;
}

// A poll's reset may be meant for the receipt after it, so it stays unless the next poll repeats
// it.
static void drop_old_polls(struct queue *queue) {
	unsigned polls = 0;
	bool next_resets = false;
	for (struct job *job = TAILQ_LAST(&queue->jobs, jobs); job;
	     job = TAILQ_PREV(job, jobs, entry)) {
		if (job->is_poll && ++polls > POLLS_MAX && (!job->resets_printer || next_resets)) {
			job_withdraw(job, "newer status requests took its place");
		} else {
			next_resets = job->is_poll && job->resets_printer;
		}
	}
}

void queue_add(struct queue *queue, struct job *job) {
	if (!queue_ready(queue) && !queue_running(queue)) {
		queue->overtaken_by = 0;
	}
	queue->count++;
	queue->bytes += job->size;
	TAILQ_INSERT_TAIL(&queue->jobs, job, entry);
	if (job->is_poll) {
		drop_old_polls(queue);
	}
	queue->changed(queue, job);
}

void queue_close_receipt(struct queue *queue, uint64_t receipt) {
	struct job *job;
	TAILQ_FOREACH(job, &queue->jobs, entry) {
		job->receipt_is_open &= job->receipt != receipt;
	}
	queue->receipt_is_open &= queue->receipt != receipt;
}

struct job *queue_running(const struct queue *queue) {
	struct job *first = TAILQ_FIRST(&queue->jobs);
	return first && first->state != JOB_QUEUED ? first : NULL;
}

// Whether a job can go out between two parts of another's receipt without changing it.
static bool leaves_receipt_alone(const struct job *job) {
	return job->kind != JOB_PRINT ||
	       (job->is_poll && !job->resets_printer && job->receipt == 0);
}

static bool follows_own_job(const struct job *job) {
	const struct job *earlier = job->sender ? TAILQ_PREV(job, jobs, entry) : NULL;
	while (earlier && earlier->sender != job->sender) {
		earlier = TAILQ_PREV(earlier, jobs, entry);
	}
	return earlier;
}

struct job *queue_ready(const struct queue *queue) {
	if (queue->is_paused || queue_running(queue)) {
		return NULL;
	}
	struct job *job = next_part(queue);
	if (job) {
		return job;
	}
	job = TAILQ_FIRST(&queue->jobs);
	while (job && queue->receipt_is_open &&
	       (!leaves_receipt_alone(job) || follows_own_job(job))) {
		job = TAILQ_NEXT(job, entry);
	}
	return job;
}

void queue_begin(struct queue *queue, struct job *job) {
	TAILQ_REMOVE(&queue->jobs, job, entry);
	TAILQ_INSERT_HEAD(&queue->jobs, job, entry);
	if (!leaves_receipt_alone(job)) {
		queue->receipt = job->receipt;
		queue->receipt_is_open = job->receipt_is_open;
	}
	job->state = JOB_SENDING;
	queue->changed(queue, job);
}

static void end_job(struct queue *queue, struct job *job, enum job_state state) {
	if (job->state != JOB_QUEUED) {
		queue->overtaken_by = 0;
	}
	TAILQ_REMOVE(&queue->jobs, job, entry);
	queue->count--;
	queue->bytes -= job->size;
	job->state = state;
	job->ended_at = clock_steady();
	queue->changed(queue, job);
	for (struct job_client *client; (client = LIST_FIRST(&job->clients));) {
		LIST_REMOVE(client, entry);
		client->ended(client, job);
	}
	if (job->key) {
		buffer_finish(&job->data);
		TAILQ_INSERT_TAIL(&queue->remembered, job, entry);
		queue->remembered_count++;
	} else {
		job_destroy(job);
	}
}

void queue_complete(struct queue *queue, struct job *job) {
	log_debug(queue->name, "job %" PRIu64 " done: %zu bytes", job->id, job->sent);
	queue->jobs_done++;
	end_job(queue, job, JOB_DONE);
}

void queue_fail(struct queue *queue, struct job *job, enum error_code code, const char *why) {
	error_format(&job->error, code, "%s, after %zu of %zu bytes", why, job->sent, job->size);
	// A poll that fails is no loss, and a till may send several a second.
	if (!job->is_poll) {
		log_warning(queue->name, "job %" PRIu64 " failed: %s", job->id, job->error.message);
		queue->jobs_failed++;
	}
	end_job(queue, job, JOB_FAILED);
}

static void cancel_waiting(struct queue *queue, bool spares_receipt, const char *why) {
	for (struct job *job = TAILQ_FIRST(&queue->jobs), *next; job; job = next) {
		next = TAILQ_NEXT(job, entry);
		bool is_spared = spares_receipt && queue_continues_receipt(queue, job);
		if (job->state == JOB_QUEUED && !is_spared) {
			queue_fail(queue, job, ERROR_CANCELLED, why);
		}
	}
}

void queue_cancel_waiting(struct queue *queue, const char *why) {
	cancel_waiting(queue, false, why);
}

void queue_wind_down(struct queue *queue, const char *why) {
	cancel_waiting(queue, true, why);
}

struct expiry queue_next_expiry(const struct queue *queue) {
	struct expiry first = {.at = NEVER};
	struct job *job;
	TAILQ_FOREACH(job, &queue->jobs, entry) {
		if (job->deadline < first.at) {
			first = (struct expiry){job->deadline, job, job->why_late};
		}
		// Dropping a later part would damage the receipt that is already in the printer.
		if (job->start_deadline < first.at && job->state == JOB_QUEUED &&
		    !queue_continues_receipt(queue, job)) {
			first = (struct expiry){job->start_deadline, job,
						"it could not begin within job_timeout"};
		}
	}
	return first;
}
