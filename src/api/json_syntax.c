#include "api/json_syntax.h"

#include <string.h>

#include "base/alloc.h"
#include "text/unicode.h"

// Every integer of this many characters fits in 64 bits.
#define SAFE_INTEGER_LENGTH 18

struct scanner {
	const char *text;
	size_t length, at;
	size_t depth, values;
	struct json_survey survey;
	struct error *error;
};

// Returns NUL at the end of the text.
static char peek(const struct scanner *scanner) {
	return (char)(scanner->at < scanner->length ? scanner->text[scanner->at] : '\0');
}

static bool sees(const struct scanner *scanner, const char *word) {
	size_t size = strlen(word);
	return scanner->length - scanner->at >= size &&
	       memcmp(scanner->text + scanner->at, word, size) == 0;
}

static bool take(struct scanner *scanner, const char *word) {
	bool seen = sees(scanner, word);
	scanner->at += seen ? strlen(word) : 0;
	return seen;
}

static bool take_digits(struct scanner *scanner) {
	size_t start = scanner->at;
	while (peek(scanner) >= '0' && peek(scanner) <= '9') {
		scanner->at++;
	}
	return scanner->at > start;
}

static void skip_blanks(struct scanner *scanner) {
	for (char ch; (ch = peek(scanner)) == ' ' || ch == '\t' || ch == '\r' || ch == '\n';) {
		scanner->at++;
	}
}

static bool refuse_character(const struct scanner *scanner) {
	static const struct {
		const char *start, *advice;
	} slips[] = {
		{"'", ": strings take double quotes"},
		{"“", ": strings take plain double quotes"},
		{"”", ": strings take plain double quotes"},
		{"„", ": strings take plain double quotes"},
		{"\u00a0", ": a no-break space"},
		{"/", ": JSON has no comments"},
		{",", ": a comma too many"},
		{"{", ": send one request a line, and end each line with LF"},
	};
	const char *advice = "";
	for (size_t i = 0; i < COUNT_OF(slips); i++) {
		advice = sees(scanner, slips[i].start) ? slips[i].advice : advice;
	}
	return error_refuse(scanner->error, ERROR_BAD_JSON, "unexpected character at offset %zu%s",
			    scanner->at, advice);
}

static bool scan_string(struct scanner *scanner) {
	bool has_nul = false;
	for (scanner->at++; scanner->at < scanner->length && peek(scanner) != '"'; scanner->at++) {
		if ((uint8_t)peek(scanner) < ' ') {
			return error_refuse(scanner->error, ERROR_BAD_JSON,
					    "control character at offset %zu: write it as \\u%04x",
					    scanner->at, peek(scanner));
		}
		if (peek(scanner) == '\\' && scanner->at + 1 < scanner->length) {
			scanner->at++;
			has_nul |= sees(scanner, "u0000");
		}
	}
	take(scanner, "\"");
	skip_blanks(scanner);
	// json-c would cut a field's name at a NUL, and so could make it another field's.
	return !has_nul || peek(scanner) != ':' ||
	       error_set(scanner->error, "a field's name holds \\u0000");
}

static bool sees_number(const struct scanner *scanner) {
	return peek(scanner) == '-' || (peek(scanner) >= '0' && peek(scanner) <= '9');
}

static bool scan_number(struct scanner *scanner) {
	size_t start = scanner->at;
	bool may_be_minus_zero = sees(scanner, "-0");
	take(scanner, "-");
	bool valid = take(scanner, "0") ? !take_digits(scanner) : take_digits(scanner);
	if (valid && take(scanner, ".")) {
		valid = take_digits(scanner);
	}
	if (valid && (take(scanner, "e") || take(scanner, "E"))) {
		scanner->at += peek(scanner) == '+' || peek(scanner) == '-';
		valid = take_digits(scanner);
	}
	scanner->survey.needs_respelling |=
		may_be_minus_zero || scanner->at - start > SAFE_INTEGER_LENGTH;
	return valid || error_refuse(scanner->error, ERROR_BAD_JSON,
				     "malformed number at offset %zu", start);
}

