#include "protocols/spool.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"
#include "escpos/receipt.h"

#define SILENCE (500 * MILLISECOND)
#define RETRY (250 * MILLISECOND)
#define SEALED_MAX 4

struct sealed_job {
	STAILQ_ENTRY(sealed_job) entry;
	struct buffer data;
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

enum outcome { SUBMITTED, LATER, LOST };

static enum outcome submit_first(struct spool *spool, struct job_client *client) {
	struct sealed_job *sealed = STAILQ_FIRST(&spool->sealed);
	struct display *display = find_printer(spool->session);
	const char *name = display ? display_name(display) : NULL;
	struct warnings warnings = {0};
	struct error error = {ERROR_UNSUPPORTED, "this listener reaches no printer"};
	struct job *job = display ? session_print(spool->session, display, &sealed->data, client,
						  &warnings, &error)
				  : NULL;
	for (size_t i = 0; i < warnings.count; i++) {
		log_warning(name, "job from %s: %s", spool->session->peer, warnings.items[i]);
	}
	warnings_finish(&warnings);
	if (!job && error.code == ERROR_BUSY && client) {
		return LATER;
	}
	if (!job) {
		log_error(name, "refused a job from %s: %s", spool->session->peer, error.message);
	}
	spool->job = client ? job : NULL;
	STAILQ_REMOVE_HEAD(&spool->sealed, entry);
	spool->sealed_count--;
	buffer_finish(&sealed->data);
	free(sealed);
	return job ? SUBMITTED : LOST;
}

static void move_on(void *context) {
	struct spool *spool = context;
	while (!spool->job && spool->sealed_count > 0) {
		enum outcome outcome = submit_first(spool, &spool->client);
		if (outcome == LATER) {
			timer_set(&spool->retry, clock_steady() + RETRY);
			return;
		}
		spool->hooks.changed(spool->hooks.context, outcome == LOST);
	}
}

static void on_job_ended(struct job_client *client, const struct job *job) {
	struct spool *spool = CONTAINER_OF(client, struct spool, client);
	spool->job = NULL;
	timer_set(&spool->retry, 0);
	spool->hooks.changed(spool->hooks.context, job->state == JOB_FAILED);
}

// A printer may answer after the job has ended, so the sender listens until another's job begins.
static void on_event(struct observer *observer, const struct display_event *event) {
	struct spool *spool = CONTAINER_OF(observer, struct spool, observer);
	if (event->kind == DISPLAY_STOPPED && event->display == find_printer(spool->session) &&
	    !spool_is_idle(spool)) {
		spool->hooks.changed(spool->hooks.context, true);
	}
	bool job_began = event->kind == DISPLAY_JOB && event->job->state == JOB_SENDING;
	if (job_began && event->job == spool->job) {
		spool->listens_to = event->display;
	} else if (event->display == spool->listens_to &&
		   (job_began || event->kind == DISPLAY_STOPPED)) {
		spool->listens_to = NULL;
	} else if (event->display == spool->listens_to && event->kind == DISPLAY_INPUT) {
		spool->hooks.replied(spool->hooks.context, event->bytes, event->length);
	}
}

void spool_seal(struct spool *spool) {
	if (spool->open.length > 0 && !spool->overflowed) {
		struct sealed_job *sealed = alloc_zeroed(sizeof(*sealed));
		sealed->data = spool->open;
		spool->open = (struct buffer){0};
		STAILQ_INSERT_TAIL(&spool->sealed, sealed, entry);
		spool->sealed_count++;
	}
	spool->scanned = 0;
	spool->in_image = spool->overflowed = false;
	timer_set(&spool->silence, NEVER);
	move_on(spool);
}

static void on_silence(void *context) {
	struct spool *spool = context;
	usec_t patience = spool->in_image ? spool->image_patience : SILENCE;
	// While the spool is full the sender is not being read, so the silence is not the sender's.
	if (spool_is_full(spool)) {
		spool->heard_at = clock_steady();
	}
	if (patience != NEVER && clock_steady() >= spool->heard_at + patience) {
		spool_seal(spool);
	} else if (patience != NEVER) {
		timer_set(&spool->silence, spool->heard_at + patience);
	}
}

void spool_add(struct spool *spool, const uint8_t *bytes, size_t length) {
	if (!spool->overflowed && spool->open.length + length > JOB_BYTES_MAX) {
		log_error(NULL, "refused a job from %s: a job has at most %d bytes",
			  spool->session->peer, JOB_BYTES_MAX);
		buffer_finish(&spool->open);
		spool->overflowed = true;
		spool->in_image = false;
		spool->hooks.changed(spool->hooks.context, true);
	}
	if (!spool->overflowed) {
		buffer_add(&spool->open, bytes, length);
		spool->in_image =
			escpos_ends_in_image(spool->open.data, spool->open.length, &spool->scanned);
	}
	spool->heard_at = clock_steady();
	timer_set(&spool->silence, MIN(spool->silence.deadline, spool->heard_at + SILENCE));
}

bool spool_is_idle(const struct spool *spool) {
	return !spool->job && spool->sealed_count == 0 && spool->open.length == 0;
}

bool spool_is_full(const struct spool *spool) {
	return spool->sealed_count >= SEALED_MAX;
}

void spool_init(struct spool *spool, struct session *session, const struct spool_hooks *hooks,
		usec_t image_patience) {
	*spool = (struct spool){
		.session = session,
		.hooks = *hooks,
		.image_patience = image_patience,
		.client.ended = on_job_ended,
		.observer.notify = on_event,
	};
	STAILQ_INIT(&spool->sealed);
	timer_init(&spool->silence, session->hub->loop, on_silence, spool);
	timer_init(&spool->retry, session->hub->loop, move_on, spool);
	LIST_INSERT_HEAD(&session->hub->observers, &spool->observer, entry);
}

void spool_finish(struct spool *spool) {
	LIST_REMOVE(&spool->observer, entry);
	if (spool->job) {
		spool->job->client = NULL;
	}
	while (spool->sealed_count > 0) {
		submit_first(spool, NULL);
	}
	if (spool->open.length > 0) {
		log_error(NULL, "dropped %zu bytes of an unfinished job from %s",
			  spool->open.length, spool->session->peer);
	}
	buffer_finish(&spool->open);
	timer_finish(&spool->silence);
	timer_finish(&spool->retry);
}
