// The command table. Every listener, `help` and the plain words all work from it.
#pragma once

#include "api/request.h"

enum scope {
	SCOPE_DAEMON, // `run` is called once, without a display
	SCOPE_REPORT, // likewise, for the displays that are named, or else all
	SCOPE_READ,   // likewise, but they must be named unless there is only one
	SCOPE_EACH,   // `run` is called for each display that is named; `wait` is allowed
	SCOPE_JOB,    // for exactly one
};

struct command {
	const char *name;
	enum access access;
	enum scope scope;
	// False, with `request->error` set, for a refusal, which must change nothing.
	bool (*run)(struct request *request, struct display *display);
	const struct field *fields;
	// The fields that plain words give by position. The last may end in "...": it takes the
	// rest.
	const char *words;
	const char *help;
	bool is_question; // it is answered whatever the session's `replies` says
};

// Up to the first without a name.
extern const struct command commands[];

// NULL if there is none.
const struct command *command_find(const char *name);
// The fields that it shares with other commands: cmd, id, display, wait.
const struct field *command_common_fields(const struct command *command);
// Adds "show DISPLAY LINE TEXT...".
void command_add_usage(const struct command *command, struct buffer *out);
