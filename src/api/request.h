// A request on its way through a command's handler.
#pragma once

#include "api/fields.h"
#include "api/session.h"

struct request {
	struct session *session;
	const struct command *command;
	json_object *fields; // checked against the command's table
	json_object *reply;
	enum replies replies;
	struct warnings warnings;
	struct error error;

	struct display **displays; // those that it is for
	size_t display_count;
	// With several displays the handler runs for all with this set, and must stop short of
	// changing anything, before it runs for any without.
	bool dry_run;
	bool is_message;	 // it changes the timed message, not what lies under it
	struct pending *pending; // once the reply has to wait
};

// These tell a display that its scene changed. A request with `wait` then waits for it.
// Earlier updates of the same parts are superseded.
void request_replace(struct request *request, struct display *display, unsigned parts);
// It adds to what is there, in these rows if in any, and supersedes nothing.
void request_amend(struct request *request, struct display *display, unsigned rows);

// Adds to the reply of a job that is done.
typedef void job_completer(json_object *reply, const struct job *job,
			   const struct display *display);
// Holds the reply back until a job that was just submitted ends. `complete` may be NULL.
void request_await(struct request *request, struct display *display, struct job *job,
		   job_completer *complete);

// `unsupported`, naming the model: "WHAT: model M LACK".
bool request_unsupported(struct request *request, const struct display *display, const char *what,
			 const char *lack);
// Reads a line or a column, counted from 1, that must lie on the glass. It gives it from 0.
bool request_position(struct request *request, const char *name, unsigned count, unsigned fallback,
		      unsigned *index);

void reply_set_error(json_object *reply, const struct error *error);
// Sends a reply if the client wants it. A refusal that is not sent goes to the log.
void reply_send(struct session *session, enum replies wanted, const struct message *message);
// The client has gone: nothing is sent.
void pending_destroy(struct pending *pending);
// One thing that the reply waited for is over, or the request itself. The last one sends it.
void pending_release(struct pending *pending);
