// Takes a JSON request to its handler, after checking its command, access, fields and displays.
#include "api/dispatch.h"

#include "api/commands.h"
#include "api/reply.h"

// No till has this many replies waiting. The limit bounds the memory that one client can take.
#define PENDING_MAX 2048

static bool find_displays(struct request *request) {
	const char *name = json_object_get_string(json_get(request->fields, "display"));
	enum scope scope = request->command->scope;
	struct selection *displays = &request->displays;
	struct error *error = &request->error;
	if (request->session->access == ACCESS_NONE) {
		return true; // A client without the token must not learn which names exist.
	}
	if (!session_select(request->session, name, displays, error)) {
		return false;
	}
	if (scope <= SCOPE_REPORT || displays->count == 1) {
		return true;
	}
	if (displays->count == 0) {
		return selection_refuse(displays, ERROR_UNKNOWN_DISPLAY, "there is none", error);
	}
	if (!name) {
		return selection_refuse(displays, ERROR_BAD_REQUEST, "missing", error);
	}
	return scope != SCOPE_JOB ||
	       selection_refuse(displays, ERROR_BAD_REQUEST, "a job goes to one", error);
}

// The tables have the limits of the largest display there can be. If a line or a column was
// refused, the message should give the range of the displays at hand instead.
static bool check_fields(struct request *request) {
	const struct command *command = request->command;
	if (fields_check(request->fields, command->fields, command_common_fields(command),
			 &request->error)) {
		return true;
	}
	const char *name = json_object_get_string(json_get(request->fields, "display"));
	struct error unknown_display;
	unsigned columns = COLUMNS_MAX, rows = ROWS_MAX;
	session_select(request->session, name, &request->displays, &unknown_display);
	for (size_t i = 0; i < request->displays.count; i++) {
		const struct profile *profile = display_profile(request->displays.items[i]);
		columns = MIN(columns, profile->abilities.columns);
		rows = MIN(rows, profile->abilities.rows);
	}
	fields_check_size(request->fields, command->fields, columns, rows, &request->error);
	return false;
}

static bool run_update(struct request *request, bool waits) {
	struct update update = {.warnings = &request->warnings};
	bool done = request->command->parse(&update, request->fields, &request->error) &&
		    session_update_each(request->session, &request->displays, &update,
					waits ? request : NULL, &request->error);
	update_finish(&update);
	return done;
}

static bool run(struct request *request) {
	const struct command *command = request->command;
	bool is_job = command->scope == SCOPE_JOB;
	bool waits = request->replies != REPLIES_NONE &&
		     (is_job || json_get_bool(request->fields, "wait"));
	if (waits && request->session->pending_count >= PENDING_MAX) {
		return error_refuse(&request->error, ERROR_BUSY, "%d replies are waiting already",
				    PENDING_MAX);
	}
	// A claim is reported before any fault that the command itself finds in the request.
	if ((is_job || command->parse) &&
	    !session_may_use(request->session, request->displays.items[0], command->access,
			     &request->error)) {
		return false;
	}
	return command->parse ? run_update(request, waits) : command->run(request);
}

static bool carry_out(struct request *request) {
	const struct command *command = request->command =
		command_of(request->fields, &request->error);
	if (!command) {
		return false;
	}
	if (command->is_question && !json_get(request->fields, "reply")) {
		request->replies = REPLIES_ALL;
	}
	return session_allows(request->session, command->name, command->access, &request->error) &&
	       check_fields(request) && find_displays(request) && run(request);
}

static enum replies replies_wanted(const struct session *session, json_object *fields) {
	json_object *reply = json_get(fields, "reply");
	if (!json_object_is_type(reply, json_type_boolean)) {
		return session->replies;
	}
	return json_object_get_boolean(reply) ? REPLIES_ALL : REPLIES_NONE;
}

void session_handle(struct session *session, json_object *fields) {
	session_handle_warned(session, fields, &(struct warnings){0});
}

void session_handle_warned(struct session *session, json_object *fields,
			   struct warnings *warnings) {
	struct request request = {
		.session = session,
		.fields = fields,
		.reply = reply_create(fields),
		.replies = replies_wanted(session, fields),
		.warnings = *warnings,
	};
	*warnings = (struct warnings){0};
	bool done = carry_out(&request);
	if (done) {
		reply_add_warnings(request.reply, &request.warnings);
	} else {
		reply_set_error(request.reply, &request.error);
	}
	if (request.pending) {
		pending_release(request.pending);
	} else {
		struct message message = {request.reply,
					  request.command ? request.command->name : "",
					  session->style, done ? NULL : &request.error};
		reply_send(session, request.replies, &message);
	}
	json_object_put(request.reply);
	warnings_finish(&request.warnings);
	selection_finish(&request.displays);
}

void session_handle_text(struct session *session, const char *json, size_t length) {
	struct error error;
	json_object *request = json_parse_object(json, length, JSON_VALUES_MAX, &error);
	if (request) {
		session_handle(session, request);
		json_object_put(request);
	} else {
		session_refuse_text(session, json, length, &error);
	}
}

static void refuse(struct session *session, enum replies replies, const struct error *error) {
	json_object *reply = reply_create(NULL);
	reply_set_error(reply, error);
	reply_send(session, replies, &(struct message){reply, "", session->style, error});
	json_object_put(reply);
}

void session_refuse(struct session *session, const struct error *error) {
	refuse(session, session->replies, error);
}

void session_refuse_text(struct session *session, const char *json, size_t length,
			 const struct error *error) {
	bool is_unwanted = json_syntax_has_false(json, length, "\"reply\"");
	refuse(session, is_unwanted ? REPLIES_NONE : session->replies, error);
}
