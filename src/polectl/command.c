#include "polectl/command.h"

#include <stdlib.h>
#include <string.h>

#include "api/commands.h"
#include "console/words.h"
#include "daemon/text_file.h"
#include "polectl/job.h"
#include "polectl/ports.h"
#include "polectl/watch.h"

#define PORTS_HELP "list this machine's serial ports, opening none"

static bool is_command(json_object *request, const char *name) {
	return strcmp(json_get_string(request, "cmd"), name) == 0;
}

static bool is_job(const char *command) {
	return strcmp(command, "print") == 0 || strcmp(command, "raw") == 0;
}

// Changes the daemon's help where polectl differs: jobs come from files, and `ports` is its own.
static void adapt_help(json_object *list, bool with_ports) {
	for (size_t i = 0; i < json_length(list); i++) {
		json_object *command = json_object_array_get_idx(list, i);
		const char *name = json_get_string(command, "name");
		if (is_job(name)) {
			struct buffer usage = {0};
			buffer_add_format(&usage, "%s DISPLAY FILE", name);
			json_object_set_string(json_get(command, "usage"), buffer_string(&usage));
			json_object_array_del_idx(json_get(command, "fields"), 0, 1); // data
			buffer_finish(&usage);
		}
	}
	if (with_ports) {
		json_object *ports = json_append_object(list);
		json_set_string(ports, "name", "ports");
		json_set_string(ports, "access", "none");
		json_set_string(ports, "usage", "ports");
		json_set_string(ports, "help", PORTS_HELP);
		json_set_array(ports, "fields");
	}
}

static enum polectl_exit print_help(const char *name, bool json) {
	struct error error;
	json_object *reply = json_object_new_object();
	json_set_bool(reply, "ok", true);
	bool is_ports = strcmp(name, "ports") == 0;
	bool known = is_ports ? json_set_array(reply, "commands") != NULL
			      : commands_report(reply, name, &error);
	adapt_help(json_get(reply, "commands"), is_ports || !name[0]);
	enum polectl_exit status = known ? polectl_print_message(NULL, json, "help", reply)
					 : polectl_fail(POLECTL_USAGE, &error);
	json_object_put(reply);
	return status;
}

// With `quiet`, only a refusal is printed.
static enum polectl_exit send_and_print(struct link *link, json_object *request, bool json,
					bool quiet) {
	struct error error;
	json_object *reply;
	link_send(link, request);
	if (!link_receive(link, NEVER, &reply, &error)) {
		return polectl_fail(POLECTL_UNREACHABLE, &error);
	}
	enum polectl_exit status =
		quiet && json_get_bool(reply, "ok")
			? POLECTL_DONE
			: polectl_print_message(NULL, json, json_get_string(request, "cmd"), reply);
	json_object_put(reply);
	return status;
}

static enum polectl_exit present_token(struct link *link, const char *token, bool json) {
	json_object *request = json_request("auth", NULL);
	json_set_string(request, "token", token);
	enum polectl_exit status = send_and_print(link, request, json, true);
	json_object_put(request);
	return status;
}

static enum polectl_exit run_request(struct link *link, json_object *request, bool json) {
	if (is_command(request, "watch")) {
		return polectl_watch(link, request, json);
	}
	if (is_job(json_get_string(request, "cmd"))) {
		return polectl_job_follow(link, request, json);
	}
	return send_and_print(link, request, json, false);
}

static enum polectl_exit connect_and_run(const struct polectl_options *options,
					 json_object *request) {
	struct error error;
	char *token = NULL;
	if ((is_job(json_get_string(request, "cmd")) && !polectl_job_load(request, &error)) ||
	    (options->token_file && !(token = text_file_read_token(options->token_file, &error)))) {
		return polectl_fail(POLECTL_USAGE, &error);
	}
	struct link link;
	enum polectl_exit status = link_open(&link, options, &error)
					   ? POLECTL_DONE
					   : polectl_fail(POLECTL_UNREACHABLE, &error);
	if (status == POLECTL_DONE && token) {
		status = present_token(&link, token, options->json);
	}
	if (status == POLECTL_DONE) {
		status = run_request(&link, request, options->json);
	}
	link_close(&link);
	free(token);
	return status;
}

enum polectl_exit polectl_command_run(const struct polectl_options *options) {
	struct error error;
	if (strcasecmp(options->words[0], "ports") == 0) {
		error_format(&error, ERROR_BAD_REQUEST, "ports takes no further words");
		return options->word_count == 1 ? polectl_ports(options->root, options->json)
						: polectl_fail(POLECTL_USAGE, &error);
	}
	json_object *request = words_from_arguments(options->words, options->word_count, &error);
	if (!request) {
		return polectl_fail(POLECTL_USAGE, &error);
	}
	enum polectl_exit status =
		is_command(request, "help")
			? print_help(json_get_string(request, "command"), options->json)
			: connect_and_run(options, request);
	json_object_put(request);
	return status;
}
