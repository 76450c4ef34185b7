// A JSON request on its way through a command's handler, and the replies that have to wait.
#pragma once

#include "api/fields.h"
#include "api/session.h"

struct request {
	struct session *session;
	const struct command *command;
	json_object *fields;	   // They have passed the command's table.
	struct selection displays; // The displays that the request is for.
	json_object *reply;
	enum replies replies;
	struct warnings warnings;
	struct error error;
	struct pending *pending; // It is set once the reply has to wait.
};

// Holds the reply back until an update that was just applied has reached this display.
void request_await_glass(struct request *request, struct display *display,
			 struct update_effect effect);

// Adds to the reply of a job that is done.
typedef void job_completer(json_object *reply, const struct job *job,
			   const struct display *display);
// Holds the reply back until a job that was just submitted ends. `complete` may be NULL.
void request_await(struct request *request, struct display *display, struct job *job,
		   job_completer *complete);

// Drops a waiting reply whose client has gone.
void pending_destroy(struct pending *pending);
// A reply waits for its displays, its job and the end of its own handler. Each calls this when it
// is over, and the last call sends the reply.
void pending_release(struct pending *pending);
