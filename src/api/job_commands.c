// print, raw and cancel.
#include <inttypes.h>

#include "api/handlers.h"
#include "api/jobs.h"
#include "drivers/passthrough.h"

// A client that reads replies should be refused at once, rather than get its receipt an hour later.
static bool check_present(const struct display *display, struct error *error) {
	if (display_get_status(display).state == PORT_ABSENT) {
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

static void set_deadline(const struct request *request, struct job *job) {
	usec_t timeout = field_seconds(request->fields, "timeout", 0);
	job->deadline = timeout ? clock_steady() + timeout : NEVER;
}

static bool read_data(struct request *request, struct buffer *data) {
	return field_data(request->fields, "data", data, &request->error) &&
	       (data->length > 0 || error_set(&request->error, "data: it is empty"));
}

struct job *session_print(struct session *session, struct display *display, struct buffer *data,
			  struct job_client *client, struct warnings *warnings,
			  struct error *error) {
	if (!session_allows(session, "printing", ACCESS_PRINT, error) ||
	    !check_printer(display, error) || !display_admits(display, data->length, error) ||
	    !passthrough_guard(display_profile(display), data->data, data->length, warnings,
			       error)) {
		return NULL;
	}
	struct job *job = job_create(++session->hub->last_job, JOB_PRINT, data);
	job->client = client;
	display_submit(display, job);
	return job;
}

bool run_print(struct request *request) {
	struct display *display = request->displays.items[0];
	struct buffer data = {0};
	struct job *job = NULL;
	if (check_printer(display, &request->error) && read_data(request, &data) &&
	    check_present(display, &request->error)) {
		job = session_print(request->session, display, &data, NULL, &request->warnings,
				    &request->error);
	}
	buffer_finish(&data);
	if (job) {
		set_deadline(request, job);
		request_await(request, display, job, NULL);
	}
	return job;
}

struct job *request_make_job(struct request *request, struct display *display, enum job_kind kind,
			     struct buffer *data) {
	if (!check_present(display, &request->error) ||
	    !display_admits(display, data->length, &request->error)) {
		return NULL;
	}
	struct job *job = job_create(++request->session->hub->last_job, kind, data);
	set_deadline(request, job);
	return job;
}

bool run_raw(struct request *request) {
	struct display *display = request->displays.items[0];
	struct buffer data = {0};
	struct job *job = read_data(request, &data)
				  ? request_make_job(request, display, JOB_RAW, &data)
				  : NULL;
	buffer_finish(&data);
	if (job) {
		usec_t refresh = display_settings(display)->refresh;
		job->upsets_unit = true;
		job->hold = refresh ? refresh : NEVER;
		display_submit(display, job);
		request_await(request, display, job, NULL);
	}
	return job;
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
