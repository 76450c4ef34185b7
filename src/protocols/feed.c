#include "protocols/feed.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"

// This much silence ends a job.
#define SILENCE (500 * MILLISECOND)
// After an unknown command, a cut, a kick or a status request counts if this much silence follows.
#define PAUSE (50 * MILLISECOND)
// A sender that is silent for this long loses the printer, and its half of a command is sent.
#define RECEIPT_SILENCE (10 * SECOND)
// In a stream that also carries a screen, an image is given up after this much silence.
#define IMAGE_SILENCE (5 * SECOND)
// Nobody is standing at the till for a drawer that opens later than this.
#define KICK_LIMIT (60 * SECOND)
// A sender that can wait leaves the rest of the queue to others.
#define OWN_JOBS_MAX 64

struct fed_job {
	LIST_ENTRY(fed_job) entry;
	struct job_client client;
	struct feed *feed;
	struct job *job;
	bool prints;
};

static struct display *find_printer(const struct session *session) {
	for (size_t i = 0; i < session->hub->display_count; i++) {
		struct display *display = session->hub->displays[i];
		if (display_profile(display)->printer &&
		    policy_reaches(session->policy, display_name(display))) {
			return display;
		}
	}
	return NULL;
}

static void tell_change(const struct feed *feed) {
	if (feed->settings.changed) {
		feed->settings.changed(feed->settings.context);
	}
}

static void close_receipt(struct feed *feed) {
	const struct hub *hub = feed->session->hub;
	// A reload may have moved the printer to another display since the receipt began.
	for (size_t i = 0; feed->receipt && i < hub->display_count; i++) {
		display_close_receipt(hub->displays[i], feed->receipt);
	}
	feed->receipt = 0;
}

static void drop_bytes(struct feed *feed) {
	buffer_finish(&feed->bytes);
	feed->splitter = (struct escpos_splitter){0};
}

// The sender of an exclusive stream learns of a loss by a reset, and sends everything again.
static void note_loss(struct feed *feed) {
	if (!feed->settings.is_exclusive) {
		return;
	}
	feed->has_failed = true;
	drop_bytes(feed);
	if (feed->unadmitted) {
		job_destroy(feed->unadmitted);
		feed->unadmitted = NULL;
	}
	close_receipt(feed);
}

// The sender will send them again. An earlier receipt that is in the printer is still finished.
static void withdraw_jobs(const struct feed *feed, const struct job *failed) {
	uint64_t spared = feed->begun_receipt == failed->receipt ? 0 : feed->begun_receipt;
	const struct fed_job *fed;
	LIST_FOREACH(fed, &feed->jobs, entry) {
		if (spared == 0 || fed->job->receipt != spared) {
			job_withdraw(fed->job,
				     "its sender was reset, as another of its jobs failed");
		}
	}
}

static void on_job_ended(struct job_client *client, const struct job *job) {
	struct fed_job *fed = CONTAINER_OF(client, struct fed_job, client);
	struct feed *feed = fed->feed;
	LIST_REMOVE(fed, entry);
	feed->job_count--;
	feed->job_bytes -= job->size;
	if (!feed_is_waiting(feed)) {
		feed->behind_since = NEVER;
	}
	// A lost poll, kick or reset must not make the sender print its receipt again.
	if (job->state == JOB_FAILED && fed->prints && feed->settings.is_exclusive) {
		note_loss(feed);
		withdraw_jobs(feed, job);
	}
	free(fed);
	tell_change(feed);
}

static void follow_job(struct feed *feed, struct job *job) {
	struct fed_job *fed = alloc_zeroed(sizeof(*fed));
	*fed = (struct fed_job){.client.ended = on_job_ended,
				.feed = feed,
				.job = job,
				.prints = escpos_prints(&feed->contents)};
	LIST_INSERT_HEAD(&job->clients, &fed->client, entry);
	LIST_INSERT_HEAD(&feed->jobs, fed, entry);
	feed->job_count++;
	feed->job_bytes += job->size;

	if (escpos_is_receipt(&feed->contents)) {
		feed->receipt = feed->receipt ? feed->receipt : job->id;
		feed->receipt_closes_at = clock_steady() + RECEIPT_SILENCE;
	}
	job->receipt = feed->receipt;
	job->receipt_is_open = feed->receipt != 0;
	if (feed->contents.is_cut) {
		close_receipt(feed);
	}
}