static bool scan_comma(struct scanner *scanner) {
	struct scanner comma = *scanner;
	scanner->at++;
	scanner->values++;
	skip_blanks(scanner);
	return (scanner->depth > 0 && peek(scanner) != '}' && peek(scanner) != ']') ||
	       refuse_character(&comma);
}

static bool scan_token(struct scanner *scanner) {
	char ch = peek(scanner);
	if (ch == '"') {
		return scan_string(scanner);
	}
	if (sees_number(scanner)) {
		return scan_number(scanner);
	}
	if (ch == ',') {
		return scan_comma(scanner);
	}
	if ((ch == '{' || ch == '[') && (scanner->depth > 0 || scanner->values == 0)) {
		scanner->depth++;
		scanner->values++;
	} else if ((ch == '}' || ch == ']') && scanner->depth > 0) {
		scanner->depth--;
	} else if (ch == ':') {
		scanner->survey.members++;
	} else {
		return take(scanner, "true") || take(scanner, "false") || take(scanner, "null") ||
		       refuse_character(scanner);
	}
	scanner->at++;
	return true;
}

static bool check_encoding(const char *text, size_t length, struct error *error) {
	bool has_mark = length >= 2 &&
			(memcmp(text, "\xff\xfe", 2) == 0 || memcmp(text, "\xfe\xff", 2) == 0);
	if (has_mark || (length > 0 && memchr(text, '\0', MIN(length, 2)))) {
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

bool json_syntax_check(const char *text, size_t length, size_t max_values,
		       struct json_survey *survey, struct error *error) {
	if (!check_encoding(text, length, error)) {
		return false;
	}
	struct scanner scanner = {.text = text, .length = length, .error = error};
	for (skip_blanks(&scanner); scanner.at < length; skip_blanks(&scanner)) {
		if (!scan_token(&scanner)) {
			return false;
		}
		if (scanner.depth > JSON_NESTING_MAX) {
			return error_refuse(error, ERROR_TOO_LARGE, "nested more than %d deep",
					    JSON_NESTING_MAX);
		}
		if (scanner.values > max_values) {
			return error_refuse(error, ERROR_TOO_LARGE, "more than %zu values",
					    max_values);
		}
	}
	*survey = scanner.survey;
	return true;
}

// NOLINTNEXTLINE(misc-no-recursion): at most JSON_NESTING_MAX deep
static void respell(struct scanner *scanner, json_object *value) {
	json_type type = json_object_get_type(value);
	if (type == json_type_array) {
		for (size_t i = 0; i < json_object_array_length(value); i++) {
			respell(scanner, json_object_array_get_idx(value, i));
		}
	} else if (type == json_type_object) {
		struct json_object_iter member;
		json_object_object_foreachC(value, member) {
			respell(scanner, member.val);
		}
	} else if (type == json_type_int || type == json_type_double) {
		for (skip_blanks(scanner); !sees_number(scanner); skip_blanks(scanner)) {
			scan_token(scanner);
		}
		size_t start = scanner->at;
		scan_number(scanner);
		json_object_set_serializer(value, json_object_userdata_to_json_string,
					   alloc_copy(scanner->text + start, scanner->at - start),
					   json_object_free_userdata);
	}
}

void json_syntax_respell(json_object *value, const char *text, size_t length) {
	struct error unused;
	respell(&(struct scanner){.text = text, .length = length, .error = &unused}, value);
}

bool json_syntax_has_false(const char *text, size_t length, const char *quoted_name) {
	struct scanner scanner = {.text = text, .length = length};
	for (const char *name; (name = memmem(text + scanner.at, length - scanner.at, quoted_name,
					      strlen(quoted_name)));) {
		scanner.at = (size_t)(name - text) + strlen(quoted_name);
		skip_blanks(&scanner);
		if (take(&scanner, ":")) {
			skip_blanks(&scanner);
			return sees(&scanner, "false");
		}
	}
	return false;
}
