#include "api/help.h"

#include <ctype.h>

void help_add_usage(const struct command *command, struct buffer *out) {
	buffer_add_format(out, "%s%s%s", command->name,
			  command->scope == SCOPE_DAEMON ? "" : " DISPLAY",
			  command->words[0] ? " " : "");
	for (const char *at = command->words; *at; at++) {
		BUFFER_ADD(out, (uint8_t)toupper(*at));
	}
}

void help_describe(json_object *object, const struct command *command, const char *group) {
	struct buffer text = {0};
	help_add_usage(command, &text);
	json_set_string(object, "name", command->name);
	json_set_string(object, "group", group);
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
