#include "api/request.h"

#include <stdlib.h>

#include "api/commands.h"
#include "api/reply.h"
#include "base/alloc.h"

struct glass_wait {
	struct waiter waiter;
	struct pending *pending; // It is NULL once the wait has ended.
	struct display *display;
};

struct pending {
	LIST_ENTRY(pending) entry;
	struct session *session;
	struct message message;
	enum replies replies;
	size_t outstanding; // It counts the waits, the job and the running handler.
	bool failed, superseded;
	struct error error;

	struct job_client client;
	struct job *job;
	const struct display *display;
	job_completer *complete;

	size_t wait_count;
	struct glass_wait waits[];
};

static struct pending *pending_of(struct request *request) {
	if (!request->pending) {
		struct session *session = request->session;
		struct pending *pending = alloc_zeroed(
			sizeof(*pending) + request->displays.count * sizeof(struct glass_wait));
		pending->session = session;
		pending->message = (struct message){json_object_get(request->reply),
						    request->command->name, session->style, NULL};
		pending->replies = request->replies;
		pending->outstanding = 1;
		LIST_INSERT_HEAD(&session->pending, pending, entry);
		session->pending_count++;
		request->pending = pending;
	}
	return request->pending;
}

static void unlist(struct pending *pending) {
	LIST_REMOVE(pending, entry);
	pending->session->pending_count--;
}

static void pending_free(struct pending *pending) {
	json_object_put(pending->message.json);
	free(pending);
}

void pending_destroy(struct pending *pending) {
	for (size_t i = 0; i < pending->wait_count; i++) {
		struct glass_wait *wait = &pending->waits[i];
		if (wait->pending) {
			display_forget_waiter(wait->display, &wait->waiter);
		}
	}
	if (pending->job) {
		LIST_REMOVE(&pending->client, entry);
	}
	unlist(pending);
	pending_free(pending);
}

void pending_release(struct pending *pending) {
	if (--pending->outstanding > 0) {
		return;
	}
	if (pending->failed) {
		reply_set_error(pending->message.json, &pending->error);
		pending->message.error = &pending->error;
	} else if (pending->superseded) {
		json_set_bool(pending->message.json, "superseded", true);
	}
	unlist(pending);
	reply_send(pending->session, pending->replies, &pending->message);
	pending_free(pending);
}

static void on_wait_ended(struct waiter *waiter, enum wait_outcome outcome) {
	struct glass_wait *wait = CONTAINER_OF(waiter, struct glass_wait, waiter);
	struct pending *pending = wait->pending;
	const struct display *display = wait->display;
	const char *reason = display_get_status(display).reason;
	if (outcome == WAIT_OFFLINE || outcome == WAIT_TIMEOUT) {
		pending->failed = true;
		error_format(&pending->error,
			     outcome == WAIT_OFFLINE ? ERROR_OFFLINE : ERROR_TIMEOUT,
			     "%s will show it when it can: %s", display_name(display),
			     reason[0] ? reason : "the line is busy");
	}
	pending->superseded |= outcome == WAIT_SUPERSEDED;
	wait->pending = NULL;
	pending_release(pending);
}

void request_await_glass(struct request *request, struct display *display,
			 struct update_effect effect) {
	struct pending *pending = pending_of(request);
	struct glass_wait *wait = &pending->waits[pending->wait_count++];
	*wait = (struct glass_wait){{.finished = on_wait_ended}, pending, display};
	pending->outstanding++;
	pending->superseded |= effect.is_covered;
	display_wait(display, &wait->waiter, effect.parts);
}

static void on_job_ended(struct job_client *client, const struct job *job) {
	struct pending *pending = CONTAINER_OF(client, struct pending, client);
	json_object *reply = pending->message.json;
	pending->job = NULL;
	if (job->state == JOB_FAILED) {
		pending->failed = true;
		pending->error = job->error;
		json_set_number(reply, "sent", job->sent);
	} else if (pending->complete) {
		pending->complete(reply, job, pending->display);
	}
	pending_release(pending);
}

void request_await(struct request *request, struct display *display, struct job *job,
		   job_completer *complete) {
	if (request->replies == REPLIES_NONE) {
		return; // The display itself logs a job that fails.
	}
	struct pending *pending = pending_of(request);
	pending->client.ended = on_job_ended;
	pending->job = job;
	pending->display = display;
	pending->complete = complete;
	pending->outstanding++;
	json_set_number(request->reply, "job", job->id);
	json_set_number(request->reply, "bytes", job->size);
	if (job->state >= JOB_DONE) {
		on_job_ended(&pending->client, job);
	} else {
		LIST_INSERT_HEAD(&job->clients, &pending->client, entry);
	}
}
