// print, raw and cancel.
#include <inttypes.h>
#include <string.h>

#include "api/handlers.h"
#include "api/jobs.h"
#include "base/alloc.h"
#include "drivers/passthrough.h"

// A client that reads replies should be refused at once, rather than get its receipt an hour later.
static bool check_present(const struct display *display, struct error *error) {
	if (display_get_status(display).is_offline) {
		return error_refuse(error, ERROR_OFFLINE, "nothing was queued: %s",
				    display_get_status(display).reason);
	}
	return true;
}

static bool check_printer(const struct display *display, struct error *error) {
	if (display_profile(display)->printer) {
		return true;
	}
	struct profile trial = *display_profile(display);
	struct error why = {.message = "the configuration lacks printer = yes"};
	profile_set_printer(&trial, &why);
	return error_refuse(error, ERROR_UNSUPPORTED, "%s, model %s, has no printer: %s",
			    display_name(display), trial.abilities.name, why.message);
}

static bool read_data(struct request *request, struct buffer *data) {
	return field_data(request->fields, "data", data, &request->error) &&
	       (data->length > 0 || error_set(&request->error, "data: it is empty"));
}

bool session_submit(struct session *session, struct display *display, struct job *job,
		    struct warnings *warnings, struct error *error) {
	bool prints = job->kind == JOB_PRINT;
	if (prints && (!session_allows(session, "printing", ACCESS_PRINT, error) ||
		       !check_printer(display, error))) {
		return false;
	}
	if (!display_admits(display, job, error) ||
	    (prints && !passthrough_guard(display_profile(display), job->data.data, job->size,
					  warnings, error))) {
		return false;
	}
	job->id = ++session->hub->last_job;
	display_submit(display, job);
	return true;
}

bool request_submit(struct request *request, struct job *job, job_completer *complete) {
	struct display *display = request->displays.items[0];
	struct error *error = &request->error;
	usec_t timeout = field_seconds(request->fields, "timeout", 0);
	job->deadline = timeout ? clock_steady() + timeout : job->deadline;
	if (!check_present(display, error) ||
	    !session_submit(request->session, display, job, &request->warnings, error)) {
		job_destroy(job);
		return false;
	}
	request_await(request, display, job, complete);
	return true;
}

// A number is the same key as its digits in a string. `*key` is NULL if there is none.
static bool read_key(struct request *request, const char **key) {
	json_object *value = json_get(request->fields, "key");
	*key = value ? json_object_get_string(value) : NULL;
	size_t length = value ? strlen(*key) : 1;
	bool holds_nul = (size_t)json_object_get_string_len(value) > length;
	return (length >= 1 && length <= KEY_LENGTH_MAX && !holds_nul) ||
	       error_set(&request->error, "key: expected 1 to %d bytes, without NUL",
			 KEY_LENGTH_MAX);
}

bool run_print(struct request *request) {
	struct display *display = request->displays.items[0];
	struct buffer data = {0};
	const char *key;
	if (!check_printer(display, &request->error) || !read_key(request, &key) ||
	    !read_data(request, &data)) {
		buffer_finish(&data);
		return false;
	}
	struct job *job = key ? display_find_key(display, key) : NULL;
	if (job) {
		buffer_finish(&data);
		json_set_bool(request->reply, "repeated", true);
		request_await(request, display, job, NULL);
		return true;
	}
	job = job_create(JOB_PRINT, &data);
	job->key = key ? alloc_string(key) : NULL;
	return request_submit(request, job, NULL);
}

bool run_raw(struct request *request) {
	struct buffer data = {0};
	if (!read_data(request, &data)) {
		buffer_finish(&data);
		return false;
	}
	usec_t refresh = display_settings(request->displays.items[0])->refresh;
	struct job *job = job_create(JOB_RAW, &data);
	job->upsets_unit = true;
	job->hold = refresh ? refresh : NEVER;
	return request_submit(request, job, NULL);
}

bool run_cancel(struct request *request) {
	uint64_t id = (uint64_t)json_get_number(request->fields, "job");
	for (size_t i = 0; i < request->displays.count; i++) {
		struct display *display = request->displays.items[i];
		for (struct job *job = NULL; (job = display_next_job(display, job));) {
			if (job->id != id) {
				continue;
			}
			if (job->state > JOB_SENDING) {
				return error_set(&request->error,
						 "job: all of %" PRIu64 " has been sent", id);
			}
			if (job->kind != JOB_PRINT &&
			    !session_allows(request->session, "that job", ACCESS_ADMIN,
					    &request->error)) {
				return false;
			}
			json_set_number(request->reply, "job", id);
			json_set_number(request->reply, "sent", job_cut_at(job));
			display_fail_job(display, job, ERROR_CANCELLED, "the job was cancelled");
			return true;
		}
	}
	return error_set(&request->error, "job: %" PRIu64 " is neither queued nor running", id);
}
