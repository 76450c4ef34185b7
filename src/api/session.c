// A request's way to its handler: find the command, check access and fields, find the displays.
#include "api/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/commands.h"
#include "api/watch.h"
#include "base/alloc.h"

// More waiting replies than any till has, and few enough to bound what one client costs.
#define PENDING_MAX 2048

void session_init(struct session *session, struct hub *hub, struct policy *policy, const char *peer,
		  void (*send)(struct session *, const struct message *)) {
	*session = (struct session){
		.hub = hub,
		.policy = policy,
		.send = send,
		.access = policy->token ? ACCESS_NONE : policy->access,
	};
	snprintf(session->peer, sizeof(session->peer), "%s", peer);
}

void session_release_claims(struct session *session) {
	claims_finish(&session->claims, session->hub);
}

void session_finish(struct session *session) {
	while (!LIST_EMPTY(&session->pending)) {
		pending_destroy(LIST_FIRST(&session->pending));
	}
	session_release_claims(session);
	watch_end(session);
}

size_t session_request_max(const struct session *session) {
	return session->access >= ACCESS_PRINT ? PRINT_REQUEST_MAX : REQUEST_MAX;
}

static bool find_command(struct request *request) {
	static const struct field cmd = {"cmd", FIELD_NAME, .help = NULL};
	json_object *name = json_get(request->fields, "cmd");
	if (!name) {
		return error_set(&request->error,
				 "cmd: missing; field names are in lower case, and "
				 "{\"cmd\":\"help\"} lists the commands");
	}
	if (!field_check(&cmd, name, &request->error)) {
		return false;
	}
	if (!json_object_is_type(name, json_type_string)) {
		return error_set(&request->error, "cmd: expected a string, got %.60s",
				 json_object_get_string(name));
	}
	request->command = command_find(json_object_get_string(name));
	if (!request->command) {
		return error_refuse(&request->error, ERROR_UNKNOWN_COMMAND,
				    "no command \"%.60s\"; help lists them, all in lower case",
				    json_object_get_string(name));
	}
	return true;
}

bool session_allows(const struct session *session, const char *what, enum access needed,
		    struct error *error) {
	if (session->access >= needed) {
		return true;
	}
	if (session->access == ACCESS_NONE) {
		return error_refuse(error, ERROR_DENIED,
				    "this listener asks for a token: send auth first");
	}
	return error_refuse(error, ERROR_DENIED, "%s needs %s access, and this listener gives %s",
			    what, access_names[needed], access_names[session->access]);
}

static void take_all_displays(struct request *request) {
	const struct hub *hub = request->session->hub;
	const struct names *reached = &request->session->policy->displays;
	size_t count = reached->count > 0 ? reached->count : hub->display_count;
	request->displays = alloc_resize(NULL, count, sizeof(struct display *));
	for (size_t i = 0; i < count; i++) {
		struct display *display =
			reached->count > 0 ? hub_find(hub, reached->items[i]) : hub->displays[i];
		if (display) {
			request->displays[request->display_count++] = display;
		}
	}
}

static bool refuse_display(struct request *request, enum error_code code, const char *problem) {
	struct buffer names = {0};
	for (size_t i = 0; i < request->display_count && names.length < 200; i++) {
		buffer_add_item(&names, display_name(request->displays[i]));
	}
	error_format(&request->error, code, "display: %s; this listener reaches %s%s", problem,
		     names.length ? buffer_string(&names) : "none",
		     names.length < 200 ? "" : " and more");
	buffer_finish(&names);
	return false;
}

static bool find_displays(struct request *request) {
	const char *name = json_get_string(request->fields, "display");
	bool named = json_get(request->fields, "display") != NULL;
	enum scope scope = request->command->scope;
	struct display *display = named ? hub_find(request->session->hub, name) : NULL;
	if (display && policy_reaches(request->session->policy, name)) {
		request->displays = alloc_copy(&display, sizeof(struct display *));
		request->display_count = 1;
		return true;
	}
	if (request->session->access == ACCESS_NONE) {
		return true; // it learns nothing about displays, not even whether a name is right
	}
	take_all_displays(request);
	if (named && strcmp(name, "*") != 0) {
		char problem[96];
		snprintf(problem, sizeof(problem), "there is no \"%.60s\"", name);
		return refuse_display(request, ERROR_UNKNOWN_DISPLAY, problem);
	}
	if (scope <= SCOPE_REPORT || request->display_count == 1) {
		return true;
	}
	if (request->display_count == 0) {
		return refuse_display(request, ERROR_UNKNOWN_DISPLAY, "there is none");
	}
	if (!named || scope == SCOPE_JOB) {
		return refuse_display(request, ERROR_BAD_REQUEST,
				      named ? "a job goes to one" : "missing");
	}
	return true;
}

