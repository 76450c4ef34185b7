#include "api/fields.h"

#include <inttypes.h>
#include <string.h>

#include "base/base64.h"

#define EXACT_DOUBLE_MAX 0x1p53

const struct field *fields_first(const struct field *table) {
	while (table && !table->name) {
		table = table->more;
	}
	return table;
}

const struct field *fields_next(const struct field *field) {
	return fields_first(field + 1);
}

const struct field *fields_find(const struct field *table, const char *name) {
	const struct field *field = fields_first(table);
	while (field && (field->name[0] != name[0] || strcmp(field->name, name) != 0)) {
		field = fields_next(field);
	}
	return field;
}

int choice_index(const char *const *choices, const char *word) {
	for (int i = 0; choices[i]; i++) {
		if (strcmp(choices[i], word) == 0) {
			return i;
		}
	}
	return -1;
}

static void describe_value(const struct field *field, struct buffer *out) {
	static const char *const plain[] = {
		[FIELD_BOOL] = "true or false",
		[FIELD_TEXT] = "a string",
		[FIELD_NAME] = "a string",
		[FIELD_DATA] = "a base64 string",
		[FIELD_ID] = "a string or an integer",
		[FIELD_LINE] = "a string or an object",
	};
	if (field->type == FIELD_INTEGER) {
		buffer_add_format(out, "%" PRId64 " to %" PRId64, field->min, field->max);
	} else if (field->type == FIELD_SECONDS) {
		buffer_add_format(out, "seconds, above 0 and up to %" PRId64, field->max);
	} else if (field->type == FIELD_WORDINGS) {
		buffer_add_format(out, "a string, or an array of at most %d", WORDINGS_MAX);
	} else if (field->type == FIELD_CHOICE) {
		for (size_t i = 0; field->choices[i]; i++) {
			const char *joint = i == 0 ? "" : field->choices[i + 1] ? ", " : " or ";
			buffer_add_format(out, "%s%s", joint, field->choices[i]);
		}
	} else {
		buffer_add_string(out, plain[field->type]);
	}
}

void field_describe(const struct field *field, struct buffer *out) {
	if (field->items > 0) {
		buffer_add_format(out, "an array of at most %zu, each ", field->items);
	}
	describe_value(field, out);
}

// A number counts as text. json-c gives it back as the client spelled it, so 2.50 keeps its zero.
static bool is_text(json_object *value) {
	return json_object_is_type(value, json_type_string) || json_is_number(value);
}

static size_t text_length(json_object *value) {
	return json_is_number(value) ? strlen(json_object_get_string(value))
				     : (size_t)json_object_get_string_len(value);
}

static bool is_name(json_object *value) {
	return is_text(value) && strlen(json_object_get_string(value)) == text_length(value);
}

// Many languages write 3 as 3.0 once it has been through arithmetic.
static bool is_integer(json_object *value) {
	if (!json_object_is_type(value, json_type_double)) {
		return json_object_is_type(value, json_type_int);
	}
	double number = json_object_get_double(value);
	return number > -EXACT_DOUBLE_MAX && number < EXACT_DOUBLE_MAX &&
	       number == (double)(int64_t)number;
}

static bool fits(const struct field *field, json_object *value) {
	json_type type = json_object_get_type(value);
	int64_t integer = is_integer(value) ? json_object_get_int64(value) : 0;
	switch (field->type) {
	case FIELD_BOOL:
		return type == json_type_boolean;
	case FIELD_INTEGER:
		return is_integer(value) && integer >= field->min && integer <= field->max;
	case FIELD_SECONDS:
		return json_is_number(value) && json_object_get_double(value) > 0 &&
		       json_object_get_double(value) <= (double)field->max;
	case FIELD_TEXT:
	case FIELD_WORDINGS:
		return is_text(value);
	case FIELD_NAME:
		return is_name(value);
	case FIELD_CHOICE:
		return is_name(value) &&
		       choice_index(field->choices, json_object_get_string(value)) >= 0;
	case FIELD_ID: // json-c clamps an integer beyond 64 bits to one of these two values.
		return type == json_type_string || (is_integer(value) && integer != INT64_MIN &&
						    json_object_get_uint64(value) != UINT64_MAX);
	case FIELD_LINE:
		return is_text(value) || type == json_type_object || type == json_type_null;
	default:
		return type == json_type_string;
	}
}

static bool refuse_value(const struct field *field, bool is_array, json_object *value,
			 struct error *error) {
	struct buffer expected = {0}, got = {0};
	(is_array ? field_describe : describe_value)(field, &expected);
	json_add_text(&got, value);
	error_format(error, ERROR_BAD_REQUEST, "%s: expected %s, got %.60s%s", field->name,
		     buffer_string(&expected), buffer_string(&got), got.length > 60 ? "..." : "");
	buffer_finish(&expected);
	buffer_finish(&got);
	return false;
}

