#include "polectl/local.h"

#include <string.h>

#include "api/commands.h"
#include "api/reply.h"
#include "api/schema.h"
#include "polectl/identify.h"
#include "polectl/job.h"
#include "polectl/ports.h"

static enum polectl_exit list_ports(const struct polectl_options *options) {
	return polectl_ports(options->root, options->json);
}

static enum polectl_exit identify(const struct polectl_options *options) {
	struct error error;
	if (options->word_count != 2) {
		error_format(
			&error, ERROR_BAD_REQUEST,
			"identify takes one port, such as /dev/ttyUSB0; polectl ports lists them");
		return polectl_fail(POLECTL_USAGE, &error);
	}
	return polectl_identify(options->words[1]);
}

static enum polectl_exit print_schema(const struct polectl_options *options MAYBE_UNUSED) {
	struct buffer text = {0};
	schema_add_text(&text);
	return polectl_write(&text);
}

static const struct local_command local_commands[] = {
	{"ports", NULL, "list this machine's ports, opening none", list_ports},
	{"identify", "PORT", "find an unknown unit's rate and command set", identify},
	{"schema", NULL, "print the JSON Schema of every request", print_schema},
};

const struct local_command *local_command_find(const char *name) {
	for (size_t i = 0; i < COUNT_OF(local_commands); i++) {
		if (strcasecmp(local_commands[i].name, name) == 0) {
			return &local_commands[i];
		}
	}
	return NULL;
}

void local_commands_list(struct names *names) {
	for (size_t i = 0; i < COUNT_OF(local_commands); i++) {
		names_add(names, local_commands[i].name);
	}
}

static void describe(json_object *list, const struct local_command *command) {
	struct buffer usage = {0};
	buffer_add_string(&usage, command->name);
	if (command->arguments) {
		buffer_add_format(&usage, " %s", command->arguments);
	}
	json_object *entry = json_append_object(list);
	json_set_string(entry, "name", command->name);
	json_set_string(entry, "group", "Without a daemon");
	json_set_string(entry, "access", "none");
	json_set_string(entry, "usage", buffer_string(&usage));
	json_set_string(entry, "help", command->help);
	json_set_array(entry, "fields");
	buffer_finish(&usage);
}

// polectl takes a job's bytes from a file, where the daemon wants them in the field `data`.
static void describe_job_files(json_object *list) {
	for (size_t i = 0; i < json_length(list); i++) {
		json_object *command = json_object_array_get_idx(list, i);
		const char *name = json_get_string(command, "name");
		if (polectl_job_takes_file(name)) {
			struct buffer usage = {0};
			buffer_add_format(&usage, "%s DISPLAY FILE", name);
			json_object_set_string(json_get(command, "usage"), buffer_string(&usage));
			json_object_array_del_idx(json_get(command, "fields"), 0, 1);
			buffer_finish(&usage);
		}
	}
}

enum polectl_exit polectl_print_help(const char *name, bool json) {
	struct error error;
	json_object *reply = reply_create(NULL);
	const struct local_command *only = local_command_find(name);
	if (only) {
		describe(json_set_array(reply, "commands"), only);
	}
	bool known = only || commands_report(reply, name, &error);
	describe_job_files(json_get(reply, "commands"));
	for (size_t i = 0; !name[0] && i < COUNT_OF(local_commands); i++) {
		describe(json_get(reply, "commands"), &local_commands[i]);
	}
	enum polectl_exit status = known ? polectl_print_message(NULL, json, "help", reply)
					 : polectl_fail(POLECTL_USAGE, &error);
	json_object_put(reply);
	return status;
}
