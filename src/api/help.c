#include "api/help.h"

#include "api/commands.h"

static void describe_command(json_object *object, const struct command *command) {
	struct buffer text = {0};
	command_add_usage(command, &text);
	json_set_string(object, "name", command->name);
	json_set_string(object, "access", access_names[command->access]);
	json_set_string(object, "usage", buffer_string(&text));
	json_set_string(object, "help", command->help);

	json_object *fields = json_set_array(object, "fields");
	for (const struct field *field = fields_first(command->fields); field;
	     field = fields_next(field)) {
		json_object *entry = json_append_object(fields);
		text.length = 0;
		field_describe(field, &text);
		json_set_string(entry, "name", field->name);
		json_set_string(entry, "type", buffer_string(&text));
		json_set_bool(entry, "required", field->required);
		json_set_string(entry, "help", field->help);
	}
	buffer_finish(&text);
}

bool help_report(json_object *reply, const char *name, struct error *error) {
	const struct command *only = command_find(name);
	if (name[0] && !only) {
		return error_refuse(error, ERROR_UNKNOWN_COMMAND, "no command \"%.60s\"", name);
	}
	json_object *list = json_set_array(reply, "commands");
	for (const struct command *command = commands; command->name; command++) {
		if (!only || command == only) {
			describe_command(json_append_object(list), command);
		}
	}
	return true;
}
