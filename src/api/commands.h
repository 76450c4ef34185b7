// The command table. Every listener, `help` and the plain words all work from it.
#pragma once

#include "api/handlers.h"
#include "api/update_json.h"

// Which displays a command is for.
enum scope {
	SCOPE_DAEMON, // It is for no display in particular.
	SCOPE_REPORT, // It is for the display that is named, or else for all.
	SCOPE_READ,   // It needs a name or "*", unless the listener reaches only one display.
	SCOPE_EACH,   // The same, and it changes the displays, so it takes `wait`.
	SCOPE_JOB,    // It is for exactly one display.
};

struct command {
	const char *name;
	enum access access;
	enum scope scope;
	const struct field *fields;
	// The fields that plain words give by position. If the last one ends in "...", it takes the
	// rest of the line.
	const char *words;
	const char *help;
	// A command has one of these two: it is either an update, or has a handler of its own.
	update_parser *parse;
	handler *run;
	bool is_question;	  // It is answered whatever the session's `replies` says.
	const char *starts_group; // The heading under which `help` lists it and those after it.
};

// The table ends with a row that has no name.
extern const struct command commands[];

// Returns NULL if there is none of that name.
const struct command *command_find(const char *name);
// Returns the command that a request's `cmd` names, or NULL with an error.
const struct command *command_of(json_object *request, struct error *error);
// Returns the fields that all commands share: cmd, id, display, reply and perhaps wait.
const struct field *command_common_fields(const struct command *command);
// Adds `commands` to a reply: the one of that name, or all for "". It needs no daemon.
bool commands_report(json_object *reply, const char *name, struct error *error);