// Offers `unadmitted` to the queue. It is left in place if it has to wait for room.
static void submit(struct feed *feed) {
	struct job *job = feed->unadmitted;
	bool may_wait = feed->settings.is_exclusive;
	if (may_wait && (feed->job_count >= OWN_JOBS_MAX || feed->job_bytes >= JOB_BYTES_MAX)) {
		return;
	}
	struct display *display = find_printer(feed->session);
	const char *name = display ? display_name(display) : NULL;
	struct warnings warnings = {0};
	struct error error = {ERROR_UNSUPPORTED, "this listener reaches no printer"};
	job->receipt = feed->receipt;
	bool is_queued = display && session_submit(feed->session, display, job, &warnings, &error);
	for (size_t i = 0; i < warnings.count; i++) {
		log_warning(name, "job from %s: %s", feed->session->peer, warnings.items[i]);
	}
	warnings_finish(&warnings);
	if (!is_queued && may_wait && error.code == ERROR_BUSY) {
		return;
	}
	feed->unadmitted = NULL;
	if (is_queued) {
		follow_job(feed, job);
	} else {
		log_error(name, "refused a job from %s: %s", feed->session->peer, error.message);
		job_destroy(job);
		note_loss(feed);
	}
}

// Makes a job of the bytes that the splitter has passed.
static void cut_job(struct feed *feed) {
	struct escpos_splitter *splitter = &feed->splitter;
	struct buffer data = {0};
	usec_t now = clock_steady(), timeout = feed->settings.job_timeout;
	if (escpos_in_command(&splitter->scanner) && !splitter->scanner.is_guessing) {
		log_warning(NULL, "a job from %s ends inside a printer command",
			    feed->session->peer);
	}
	escpos_end(splitter);
	buffer_add(&data, feed->bytes.data, splitter->length);
	buffer_drop(&feed->bytes, splitter->length);
	struct job *job = feed->unadmitted = job_create(JOB_PRINT, &data);
	job->sender = feed;
	job->is_poll = escpos_only_polls(splitter);
	job->resets_printer = escpos_resets(splitter);
	job->answer_length = splitter->last == ESCPOS_ASKS ? splitter->requests : 0;
	// The parts of a receipt share one limit, so that its end does not print alone.
	if (!feed->receipt) {
		feed->start_deadline = timeout ? now + timeout : NEVER;
	}
	job->start_deadline = feed->start_deadline;
	if (escpos_only_kicks(splitter)) {
		// It may have lain unread for as long as its sender has had to wait.
		job->deadline = MIN(now, feed->behind_since) + KICK_LIMIT;
		job->why_late = "a drawer kick is left out when it has waited 60 s";
	}
	feed->contents = *splitter;
	feed->splitter = (struct escpos_splitter){0};
	if (feed->settings.submitting) {
		feed->settings.submitting(feed->settings.context);
	}
}

// When silence ends the job that is growing.
static usec_t job_ends_at(const struct feed *feed) {
	if (feed_is_in_image(feed)) {
		return feed->settings.is_exclusive ? NEVER : feed->heard_at + feed->image_silence;
	}
	const struct escpos_scanner *scanner = &feed->splitter.scanner;
	if (escpos_in_command(scanner) && !scanner->is_guessing) {
		return feed->heard_at + RECEIPT_SILENCE;
	}
	return feed->heard_at + (escpos_may_end(&feed->splitter) ? PAUSE : SILENCE);
}

static void make_jobs(struct feed *feed) {
	while (feed->unadmitted || feed->bytes.length > 0) {
		if (feed->unadmitted) {
			submit(feed);
			if (feed->unadmitted) {
				return;
			}
		} else if (escpos_split(&feed->splitter, feed->bytes.data, feed->bytes.length) ||
			   feed->ending != FEED_GOES_ON || clock_steady() >= job_ends_at(feed)) {
			cut_job(feed);
		} else {
			return;
		}
	}
	buffer_finish(&feed->bytes);
}

static void advance(struct feed *feed) {
	// While the feed waits its sender is not being read, so the silence is not the sender's.
	if (feed_is_waiting(feed)) {
		feed->heard_at = clock_steady();
	}
	make_jobs(feed);
	usec_t now = clock_steady();
	if (feed_is_waiting(feed)) {
		feed->behind_since = MIN(feed->behind_since, now);
		return;
	}
	bool is_growing = feed->bytes.length > 0;
	usec_t closes_at =
		MAX(feed->receipt_closes_at, is_growing ? feed->heard_at + RECEIPT_SILENCE : 0);
	usec_t ends_at = is_growing || feed->overflowed ? job_ends_at(feed) : NEVER;
	if (feed->ending == FEED_ENDS_RECEIPT || now >= closes_at) {
		close_receipt(feed);
	}
	if (feed->ending != FEED_GOES_ON || now >= ends_at) {
		feed->overflowed = false;
		ends_at = NEVER;
	}
	feed->ending = FEED_GOES_ON;
	// Waking too early is cheaper than moving the timer for every byte.
	usec_t next = MIN(ends_at, feed->receipt ? closes_at : NEVER);
	timer_set(&feed->timer, MIN(next, feed->timer.deadline));
}

