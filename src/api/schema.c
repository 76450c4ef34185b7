#include "api/schema.h"

#include "api/commands.h"
#include "api/line_json.h"

#define DEFINITIONS "#/definitions/"

static json_object *set_type(json_object *schema, const char *type) {
	json_set_string(schema, "type", type);
	return schema;
}

static void set_reference(json_object *schema, const char *definition) {
	struct buffer path = {0};
	buffer_add_format(&path, DEFINITIONS "%s", definition);
	json_set_string(schema, "$ref", buffer_string(&path));
	buffer_finish(&path);
}

static json_object *add_choice(json_object *schema) {
	return json_append_to(schema, "anyOf", json_object_new_object());
}

static json_object *add_rule(json_object *schema) {
	return json_append_to(schema, "allOf", json_object_new_object());
}

static json_object *add_property(json_object *schema, const char *name) {
	json_object *properties = json_get(schema, "properties");
	return json_set_object(properties ? properties : json_set_object(schema, "properties"),
			       name);
}

static json_object *add_required(json_object *schema, const char *name) {
	json_append_to(schema, "required", json_string(name));
	return add_property(schema, name);
}

// poled takes null for a field that was left out, so these two look at the value as well.
static void require_given(json_object *schema, const char *name) {
	set_type(json_set_object(add_required(schema, name), "not"), "null");
}

static void require_absent(json_object *schema, const char *name) {
	set_type(add_property(schema, name), "null");
}

static void add_string_choice(json_object *schema, int64_t shortest, int64_t longest) {
	json_object *string = set_type(add_choice(schema), "string");
	if (shortest > 0) {
		json_set(string, "minLength", json_object_new_int64(shortest));
	}
	json_set(string, "maxLength", json_object_new_int64(longest));
}

static void describe_value(json_object *schema, const struct field *field) {
	switch (field->type) {
	case FIELD_BOOL:
		set_type(schema, "boolean");
		break;
	case FIELD_INTEGER:
		set_type(schema, "integer");
		json_set(schema, "minimum", json_object_new_int64(field->min));
		json_set(schema, "maximum", json_object_new_int64(field->max));
		break;
	case FIELD_SECONDS:
		set_type(schema, "number");
		json_set_number(schema, "exclusiveMinimum", 0);
		json_set(schema, "maximum", json_object_new_int64(field->max));
		break;
	case FIELD_TEXT:
	case FIELD_NAME:
		set_reference(schema, "text");
		break;
	case FIELD_WORDINGS:
		set_reference(schema, "wordings");
		break;
	case FIELD_CHOICE:
		for (const char *const *choice = field->choices; *choice; choice++) {
			json_append_to(schema, "enum", json_string(*choice));
		}
		break;
	case FIELD_DATA:
		json_set_string(set_type(schema, "string"), "contentEncoding", "base64");
		break;
	case FIELD_ID:
		add_string_choice(schema, field->min, field->max > 0 ? field->max : TEXT_MAX);
		set_type(add_choice(schema), "integer");
		break;
	case FIELD_LINE:
		set_reference(schema, "line");
		break;
	}
}

static void describe_field(json_object *object, const struct field *field) {
	json_object *property = field->required ? add_required(object, field->name)
						: add_property(object, field->name);
	json_set_string(property, "description", field->help);
	json_object *value = field->required ? property : add_choice(property);
	if (field->items > 0) {
		json_set_number(set_type(value, "array"), "maxItems", field->items);
		value = json_set_object(value, "items");
	}
	describe_value(value, field);
	if (!field->required) {
		set_type(add_choice(property), "null");
	}
}

// Describes those fields of `table` that `object` does not have yet.
static void describe_fields(json_object *object, const struct field *table) {
	for (const struct field *field = fields_first(table); field; field = fields_next(field)) {
		if (!json_get(json_get(object, "properties"), field->name)) {
			describe_field(object, field);
		}
	}
}

