#include "protocols/lines/indented.h"

#include <string.h>

#include "api/json.h"

void indented_finish(struct indented *object) {
	buffer_finish(&object->text);
	*object = (struct indented){0};
}

static size_t trimmed_length(const char *line, size_t length) {
	while (length > 1 && strchr(" \t\r", line[length - 1])) {
		length--;
	}
	return length;
}

static bool is_only(const char *line, size_t length, char ch) {
	return trimmed_length(line, length) == 1 && line[0] == ch;
}

bool indented_takes(const struct indented *object, const char *line, size_t length) {
	return object->state != INDENTED_OUTSIDE || is_only(line, length, '{');
}

static bool expects_value(const struct indented *object) {
	// In a broken object the brackets mean little, and then only the indent can be trusted.
	bool may_be_in_array =
		(object->arrays & 1) || (object->state == INDENTED_SKIPPING && !object->has_indent);
	return object->last == ':' || object->last == '[' ||
	       (object->last == ',' && may_be_in_array);
}

// Follows the brackets of one line. Returns false if the line cannot be part of valid JSON.
static bool follow_brackets(struct indented *object, const char *line, size_t length) {
	bool in_string = false, matches = true;
	for (size_t at = 0; at < length; at++) {
		char ch = line[at];
		if (in_string) {
			in_string = ch != '"';
			at += ch == '\\';
			continue;
		}
		if (ch == '{' || ch == '[') {
			object->depth++;
			object->arrays = object->arrays << 1 | (ch == '[');
		} else if ((ch == '}' || ch == ']') && object->depth > 0) {
			matches &= (object->arrays & 1) == (ch == ']');
			object->depth--;
			object->arrays >>= 1;
		}
		in_string = ch == '"';
	}
	return matches && !in_string;
}

// Whether these lines close a bracket that they did not open.
static bool closes_earlier_bracket(const char *lines, size_t length) {
	struct indented outer = {.depth = 1};
	for (size_t at = 0; at < length && outer.depth > 0;) {
		const char *newline = memchr(lines + at, '\n', length - at);
		size_t end = newline ? (size_t)(newline - lines) : length;
		follow_brackets(&outer, lines + at, end - at);
		at = end + 1;
	}
	return outer.depth == 0;
}

// Only a line that no valid JSON has in this place can be another request. So a valid object is
// never cut, however it is laid out.
enum indented_cut indented_cut_by(const struct indented *object, size_t indent, const char *lines,
				  size_t length) {
	if (object->state == INDENTED_OUTSIDE || expects_value(object) ||
	    strchr("\",]}", lines[0])) {
		return INDENTED_NOT_CUT;
	}
	if (object->looks_closed) {
		return INDENTED_CUT;
	}
	// Plain words are too easily a piece of some text, so they need every bracket closed.
	bool may_be_request = (lines[0] == '{' || object->depth == 0) && indent <= object->margin &&
			      !closes_earlier_bracket(lines, length);
	return may_be_request ? INDENTED_IN_DOUBT : INDENTED_NOT_CUT;
}

static bool parses(const struct buffer *text, struct error *error) {
	json_object *value =
		json_parse_object((const char *)text->data, text->length, JSON_VALUES_MAX, error);
	json_object_put(value);
	return value != NULL;
}

enum indented_result indented_add(struct indented *object, size_t indent, const char *line,
				  size_t length, size_t max_bytes, struct error *error) {
	if (object->state == INDENTED_OUTSIDE) {
		*object = (struct indented){.state = INDENTED_GATHERING, .margin = indent};
	}
	bool may_be_valid = follow_brackets(object, line, length);
	object->last = line[trimmed_length(line, length) - 1];
	object->has_indent |= indent > object->margin;
	object->looks_closed = indent <= object->margin && is_only(line, length, '}') &&
			       (object->has_indent || object->depth == 0);
	if (object->state == INDENTED_SKIPPING) {
		return INDENTED_PENDING;
	}
	if (object->text.length + length > max_bytes) {
		error_format(error, ERROR_TOO_LARGE, "a request has at most %zu bytes", max_bytes);
	} else {
		buffer_add(&object->text, line, length);
		BUFFER_ADD(&object->text, '\n');
		if (may_be_valid && object->depth > 0) {
			return INDENTED_PENDING;
		}
		if (parses(&object->text, error)) {
			return INDENTED_WHOLE;
		}
	}
	object->state = INDENTED_SKIPPING;
	return INDENTED_BROKEN;
}

bool indented_abandon(struct indented *object, struct error *error) {
	if (object->state != INDENTED_GATHERING) {
		return false;
	}
	object->state = INDENTED_SKIPPING;
	error_format(error, ERROR_BAD_JSON,
		     "the object that began with a lone { was never closed: end it with a line }");
	return true;
}