static void on_timer(void *context) {
	advance(context);
	tell_change(context);
}

static void on_event(struct observer *observer, const struct display_event *event) {
	struct feed *feed = CONTAINER_OF(observer, struct feed, observer);
	bool is_job = event->kind == DISPLAY_JOB, has_stopped = event->kind == DISPLAY_STOPPED;
	if (feed_is_waiting(feed) && (has_stopped || (is_job && event->job->state >= JOB_DONE))) {
		timer_set(&feed->timer, 0);
	}
	// A printer may answer after the job has ended, so the sender listens until another's
	// begins.
	bool job_began = is_job && event->job->state == JOB_SENDING;
	if (job_began && event->job->sender == feed) {
		feed->listens_to = event->display;
		feed->begun_receipt = event->job->receipt;
	} else if (event->display == feed->listens_to && (job_began || has_stopped)) {
		feed->listens_to = NULL;
	} else if (event->display == feed->listens_to && event->kind == DISPLAY_INPUT) {
		feed->settings.replied(feed->settings.context, event->bytes, event->length);
	}
}

void feed_init(struct feed *feed, struct session *session, const struct feed_settings *settings) {
	*feed = (struct feed){.settings = *settings,
			      .session = session,
			      .observer.notify = on_event,
			      .behind_since = NEVER};
	timer_init(&feed->timer, session->hub->loop, on_timer, feed);
	LIST_INSERT_HEAD(&session->hub->observers, &feed->observer, entry);
}

void feed_finish(struct feed *feed) {
	size_t unsent = feed->bytes.length + (feed->unadmitted ? feed->unadmitted->size : 0);
	if (unsent > 0) {
		log_error(NULL, "dropped %zu bytes of an unfinished job from %s", unsent,
			  feed->session->peer);
	}
	note_loss(feed);
	close_receipt(feed);
	drop_bytes(feed);
	for (struct fed_job *fed = LIST_FIRST(&feed->jobs), *next; fed; fed = next) {
		next = LIST_NEXT(fed, entry);
		LIST_REMOVE(&fed->client, entry);
		fed->job->sender = NULL;
		free(fed);
	}
	LIST_REMOVE(&feed->observer, entry);
	timer_finish(&feed->timer);
}

void feed_take_over(struct feed *feed, struct feed *old) {
	feed->receipt = old->receipt;
	feed->receipt_closes_at = old->receipt_closes_at;
	feed->start_deadline = old->start_deadline;
	old->receipt = 0;
	feed_add(feed, old->bytes.data, old->bytes.length);
	drop_bytes(old);
}

void feed_add(struct feed *feed, const uint8_t *bytes, size_t length) {
	feed->heard_at = clock_steady();
	feed->image_silence = IMAGE_SILENCE;
	if (!feed->overflowed && !feed->has_failed) {
		buffer_add(&feed->bytes, bytes, length);
	}
	advance(feed);
	if (feed->splitter.length > JOB_BYTES_MAX) {
		log_error(NULL, "refused a job from %s: a job has at most %d bytes",
			  feed->session->peer, JOB_BYTES_MAX);
		drop_bytes(feed);
		feed->overflowed = true;
		note_loss(feed);
		advance(feed);
	}
}

void feed_flush(struct feed *feed) {
	feed->ending = MAX(feed->ending, FEED_ENDS_JOB);
	advance(feed);
}

void feed_note_hangup(struct feed *feed) {
	feed->image_silence = SILENCE;
	advance(feed);
}

void feed_close(struct feed *feed) {
	feed->ending = FEED_ENDS_RECEIPT;
	advance(feed);
}

bool feed_is_in_image(const struct feed *feed) {
	return escpos_in_image(&feed->splitter.scanner);
}

bool feed_is_idle(const struct feed *feed) {
	return feed->job_count == 0 && feed->bytes.length == 0 && !feed->unadmitted;
}

bool feed_is_busy(const struct feed *feed) {
	return !feed_is_idle(feed) || feed->receipt;
}

bool feed_is_waiting(const struct feed *feed) {
	return feed->unadmitted;
}