// A claim is on the glass. Receipts often come by another way than the till's own connection.
static bool may_write(struct request *request, const struct display *display) {
	struct error *error = &request->error;
	if (request->command->access != ACCESS_PRINT && !json_get_bool(request->fields, "force") &&
	    !claim_check(&request->session->claims, display, error)) {
		return false;
	}
	if (!display_is_running(display)) {
		return error_refuse(error, ERROR_CANCELLED, "the display is being stopped");
	}
	return true;
}

static bool run_for_each(struct request *request) {
	for (size_t i = 0; i < request->display_count; i++) {
		struct display *display = request->displays[i];
		const char *name = request->display_count > 1 ? display_name(display) : NULL;
		request->warnings.subject = name;
		if (!may_write(request, display)) {
			return false;
		}
		if (!request->command->run(request, display)) {
			return name ? error_prefix(&request->error, "%s", name) : false;
		}
	}
	return true;
}

static bool run(struct request *request) {
	if (request->command->scope < SCOPE_EACH) {
		return request->command->run(request, NULL);
	}
	bool may_wait =
		request->command->scope == SCOPE_JOB || json_get_bool(request->fields, "wait");
	if (may_wait && request->session->pending_count >= PENDING_MAX) {
		return error_refuse(&request->error, ERROR_BUSY, "%d replies are waiting already",
				    PENDING_MAX);
	}
	request->dry_run = request->display_count > 1;
	if (request->dry_run && !run_for_each(request)) {
		return false;
	}
	request->dry_run = false;
	return run_for_each(request);
}

static bool carry_out(struct request *request) {
	if (!find_command(request)) {
		return false;
	}
	const struct command *command = request->command;
	if (command->is_question && !json_get(request->fields, "reply")) {
		request->replies = REPLIES_ALL;
	}
	return session_allows(request->session, command->name, command->access, &request->error) &&
	       fields_check(request->fields, command->fields, command_common_fields(command),
			    &request->error) &&
	       find_displays(request) && run(request);
}

static json_object *start_reply(json_object *request) {
	static const struct field id_field = {"id", FIELD_ID, .help = NULL};
	json_object *reply = json_object_new_object(), *id = json_get(request, "id");
	struct error ignored;
	json_set_bool(reply, "ok", true);
	if (id && field_check(&id_field, id, &ignored)) {
		json_set(reply, "id", json_object_get(id));
	}
	return reply;
}

static enum replies replies_wanted(const struct session *session, json_object *fields) {
	json_object *reply = json_get(fields, "reply");
	if (!json_object_is_type(reply, json_type_boolean)) {
		return session->replies;
	}
	return json_object_get_boolean(reply) ? REPLIES_ALL : REPLIES_NONE;
}

void session_handle(struct session *session, json_object *fields) {
	struct request request = {.session = session,
				  .fields = fields,
				  .reply = start_reply(fields),
				  .replies = replies_wanted(session, fields)};
	bool done = carry_out(&request);
	if (!done) {
		reply_set_error(request.reply, &request.error);
	} else if (request.warnings.count > 0) {
		json_object *warnings = json_set_array(request.reply, "warnings");
		for (size_t i = 0; i < request.warnings.count; i++) {
			json_append(warnings, json_string(request.warnings.items[i]));
		}
	}
	if (request.pending) {
		pending_release(request.pending);
	} else {
		const char *name = request.command ? request.command->name : "";
		reply_send(session, request.replies,
			   &(struct message){request.reply, name, session->style,
					     done ? NULL : &request.error});
	}
	json_object_put(request.reply);
	warnings_finish(&request.warnings);
	free(request.displays);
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
	json_object *reply = start_reply(NULL);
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
