// Cuts one sender's stream of printer bytes into jobs, and puts them into the display's queue. Such
// a sender cannot be told to try again, so its jobs wait for a port that is absent.
#pragma once

#include "api/session.h"
#include "escpos/splitter.h"

struct feed_settings {
	usec_t job_timeout; // How long a job may wait to begin, or 0 for ever.
	// The stream holds nothing but jobs. Its sender can be made to wait, and after a failure it
	// sends everything again. Otherwise the stream also carries a screen, and must keep moving.
	bool is_exclusive;
	void *context;
	// Called before a job is queued. May be NULL.
	void (*submitting)(void *context);
	// Called when the answer of feed_is_idle or feed_is_waiting may have changed. May be NULL.
	void (*changed)(void *context);
	// Takes what the printer has sent since the sender's latest job began.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
};

enum feed_ending {
	FEED_GOES_ON,
	FEED_ENDS_JOB,	   // All bytes that have come are to become jobs now.
	FEED_ENDS_RECEIPT, // The same, and then the printer is free for other senders.
};

struct feed {
	struct feed_settings settings;
	struct session *session;
	struct timer timer;
	struct observer observer;
	const struct display *listens_to; // It is only compared.

	struct buffer bytes; // What has come and is not in a job yet.
	struct escpos_splitter splitter;
	usec_t heard_at;
	usec_t image_silence; // This much of it gives up an image, unless the stream is exclusive.
	enum feed_ending ending;
	bool overflowed; // The rest of a job that was too large is being dropped.

	struct job *unadmitted;		 // The queue had no room for it.
	struct escpos_splitter contents; // What that job holds.
	// When the sender was made to wait, or NEVER if the feed has caught up with it since.
	usec_t behind_since;
	LIST_HEAD(, fed_job) jobs;
	size_t job_count, job_bytes;
	uint64_t receipt; // The one that is open, or 0.
	usec_t receipt_closes_at;
	usec_t start_deadline;	// That of the open receipt, or else of the latest job.
	uint64_t begun_receipt; // The one that the latest job to begin was a part of, or 0.
	bool has_failed;	// A job of an exclusive stream was lost, and no more are taken.
};

// The jobs go to the first display with a printer that `session` reaches.
void feed_init(struct feed *feed, struct session *session, const struct feed_settings *settings);
// Its jobs stay in the queue.
void feed_finish(struct feed *feed);
// Goes on with the half of a receipt that `old` has, because its sender now writes to `feed`.
void feed_take_over(struct feed *feed, struct feed *old);

void feed_add(struct feed *feed, const uint8_t *bytes, size_t length);
// Makes a job of what has come.
void feed_flush(struct feed *feed);
// Does the same, and frees the printer for other senders.
void feed_close(struct feed *feed);
// The sender has closed in the middle of a receipt. It may reconnect and go on, but if it has died,
// its successor's screen must not be taken for the rest of an image.
void feed_note_hangup(struct feed *feed);

// Whether the latest byte was inside an image, so that the next is a dot whatever it looks like.
bool feed_is_in_image(const struct feed *feed);
// Whether all that was added has been printed, or lost.
bool feed_is_idle(const struct feed *feed);
// Whether it is not idle, or the sender has yet to end a receipt.
bool feed_is_busy(const struct feed *feed);
// Whether the sender should not be read for now, because the queue has no room.
bool feed_is_waiting(const struct feed *feed);
