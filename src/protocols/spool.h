// Cuts a sender's stream of printer bytes into jobs, and passes them on one at a time. Such a
// sender cannot be told to try again, so its jobs wait out a full queue and an absent port.
#pragma once

#include "api/session.h"

struct spool_hooks {
	void *context;
	// A job has ended or moved on. With `lost`, one was refused or cut; that was logged.
	void (*changed)(void *context, bool lost);
	// What the printer sent since the sender's latest job began.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
};

struct spool {
	struct session *session;
	struct spool_hooks hooks;
	usec_t image_patience; // the silence that ends a job inside an image; may be NEVER

	struct buffer open; // the job that is still growing
	size_t scanned;
	bool in_image, overflowed;
	usec_t heard_at;
	struct timer silence;

	STAILQ_HEAD(, sealed_job) sealed;
	size_t sealed_count;
	struct timer retry;
	struct job *job; // the one in the display's queue
	struct job_client client;
	struct observer observer;
	const struct display *listens_to; // only compared
};

// The jobs go to the first display with a printer that `session` reaches.
void spool_init(struct spool *spool, struct session *session, const struct spool_hooks *hooks,
		usec_t image_patience);
// Whole jobs that still wait are queued if they can be.
void spool_finish(struct spool *spool);

void spool_add(struct spool *spool, const uint8_t *bytes, size_t length);
// Ends the job that is growing, if there is one.
void spool_seal(struct spool *spool);
// Whether all that was added has been printed, or lost.
bool spool_is_idle(const struct spool *spool);
// Whether to read no more from the sender for now.
bool spool_is_full(const struct spool *spool);
