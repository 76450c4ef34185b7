// A safe layer over json-c, which by itself accepts invalid JSON and writes invalid UTF-8.
#pragma once

#include <json-c/json.h>

#include "api/json_syntax.h"
#include "base/buffer.h"
#include "base/clock.h"
#include "base/error.h"

// Each value costs about a hundred bytes of memory, whatever its length in the text.
#define JSON_VALUES_MAX 4096

// Parses one whole object of at most `max_values` values. The caller releases it with
// json_object_put. Returns NULL for invalid JSON, and for an object that has a field twice.
json_object *json_parse_object(const char *text, size_t length, size_t max_values,
			       struct error *error);
// Adds the value's JSON text, all on one line.
void json_add_text(struct buffer *out, json_object *value);

// Each adds a member. `key` must be a literal that the object does not have yet. Objects and
// arrays are returned, and belong to their parent.
json_object *json_set(json_object *object, const char *key, json_object *value);
json_object *json_set_object(json_object *object, const char *key);
json_object *json_set_array(json_object *object, const char *key);
void json_set_string(json_object *object, const char *key, const char *string);
void json_set_number(json_object *object, const char *key, uint64_t number);
void json_set_bool(json_object *object, const char *key, bool value);
// Writes the bytes as in "1B 40".
void json_set_hex(json_object *object, const char *key, const uint8_t *bytes, size_t length);
// Writes the duration in seconds, to the millisecond.
void json_set_duration(json_object *object, const char *key, usec_t duration);

// Returns a new request, which the caller releases. `display` may be NULL.
json_object *json_request(const char *command, const char *display);

// Bytes that are not UTF-8 become U+FFFD.
json_object *json_string(const char *string);
json_object *json_append(json_object *array, json_object *value);
json_object *json_append_object(json_object *array);
// Appends to the member `key`, an array that is made for its first item. Returns `value`.
json_object *json_append_to(json_object *object, const char *key, json_object *value);

// These return a member. If it or `object` is missing they return NULL, "", 0 or false.
json_object *json_get(json_object *object, const char *key);
const char *json_get_string(json_object *object, const char *key);
int64_t json_get_number(json_object *object, const char *key);
bool json_get_bool(json_object *object, const char *key);

bool json_is_number(json_object *value);
// Returns 0 for anything but an array.
size_t json_length(json_object *array);
