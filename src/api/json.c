#include "api/json.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "text/unicode.h"

static bool check_encoding(const char *text, size_t length, struct error *error) {
	if (length >= 2 && (memcmp(text, "\xff\xfe", 2) == 0 || memcmp(text, "\xfe\xff", 2) == 0 ||
			    text[0] == '\0' || text[1] == '\0')) {
		return error_refuse(error, ERROR_BAD_JSON, "this looks like UTF-16: send UTF-8");
	}
	size_t valid = unicode_valid_length(text, length);
	if (valid < length) {
		return error_refuse(
			error, ERROR_BAD_JSON,
			"invalid UTF-8 at offset %zu (byte %02X): is it a legacy code page?", valid,
			(uint8_t)text[valid]);
	}
	return true;
}

// Steps `*at` from a string's opening quote to its closing one.
static bool check_string(const char *text, size_t length, size_t *at, struct error *error) {
	bool has_nul = false;
	size_t i = *at + 1;
	for (; i < length && text[i] != '"'; i++) {
		if ((uint8_t)text[i] < ' ') {
			return error_refuse(error, ERROR_BAD_JSON,
					    "control character at offset %zu: write it as \\u%04x",
					    i, text[i]);
		}
		if (text[i] == '\\') {
			i++;
			has_nul |= i + 5 <= length && memcmp(text + i, "u0000", 5) == 0;
		}
	}
	*at = i++;
	while (has_nul && i < length && (uint8_t)text[i] <= ' ') {
		i++;
	}
	if (has_nul && i < length && text[i] == ':') {
		return error_set(error,
				 "a field's name holds \\u0000"); // json-c would cut it there
	}
	return true;
}

// What json-c lets through even in strict mode: single quotes, NaN, True, control characters.
static bool check_syntax(const char *text, size_t length, size_t max_values, struct error *error) {
	size_t depth = 0, values = 0;
	for (size_t at = 0; at < length; at++) {
		char ch = text[at];
		if (ch == '"') {
			if (!check_string(text, length, &at, error)) {
				return false;
			}
		} else if (ch == '\0' || !strchr("{}[],: \t\r\n0123456789+-.Etruefalsn", ch)) {
			return error_refuse(error, ERROR_BAD_JSON,
					    "unexpected character at offset %zu%s", at,
					    ch == '\'' ? ": strings take double quotes" : "");
		}
		bool opens = ch == '{' || ch == '[';
		depth += opens;
		depth -= depth > 0 && (ch == '}' || ch == ']');
		values += opens || ch == ',';
		if (depth > JSON_NESTING_MAX) {
			return error_refuse(error, ERROR_TOO_LARGE, "nested more than %d deep",
					    JSON_NESTING_MAX);
		}
		if (values > max_values) {
			return error_refuse(error, ERROR_TOO_LARGE, "more than %zu values",
					    max_values);
		}
	}
	return true;
}

json_object *json_parse_object(const char *text, size_t length, size_t max_values,
			       struct error *error) {
	if (!check_encoding(text, length, error) ||
	    !check_syntax(text, length, max_values, error)) {
		return NULL;
	}
	json_tokener *tokener = alloc_check(json_tokener_new_ex(JSON_NESTING_MAX + 2));
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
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
	} else {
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

void json_set_duration(json_object *object, const char *key, usec_t duration) {
	char text[32];
	snprintf(text, sizeof(text), "%" PRId64 ".%03" PRId64, duration / SECOND,
		 duration % SECOND / MILLISECOND);
	json_set(object, key, json_object_new_double_s((double)duration / SECOND, text));
}

json_object *json_append(json_object *array, json_object *value) {
	json_object_array_add(array, value);
	return value;
}

json_object *json_append_object(json_object *array) {
	return json_append(array, json_object_new_object());
}

json_object *json_get(json_object *object, const char *key) {
	return json_object_object_get(object, key);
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

size_t json_length(json_object *array) {
	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}
