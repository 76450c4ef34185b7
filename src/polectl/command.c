#include "polectl/command.h"

#include <stdlib.h>
#include <string.h>

#include "api/reply.h"
#include "console/words.h"
#include "daemon/text_file.h"
#include "polectl/job.h"
#include "polectl/local.h"
#include "polectl/watch.h"

#define GREETING_ID "polectl greeting"

// One command on its way to the daemon.
struct call {
	const struct polectl_options *options;
	struct words_context context;
	json_object *request;
	struct link link;
};

static const char *command_name(const struct call *call) {
	return json_get_string(call->request, "cmd");
}

static bool read_words(struct call *call, struct error *error) {
	json_object_put(call->request);
	warnings_finish(&call->context.warnings);
	call->request = words_from_arguments(call->options->words, call->options->word_count,
					     &call->context, error);
	return call->request;
}

static void send_with(struct link *link, const char *command, const char *field,
		      const char *value) {
	json_object *request = json_request(command, NULL);
	json_set_string(request, field, value);
	link_send(link, request);
	json_object_put(request);
}

// Presents the token, if there is one, and asks `hello`. Whether the token gets a reply depends on
// the listener. The caller releases `hello`, which is set only on success.
static enum polectl_exit greet(struct call *call, const char *token, json_object **hello) {
	struct error error;
	if (token) {
		send_with(&call->link, "auth", "token", token);
	}
	send_with(&call->link, "hello", "id", GREETING_ID);
	for (json_object *reply; link_receive(&call->link, NEVER, &reply, &error);) {
		if (!json_get_bool(reply, "ok")) {
			polectl_print_message(NULL, call->options->json, "hello", reply);
			json_object_put(reply);
			return POLECTL_REFUSED;
		}
		if (strcmp(json_get_string(reply, "id"), GREETING_ID) == 0) {
			*hello = reply;
			return POLECTL_DONE;
		}
		json_object_put(reply);
	}
	return polectl_fail(POLECTL_UNREACHABLE, &error);
}

// The names of the displays decide what `show Hello` means, so the words are read once more.
static bool adapt_request(struct call *call, json_object *hello, struct error *error) {
	json_object *displays = json_get(hello, "displays");
	for (size_t i = 0; i < json_length(displays); i++) {
		names_add(&call->context.displays,
			  json_get_string(json_object_array_get_idx(displays, i), "name"));
	}
	if (!polectl_job_takes_file(command_name(call)) && !read_words(call, error)) {
		return false;
	}
	// An older daemon has neither that member nor the field `reply`, and always replies.
	if (json_get(hello, "replies_to_all") && !json_get_bool(hello, "replies_to_all")) {
		json_set_bool(call->request, "reply", true);
	}
	return true;
}

static enum polectl_exit send_and_print(struct call *call) {
	struct error error;
	json_object *reply;
	link_send(&call->link, call->request);
	if (!link_receive(&call->link, NEVER, &reply, &error)) {
		return polectl_fail(POLECTL_UNREACHABLE, &error);
	}
	if (json_get_bool(reply, "ok")) {
		reply_add_warnings(reply, &call->context.warnings);
	}
	enum polectl_exit status =
		polectl_print_message(NULL, call->options->json, command_name(call), reply);
	json_object_put(reply);
	return status;
}

static enum polectl_exit run_request(struct call *call, json_object *hello) {
	struct error error;
	if (!adapt_request(call, hello, &error)) {
		return polectl_fail(POLECTL_USAGE, &error);
	}
	if (strcmp(command_name(call), "watch") == 0) {
		return polectl_watch(&call->link, call->request, call->options->json);
	}
	if (polectl_job_takes_file(command_name(call))) {
		return polectl_job_follow(&call->link, call->request, call->options->json);
	}
	return send_and_print(call);
}

static enum polectl_exit connect_and_run(struct call *call) {
	const char *token_file = call->options->token_file;
	struct error error;
	char *token = NULL;
	if ((polectl_job_takes_file(command_name(call)) &&
	     !polectl_job_load(call->request, &error)) ||
	    (token_file && !(token = text_file_read_token(token_file, &error)))) {
		return polectl_fail(POLECTL_USAGE, &error);
	}
	json_object *hello = NULL;
	enum polectl_exit status = link_open(&call->link, call->options, &error)
					   ? greet(call, token, &hello)
					   : polectl_fail(POLECTL_UNREACHABLE, &error);
	if (hello) {
		status = run_request(call, hello);
	}
	json_object_put(hello);
	// A user who may not use the admin's socket has come in by the tills' port.
	if (call->link.was_refused_access && call->link.denial.code == ERROR_DENIED) {
		polectl_fail(status, &call->link.denial);
	}
	link_close(&call->link);
	free(token);
	return status;
}

enum polectl_exit polectl_command_run(const struct polectl_options *options) {
	struct error error;
	const struct local_command *local = local_command_find(options->words[0]);
	if (local && !local->arguments && options->word_count > 1) {
		error_format(&error, ERROR_BAD_REQUEST, "%s takes no further words", local->name);
		return polectl_fail(POLECTL_USAGE, &error);
	}
	if (local) {
		return local->run(options);
	}
	struct call call = {.options = options};
	local_commands_list(&call.context.own_commands);
	enum polectl_exit status;
	if (!read_words(&call, &error)) {
		status = polectl_fail(POLECTL_USAGE, &error);
	} else if (strcmp(command_name(&call), "help") == 0) {
		status =
			polectl_print_help(json_get_string(call.request, "command"), options->json);
	} else {
		status = connect_and_run(&call);
	}
	json_object_put(call.request);
	words_context_finish(&call.context);
	return status;
}