static json_object *define_object(json_object *definitions, const char *name, const char *help) {
	json_object *object = set_type(json_set_object(definitions, name), "object");
	json_set_string(object, "description", help);
	set_type(json_set_object(object, "additionalProperties"), "null");
	return object;
}

// A line is of one kind, and has only the fields that go with that kind.
static void add_line_rules(json_object *schema) {
	json_object *has_a_kind = add_rule(schema);
	const char *name;
	for (size_t i = 0; (name = line_kind_field(i)); i++) {
		add_required(add_choice(has_a_kind), name);
		json_object *rule = add_rule(schema);
		require_given(json_set_object(rule, "if"), name);
		json_object *then = json_set_object(rule, "then");
		for (const struct field *field = fields_first(line_fields); field;
		     field = fields_next(field)) {
			if (!line_field_goes_with(field->name, i)) {
				require_absent(then, field->name);
			}
		}
	}
}

static void add_show_rules(json_object *schema) {
	require_given(json_set_object(schema, "if"), "lines");
	json_object *whole_screen = json_set_object(schema, "then");
	require_absent(whole_screen, "line");
	for (const struct field *field = fields_first(line_fields); field;
	     field = fields_next(field)) {
		require_absent(whole_screen, field->name);
	}
	set_reference(json_set_object(schema, "else"), "line_kind");
}

static void add_device_rules(json_object *schema) {
	for (enum action action = 0; action < ACTION_COUNT; action++) {
		json_object *rule = add_rule(schema);
		json_set_string(add_required(json_set_object(rule, "if"), "action"), "const",
				action_names[action]);
		json_object *then = json_set_object(rule, "then");
		if (device_action_writes_eeprom(action)) {
			json_set_bool(add_required(then, "confirm"), "const", true);
		}
		for (const struct field *field = device_fields; field->name; field++) {
			if (!device_action_takes(action, field)) {
				require_absent(then, field->name);
			}
		}
	}
}

static void define_line(json_object *definitions) {
	json_object *text = json_set_object(definitions, "text");
	add_string_choice(text, 0, TEXT_MAX);
	set_type(add_choice(text), "number");

	json_object *wordings = json_set_object(definitions, "wordings");
	set_reference(add_choice(wordings), "text");
	json_object *array = set_type(add_choice(wordings), "array");
	json_set_number(array, "maxItems", WORDINGS_MAX);
	json_object *wording = json_set_object(array, "items");
	set_reference(add_choice(wording), "text");
	set_type(add_choice(wording), "null");

	json_object *line = json_set_object(definitions, "line");
	set_reference(add_choice(line), "text");
	set_reference(add_choice(line), "line_object");
	set_type(add_choice(line), "null");

	json_object *object = define_object(definitions, "line_object", "one line of the screen");
	describe_fields(object, line_fields);
	set_reference(add_rule(object), "line_kind");
	add_line_rules(set_type(json_set_object(definitions, "line_kind"), "object"));
}

static void define_command(json_object *definitions, const struct command *command) {
	json_object *object = define_object(definitions, command->name, command->help);
	json_set_string(add_required(object, "cmd"), "const", command->name);
	describe_fields(object, command->fields);
	describe_fields(object, command_common_fields(command));
	if (command->parse == parse_show) {
		add_show_rules(object);
	} else if (command->run == run_device) {
		add_device_rules(object);
	}
}

void schema_add_text(struct buffer *out) {
	json_object *schema = json_object_new_object();
	json_set_string(schema, "$schema", "http://json-schema.org/draft-07/schema#");
	json_set_string(schema, "title", "A request to poled " PACKAGE_VERSION);
	json_object *requests = json_set_array(schema, "oneOf");
	json_object *definitions = json_set_object(schema, "definitions");
	for (const struct command *command = commands; command->name; command++) {
		set_reference(json_append_object(requests), command->name);
		define_command(definitions, command);
	}
	define_line(definitions);

	int form =
		JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
	buffer_add_string(out, json_object_to_json_string_ext(schema, form));
	buffer_add_string(out, "\n");
	json_object_put(schema);
}
