#include "api/json.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "text/unicode.h"

#define FEW_MEMBERS 8

// NOLINTNEXTLINE(misc-no-recursion): at most JSON_NESTING_MAX deep
static size_t count_members(json_object *value) {
	size_t count = 0;
	for (size_t i = 0; i < json_length(value); i++) {
		count += count_members(json_object_array_get_idx(value, i));
	}
	if (json_object_is_type(value, json_type_object)) {
		struct json_object_iter member;
		json_object_object_foreachC(value, member) {
			count += 1 + count_members(member.val);
		}
	}
	return count;
}

json_object *json_parse_object(const char *text, size_t length, size_t max_values,
			       struct error *error) {
	struct json_survey survey;
	if (!json_syntax_check(text, length, max_values, &survey, error)) {
		return NULL;
	}
	// The check above is stricter than json-c's strict mode, which stays off: in json-c 0.18 it
	// refuses all text beyond ASCII on machines whose char is signed.
	json_tokener *tokener = alloc_check(json_tokener_new_ex(JSON_NESTING_MAX + 2));
	json_object *value = json_tokener_parse_ex(tokener, text, (int)length);
	enum json_tokener_error result = json_tokener_get_error(tokener);
	size_t end = json_tokener_get_parse_end(tokener);
	json_tokener_free(tokener);

	if (result == json_tokener_continue) {
		error_format(error, ERROR_BAD_JSON,
			     "the JSON ends too early: a request is one line");
	} else if (result != json_tokener_success || end != length) {
		error_format(error, ERROR_BAD_JSON, "%s at offset %zu",
			     result ? json_tokener_error_desc(result) : "unexpected character",
			     end);
	} else if (!json_object_is_type(value, json_type_object)) {
		error_format(error, ERROR_BAD_JSON, "expected an object");
	} else if (count_members(value) != survey.members) {
		// json-c silently keeps only the last duplicate.
		error_format(error, ERROR_BAD_REQUEST, "an object has the same field twice");
	} else {
		if (survey.needs_respelling) {
			json_syntax_respell(value, text, length);
		}
		return value;
	}
	json_object_put(value);
	return NULL;
}

void json_add_text(struct buffer *out, json_object *value) {
	size_t length;
	const char *text = json_object_to_json_string_length(
		value, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE, &length);
	buffer_add(out, text, length);
}

json_object *json_set(json_object *object, const char *key, json_object *value) {
	json_object_object_add_ex(object, key, value,
				  JSON_C_OBJECT_ADD_KEY_IS_NEW | JSON_C_OBJECT_KEY_IS_CONSTANT);
	return value;
}

json_object *json_set_object(json_object *object, const char *key) {
	return json_set(object, key, json_object_new_object());
}

json_object *json_set_array(json_object *object, const char *key) {
	return json_set(object, key, json_object_new_array());
}

json_object *json_string(const char *string) {
	size_t length = strlen(string);
	if (unicode_valid_length(string, length) == length) {
		return json_object_new_string(string);
	}
	struct buffer clean = {0};
	unicode_add_printable(&clean, string, length);
	json_object *value = json_object_new_string(buffer_string(&clean));
	buffer_finish(&clean);
	return value;
}

void json_set_string(json_object *object, const char *key, const char *string) {
	json_set(object, key, json_string(string));
}

void json_set_number(json_object *object, const char *key, uint64_t number) {
	json_set(object, key, json_object_new_uint64(number));
}

void json_set_bool(json_object *object, const char *key, bool value) {
	json_set(object, key, json_object_new_boolean(value));
}

void json_set_hex(json_object *object, const char *key, const uint8_t *bytes, size_t length) {
	struct buffer hex = {0};
	buffer_add_hex(&hex, bytes, length);
	json_set_string(object, key, buffer_string(&hex));
	buffer_finish(&hex);
}

void json_set_duration(json_object *object, const char *key, usec_t duration) {
	char text[32];
	snprintf(text, sizeof(text), "%" PRId64 ".%03" PRId64, duration / SECOND,
		 duration % SECOND / MILLISECOND);
	json_set(object, key, json_object_new_double_s((double)duration / SECOND, text));
}

json_object *json_request(const char *command, const char *display) {
	json_object *request = json_object_new_object();
	json_set_string(request, "cmd", command);
	if (display) {
		json_set_string(request, "display", display);
	}
	return request;
}

json_object *json_append(json_object *array, json_object *value) {
	json_object_array_add(array, value);
	return value;
}

json_object *json_append_object(json_object *array) {
	return json_append(array, json_object_new_object());
}

json_object *json_append_to(json_object *object, const char *key, json_object *value) {
	json_object *array = json_get(object, key);
	return json_append(array ? array : json_set_array(object, key), value);
}

// A request has few members, and most that are asked for are absent. Looking at each member's first
// letter then costs less than hashing the key.
json_object *json_get(json_object *object, const char *key) {
	struct lh_table *members = json_object_get_object(object);
	if (!members || lh_table_length(members) > FEW_MEMBERS) {
		return json_object_object_get(object, key);
	}
	struct json_object_iter member;
	json_object_object_foreachC(object, member) {
		if (member.key[0] == key[0] && strcmp(member.key, key) == 0) {
			return member.val;
		}
	}
	return NULL;
}

const char *json_get_string(json_object *object, const char *key) {
	json_object *value = json_get(object, key);
	return value ? json_object_get_string(value) : "";
}

int64_t json_get_number(json_object *object, const char *key) {
	return json_object_get_int64(json_get(object, key));
}

bool json_get_bool(json_object *object, const char *key) {
	return json_object_get_boolean(json_get(object, key));
}

bool json_is_number(json_object *value) {
	json_type type = json_object_get_type(value);
	return type == json_type_int || type == json_type_double;
}

size_t json_length(json_object *array) {
	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}