static bool check_value(const struct field *field, json_object *value, struct error *error) {
	if (!fits(field, value)) {
		return refuse_value(field, false, value, error);
	}
	size_t size = text_length(value);
	if (field->type != FIELD_DATA && size > TEXT_MAX) {
		size_t count = unicode_count(json_object_get_string(value), size);
		if (count > TEXT_MAX) {
			return error_refuse(error, ERROR_TOO_LARGE,
					    "%s: at most %d characters, got %zu", field->name,
					    TEXT_MAX, count);
		}
	}
	return true;
}

bool field_check(const struct field *field, json_object *value, struct error *error) {
	bool is_array = json_object_is_type(value, json_type_array);
	bool has_wordings = is_array && field->type == FIELD_WORDINGS;
	if (field->items == 0 && !has_wordings) {
		return check_value(field, value, error);
	}
	if (!is_array || json_length(value) > (has_wordings ? WORDINGS_MAX : field->items)) {
		return refuse_value(field, true, value, error);
	}
	for (size_t i = 0; i < json_length(value); i++) {
		json_object *item = json_object_array_get_idx(value, i);
		// A null wording is one that the till does not have for this product.
		if ((item || !has_wordings) && !check_value(field, item, error)) {
			return false;
		}
	}
	return true;
}

static bool refuse_name(const char *name, const struct field *table, const struct field *also,
			struct error *error) {
	struct buffer known = {0};
	for (int i = 0; i < 2; i++, table = also) {
		for (const struct field *field = fields_first(table); field;
		     field = fields_next(field)) {
			buffer_add_item(&known, field->name);
		}
	}
	error_format(error, ERROR_BAD_REQUEST, "%.60s: unknown field; expected one of %s", name,
		     buffer_string(&known));
	buffer_finish(&known);
	return false;
}

bool fields_check(json_object *object, const struct field *table, const struct field *also,
		  struct error *error) {
	json_object_object_foreach(object, name, value) {
		if (!value) {
			continue; // A null counts as a field that was left out.
		}
		const struct field *field = fields_find(table, name);
		field = field ? field : fields_find(also, name);
		if (!field) {
			return refuse_name(name, table, also, error);
		}
		if (!field_check(field, value, error)) {
			return false;
		}
	}
	for (const struct field *field = fields_first(table); field; field = fields_next(field)) {
		if (field->required && !json_get(object, field->name)) {
			struct buffer expected = {0};
			field_describe(field, &expected);
			error_format(error, ERROR_BAD_REQUEST, "%s: missing; expected %s",
				     field->name, buffer_string(&expected));
			buffer_finish(&expected);
			return false;
		}
	}
	return true;
}

bool fields_check_size(json_object *object, const struct field *table, unsigned columns,
		       unsigned rows, struct error *error) {
	for (const struct field *field = fields_first(table); field; field = fields_next(field)) {
		json_object *value = json_get(object, field->name);
		struct field narrowed = *field;
		narrowed.max = field->unit == UNIT_LINES ? rows : columns;
		narrowed.items = field->type == FIELD_LINE ? rows : field->items;
		if (value && field->unit != UNIT_OTHER && !field_check(&narrowed, value, error)) {
			return false;
		}
	}
	return true;
}

unsigned field_unsigned(json_object *object, const char *name, unsigned fallback) {
	json_object *value = json_get(object, name);
	return value ? (unsigned)json_object_get_int64(value) : fallback;
}

usec_t field_seconds(json_object *object, const char *name, usec_t fallback) {
	json_object *value = json_get(object, name);
	return value ? MAX((usec_t)(json_object_get_double(value) * SECOND), 1) : fallback;
}

unsigned field_choice(json_object *object, const char *name, const char *const *choices,
		      unsigned fallback) {
	json_object *value = json_get(object, name);
	return value ? (unsigned)choice_index(choices, json_object_get_string(value)) : fallback;
}

void field_text(json_object *value, unsigned options, struct text *text,
		struct warnings *warnings) {
	text_from_client(text, value ? json_object_get_string(value) : "", text_length(value),
			 options, warnings);
}

bool field_data(json_object *object, const char *name, struct buffer *out, struct error *error) {
	json_object *value = json_get(object, name);
	size_t offset;
	if (!base64_decode(out, json_get_string(object, name),
			   (size_t)json_object_get_string_len(value), &offset)) {
		return error_set(error, "%s: not base64 at offset %zu", name, offset);
	}
	return true;
}
