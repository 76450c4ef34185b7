#include "polectl/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/base64.h"
#include "base/file.h"
#include "display/job.h"

#define PROGRESS_ID "polectl progress"
#define PROGRESS_INTERVAL (250 * MILLISECOND)
#define REWRITE_LINE "\r\033[K"

struct progress {
	bool on_terminal;
	int64_t job;  // 0 until it is known
	char *reason; // why the job waits, as last printed
};

bool polectl_job_takes_file(const char *command) {
	return strcmp(command, "print") == 0 || strcmp(command, "raw") == 0;
}

bool polectl_job_load(json_object *request, struct error *error) {
	const char *key = json_get(request, "data") ? "data" : "display"; // a lone word is the file
	const char *path = json_get_string(request, key);
	if (!path[0]) {
		return error_set(error, "usage: %s [DISPLAY] FILE",
				 json_get_string(request, "cmd"));
	}
	struct buffer data = {0}, encoded = {0};
	bool loaded = file_read_argument(path, JOB_BYTES_MAX, &data, error);
	base64_encode(&encoded, data.data, data.length);
	json_object_object_del(request, key);
	json_set_string(request, "data", buffer_string(&encoded));
	buffer_finish(&data);
	buffer_finish(&encoded);
	return loaded;
}

// The first `status` is sent right after the job, so at that time the job is the last in the queue.
static json_object *find_job(struct progress *progress, json_object *jobs) {
	for (size_t i = json_length(jobs); i-- > 0;) {
		json_object *job = json_object_array_get_idx(jobs, i);
		progress->job = progress->job ? progress->job : json_get_number(job, "job");
		if (json_get_number(job, "job") == progress->job) {
			return job;
		}
	}
	return NULL;
}

static void clear_progress(const struct progress *progress) {
	if (progress->on_terminal && progress->job) {
		fputs(REWRITE_LINE, stderr);
	}
}

static void print_new_reason(struct progress *progress, json_object *display) {
	const char *reason = json_get_string(display, "reason");
	if (!reason[0] || (progress->reason && strcmp(progress->reason, reason) == 0)) {
		return;
	}
	free(progress->reason);
	progress->reason = alloc_string(reason);
	struct error note;
	error_format(&note, ERROR_BUSY, "job %lld waits: %s", (long long)progress->job, reason);
	clear_progress(progress);
	polectl_fail(POLECTL_DONE, &note);
}

static void show_progress(struct progress *progress, json_object *status) {
	json_object *displays = json_get(status, "displays");
	json_object *display =
		json_length(displays) ? json_object_array_get_idx(displays, 0) : NULL;
	json_object *job = find_job(progress, json_get(display, "jobs"));
	if (!job) {
		return;
	}
	print_new_reason(progress, display);
	long long sent = json_get_number(job, "sent"), bytes = json_get_number(job, "bytes");
	if (progress->on_terminal) {
		fprintf(stderr, REWRITE_LINE "job %lld: %lld of %lld bytes (%.0f%%)",
			(long long)progress->job, sent, bytes,
			100.0 * (double)sent / (double)MAX(bytes, 1));
	}
}

static void ask_status(struct link *link, json_object *request) {
	json_object *question = json_request("status", NULL);
	json_set_string(question, "id", PROGRESS_ID);
	if (json_get(request, "display")) {
		json_set_string(question, "display", json_get_string(request, "display"));
	}
	link_send(link, question);
	json_object_put(question);
}

static json_object *await_reply(struct link *link, json_object *request, struct progress *progress,
				struct error *error) {
	json_object *message;
	for (usec_t ask_at = 0; link_receive(link, ask_at, &message, error);) {
		if (!message) {
			ask_status(link, request);
			ask_at = NEVER;
		} else if (strcmp(json_get_string(message, "id"), PROGRESS_ID) == 0) {
			show_progress(progress, message);
			json_object_put(message);
			ask_at = clock_steady() + PROGRESS_INTERVAL;
		} else {
			return message;
		}
	}
	return NULL;
}

enum polectl_exit polectl_job_follow(struct link *link, json_object *request, bool json) {
	struct progress progress = {.on_terminal = isatty(STDERR_FILENO)};
	struct error error;
	link_send(link, request);
	json_object *reply = await_reply(link, request, &progress, &error);
	clear_progress(&progress);
	free(progress.reason);
	enum polectl_exit status =
		reply ? polectl_print_message(NULL, json, json_get_string(request, "cmd"), reply)
		      : polectl_fail(POLECTL_UNREACHABLE, &error);
	json_object_put(reply);
	return status;
}
