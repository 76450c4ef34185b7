// Bytes that go out whole, in order and once, with nothing of the screen inside them.
#pragma once

#include <sys/queue.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/error.h"

#define JOB_BYTES_MAX (1 << 20)
#define QUEUE_BYTES_MAX (4 << 20)
#define QUEUE_JOBS_MAX 1024

struct display;
struct job;

enum job_kind { JOB_PRINT, JOB_RAW, JOB_DEVICE };

enum job_state {
	JOB_QUEUED,
	JOB_SENDING,
	JOB_LEAVING,  // all written, but not all off the line yet
	JOB_AWAITING, // the unit's answer
	JOB_DONE,
	JOB_FAILED,
};

// Embedded in whoever waits for a job. One that goes away sets its job's `client` to NULL.
struct job_client {
	// The job is freed after this returns.
	void (*ended)(struct job_client *client, const struct job *job);
};

struct job {
	// Whoever submits the job sets these.
	uint64_t id;
	enum job_kind kind;
	struct buffer data;
	usec_t deadline; // or NEVER
	struct job_client *client;
	size_t answer_length; // the most that the unit answers; 0 if it does not
	usec_t settle;	      // how long the unit is deaf afterwards
	bool upsets_unit;     // The unit needs a reset afterwards, and not just a refresh.
	usec_t hold;	      // How long that reset waits, unless an update comes first.
	// Called, with or without a client, once the job is done.
	void (*then)(struct display *display, const struct job *job);
	unsigned choice; // these two are for `then` and the client
	struct buffer argument;

	TAILQ_ENTRY(job) entry;
	enum job_state state;
	size_t sent;
	struct buffer answer;
	usec_t answered_at; // when it last grew, or the wait for it began
	struct error error; // if it failed
	uint64_t end;	    // the port's count of bytes after its last
	uint64_t updates;   // the display's count of them when it was submitted
};

// Takes the bytes out of `data`.
struct job *job_create(uint64_t id, enum job_kind kind, struct buffer *data);
void job_destroy(struct job *job);

// Returns whether the job was waiting for these bytes from the unit.
bool job_take_answer(struct job *job, const uint8_t *bytes, size_t length, usec_t now);
// When a job in JOB_AWAITING has its whole answer, or gives up on it.
usec_t job_answer_ends_at(const struct job *job);

// How many of its bytes go out in all if it is cancelled now: a receipt does not stop in the head
// of a command.
size_t job_cut_at(const struct job *job);

// "queued", "printing", "done" or "failed".
const char *job_state_name(const struct job *job);
const char *job_kind_name(const struct job *job);
