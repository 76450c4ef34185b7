// Bytes that go out whole, in order and once.
#pragma once

#include <sys/queue.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/error.h"
#include "escpos/scanner.h"

#define JOB_BYTES_MAX (1 << 20)
#define QUEUE_BYTES_MAX (4 << 20)
#define QUEUE_JOBS_MAX 1024

struct display;
struct job;

enum job_kind { JOB_PRINT, JOB_RAW, JOB_DEVICE };

enum job_state {
	JOB_QUEUED,
	JOB_SENDING,
	JOB_LEAVING,  // All of it is written, but not all has left the port yet.
	JOB_AWAITING, // It waits for the answer.
	JOB_DONE,
	JOB_FAILED,
};

// Whoever waits for a job embeds this and adds it to the job's `clients`. One that goes away
// earlier takes it off that list.
struct job_client {
	LIST_ENTRY(job_client) entry;
	// The client is off the list by then. The job may be freed after this returns.
	void (*ended)(struct job_client *client, const struct job *job);
};

struct job {
	// Whoever submits the job sets these.
	uint64_t id;
	enum job_kind kind;
	struct buffer data;
	LIST_HEAD(, job_client) clients;
	usec_t deadline;       // It fails if it has not been sent by then.
	const char *why_late;  // The reason that is then given.
	usec_t start_deadline; // It fails if it has not begun by then.
	size_t answer_length;  // The most that the unit or the printer answers.
	char *key;	       // Or NULL. The queue remembers the outcome under it.

	// These are for jobs that were cut from a stream of printer bytes.
	const void *sender; // It is only compared.
	bool is_poll;	    // The job only asks for the status, perhaps after a reset.
	bool resets_printer;
	uint64_t receipt;     // The id of the first job of the receipt that it is part of, or 0.
	bool receipt_is_open; // More parts may come.

	// These are for jobs that go to the unit.
	usec_t settle;	  // How long the unit is deaf afterwards.
	bool upsets_unit; // The unit needs a reset afterwards, and not just a refresh.
	usec_t hold;	  // How long that reset waits, unless an update comes first.
	// Called when the job is done, even if it has no client left.
	void (*then)(struct display *display, const struct job *job);
	unsigned choice; // These two are for `then` and the client.
	struct buffer argument;

	TAILQ_ENTRY(job) entry;
	enum job_state state;
	size_t size; // The length of the data, which are freed when the job ends.
	size_t sent;
	struct escpos_scanner scanner; // It has followed the bytes that were sent.
	struct buffer answer;
	usec_t answered_at; // When the answer last grew, or the wait for it began.
	struct error error; // Why it failed.
	uint64_t end;	    // The port's count of bytes after the job's last byte.
	uint64_t updates;   // The display's count of updates when the job was submitted.
	usec_t ended_at;
};

// Takes the bytes out of `data`. The job gets its id when it is submitted.
struct job *job_create(enum job_kind kind, struct buffer *data);
void job_destroy(struct job *job);

// Has a job that has not begun fail in the display's next turn. This is safe in any callback.
void job_withdraw(struct job *job, const char *why);

// Returns whether the job was waiting for these bytes.
bool job_take_answer(struct job *job, const uint8_t *bytes, size_t length, usec_t now);
// When a job in JOB_AWAITING has its whole answer, or gives up on it.
usec_t job_answer_ends_at(const struct job *job);

// How many of its bytes go out in all if it is cancelled now. A receipt does not stop in the head
// of a command.
size_t job_cut_at(const struct job *job);

// "queued", "printing", "done" or "failed".
const char *job_state_name(const struct job *job);
const char *job_kind_name(const struct job *job);
