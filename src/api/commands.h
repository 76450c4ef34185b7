// The command table. Every listener, `help` and the plain words all work from it.
#pragma once

#include "api/handlers.h"
#include "api/update_json.h"

// Which displays a command is for.
enum scope {
	SCOPE_DAEMON, // none in particular
	SCOPE_REPORT, // the one that is named, or else all
	SCOPE_READ,   // one, or all with "*"; the name may be left out only if there is just one
	SCOPE_EACH,   // likewise, and it changes them, so `wait` is allowed
	SCOPE_JOB,    // exactly one
};

struct command {
	const char *name;
	enum access access;
	enum scope scope;
	const struct field *fields;
	// The fields that plain words give by position. If the last ends in "...", it takes the
	// rest.
	const char *words;
	const char *help;
	// A command has one of these two: it is either an update, or has a handler of its own.
	update_parser *parse;
	handler *run;
	bool is_question; // it is answered whatever the session's `replies` says
};

// The table ends with a row that has no name.
extern const struct command commands[];

// Returns NULL if there is none of that name.
const struct command *command_find(const char *name);
// Returns the command that a request's `cmd` names, or NULL with an error.
const struct command *command_of(json_object *request, struct error *error);
// The fields that it shares with other commands: cmd, id, display, reply and perhaps wait.
const struct field *command_common_fields(const struct command *command);
// Adds `commands` to a reply: the one of that name, or all for "". It needs no daemon.
bool commands_report(json_object *reply, const char *name, struct error *error);
