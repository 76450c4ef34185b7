#include "console/words.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/help.h"
#include "base/alloc.h"
#include "console/vocabulary.h"

#define WORDS_MAX 1100
#define BLANKS " \t"

struct sentence {
	struct names words;
	// `rests[i]` is everything from word i on, as it was typed. NULL if a shell split the
	// words.
	const char **rests;
	size_t at; // The next word.
	struct words_context *context;
};

void words_context_finish(struct words_context *context) {
	names_finish(&context->displays);
	names_finish(&context->own_commands);
	warnings_finish(&context->warnings);
}

static const char *peek(const struct sentence *sentence) {
	return sentence->at < sentence->words.count ? sentence->words.items[sentence->at] : NULL;
}

static json_object *parse_number(const char *word, bool whole) {
	char *end;
	errno = 0;
	long long integer = strtoll(word, &end, 10);
	if (end > word && !*end && !errno) {
		return json_object_new_int64(integer);
	}
	double real = strtod(word, &end);
	return !whole && end > word && !*end && isfinite(real) ? json_object_new_double(real)
							       : NULL;
}

// Returns NULL if the word cannot be a value of that type. The daemon checks the range later.
static json_object *parse_value(const struct field *field, const char *word) {
	static const char *const truths[] = {"false", "true", "no", "yes", "off", "on", NULL};
	char keyword[32];
	snprintf(keyword, sizeof(keyword), "%s", word);
	lower_ascii(keyword);
	switch (field->type) {
	case FIELD_BOOL: {
		int truth = choice_index(truths, keyword);
		return truth < 0 ? NULL : json_object_new_boolean(truth % 2);
	}
	case FIELD_INTEGER:
	case FIELD_SECONDS:
		return parse_number(word, field->type == FIELD_INTEGER);
	case FIELD_CHOICE:
		return choice_index(field->choices, keyword) < 0 ? NULL : json_string(keyword);
	default:
		return json_string(word);
	}
}

// A value of the wrong type goes in as a string, so that the usual check explains it.
static void add_value(json_object *request, const struct field *field, const char *word) {
	json_object *value = parse_value(field, word);
	value = value ? value : json_string(word);
	if (field->items > 0) {
		json_append_to(request, field->name, value);
	} else {
		json_object_object_add(request, field->name, value);
	}
}

static const struct field *named_field(const struct command *command, const char *word) {
	char name[32];
	size_t length = strcspn(word, "=");
	if (!word[length] || length >= sizeof(name)) {
		return NULL;
	}
	snprintf(name, sizeof(name), "%.*s", (int)length, word);
	const struct field *field = fields_find(command->fields, name);
	field = field ? field : fields_find(command_common_fields(command), name);
	return field && strcmp(name, "cmd") != 0 && strcmp(name, "reply") != 0 ? field : NULL;
}

static void take_named(struct sentence *sentence, const struct command *command,
		       json_object *request) {
	for (const char *word; (word = peek(sentence)); sentence->at++) {
		const char *meaning = vocabulary_value(command, word);
		word = meaning && !names_contain(&sentence->context->displays, word) ? meaning
										     : word;
		const struct field *field = named_field(command, word);
		if (!field) {
			return;
		}
		add_value(request, field, strchr(word, '=') + 1);
	}
}

static bool is_free_text(const struct field *field) {
	return field->type != FIELD_BOOL && field->type != FIELD_INTEGER &&
	       field->type != FIELD_SECONDS && field->type != FIELD_CHOICE;
}

static bool could_be(const struct field *field, const char *word) {
	json_object *value = parse_value(field, word);
	json_object_put(value);
	return value;
}

static void warn_of_fields_in_text(const struct sentence *sentence, const struct command *command) {
	for (size_t i = sentence->at; i < sentence->words.count; i++) {
		const char *word = sentence->words.items[i];
		const struct field *field = named_field(command, word);
		if (field) {
			warnings_add(&sentence->context->warnings,
				     "\"%.40s\" is shown as part of the text; to set %s, put it "
				     "before the text",
				     word, field->name);
		}
	}
}

static void take_rest(struct sentence *sentence, const struct field *field, json_object *request) {
	struct buffer text = {0};
	bool as_typed = sentence->rests && sentence->at + 1 < sentence->words.count;
	if (as_typed) {
		buffer_add_string(&text, sentence->rests[sentence->at]);
		sentence->at = sentence->words.count;
	}
	for (const char *space = ""; peek(sentence); sentence->at++, space = " ") {
		buffer_add_format(&text, "%s%s", space, peek(sentence));
	}
	add_value(request, field, buffer_string(&text));
	buffer_finish(&text);
}

// An optional number that is not there is skipped, so `scroll lane1 Hello` needs no line.
static void take_position(struct sentence *sentence, const struct command *command,
			  const struct field *field, bool takes_rest, json_object *request) {
	if (!peek(sentence) || json_get(request, field->name) ||
	    (!field->required && !takes_rest && !could_be(field, peek(sentence)))) {
		return;
	}
	if (takes_rest && (json_get(request, "left") || json_get(request, "right"))) {
		return; // A pair has no text, so the word is the rest of an unquoted value.
	}
	if (takes_rest && field->items == 0) {
		if (command->scope == SCOPE_EACH) {
			warn_of_fields_in_text(sentence, command);
		}
		take_rest(sentence, field, request);
		return;
	}
	do {
		add_value(request, field, peek(sentence));
		sentence->at++;
	} while (takes_rest && peek(sentence));
}

static const struct field *position_field(const struct command *command, const char *position) {
	char name[32];
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(position, "."), position);
	return fields_find(command->fields, name);
}

static size_t length_without_digits(const char *word) {
	size_t length = strlen(word);
	while (length > 0 && isdigit((uint8_t)word[length - 1])) {
		length--;
	}
	return length;
}

// Whether the next word seems meant for a display although only `name` exists, as in `show lane2
// Hi` and `show till3 1 Hi`. That mistake must be refused, and not shown to a customer.
static bool is_at_wrong_name(const struct sentence *sentence, const char *name) {
	const char *word = peek(sentence);
	const char *next = sentence->at + 1 < sentence->words.count
				   ? sentence->words.items[sentence->at + 1]
				   : "";
	size_t stem = length_without_digits(word);
	bool has_same_stem =
		stem == length_without_digits(name) && strncasecmp(word, name, stem) == 0;
	bool line_follows = next[0] >= '1' && next[0] <= '0' + ROWS_MAX && !next[1];
	return isalpha((uint8_t)word[0]) && word[stem] && (has_same_stem || line_follows);
}

// Whether the next word names the display, rather than being the command's first value.
static bool is_at_display(const struct sentence *sentence, const struct command *command,
			  const struct names *positions) {
	const struct names *displays = &sentence->context->displays;
	const char *word = peek(sentence);
	if (positions->count == 0) {
		return true;
	}
	const struct field *first = position_field(command, positions->items[0]);
	const struct field *last = position_field(command, positions->items[positions->count - 1]);
	if (!is_free_text(first) && could_be(first, word)) {
		return false;
	}
	if (strcmp(word, "*") == 0 || names_contain(displays, word) || displays->count == 0) {
		return true;
	}
	if (is_free_text(last)) {
		return displays->count > 1 || is_at_wrong_name(sentence, displays->items[0]);
	}
	// In `brightness bright`, it is the level that is wrong.
	return !first->required || sentence->at + 1 < sentence->words.count;
}

static bool take_fields(struct sentence *sentence, const struct command *command,
			json_object *request, struct error *error) {
	struct names positions = {0};
	names_split(&positions, command->words);
	take_named(sentence, command, request);
	if (peek(sentence) && command->scope != SCOPE_DAEMON && !json_get(request, "display") &&
	    is_at_display(sentence, command, &positions)) {
		json_set_string(request, "display", peek(sentence));
		sentence->at++;
	}
	for (size_t i = 0; i < positions.count; i++) {
		take_named(sentence, command, request);
		take_position(sentence, command, position_field(command, positions.items[i]),
			      strchr(positions.items[i], '.'), request);
	}
	take_named(sentence, command, request);
	names_finish(&positions);

	if (peek(sentence)) {
		struct buffer usage = {0};
		help_add_usage(command, &usage);
		const struct field *before =
			named_field(command, sentence->words.items[sentence->at - 1]);
		error_format(error, ERROR_BAD_REQUEST,
			     "\"%.40s\" does not belong here; %susage: %s", peek(sentence),
			     before && is_free_text(before)
				     ? "a value with spaces needs double quotes; "
				     : "",
			     buffer_string(&usage));
		buffer_finish(&usage);
		return false;
	}
	return true;
}

// Fills in what a program must say but a person may leave out.
static void add_defaults(json_object *request, const struct command *command, bool is_trace) {
	if (is_trace && !json_get(request, "events")) {
		json_object *events = json_set_array(request, "events");
		json_append(events, json_string("wire"));
		json_append(events, json_string("input"));
		json_append(events, json_string("state"));
	}
	if (command->scope == SCOPE_READ && !json_get(request, "display")) {
		json_set_string(request, "display", "*");
	}
	if (strcmp(command->name, "marks") == 0 && !json_get(request, "columns")) {
		json_set_array(request, "columns");
	}
}

// Gives `help exit` the help of `quit`, and `help sttaus` the nearest command.
static bool resolve_topic(const struct sentence *sentence, json_object *request,
			  struct error *error) {
	const struct names *own_commands = &sentence->context->own_commands;
	char topic[64];
	snprintf(topic, sizeof(topic), "%s", json_get_string(request, "command"));
	const struct command *command = vocabulary_command(lower_ascii(topic));
	if (topic[0]) {
		json_object_object_add(request, "command",
				       json_string(command ? command->name : topic));
	}
	return !topic[0] || command || names_contain(own_commands, topic) ||
	       vocabulary_refuse(topic, own_commands, error);
}

static json_object *make_request(struct sentence *sentence, struct error *error) {
	if (!peek(sentence)) {
		error_format(error, ERROR_BAD_REQUEST, "no command; help lists them");
		return NULL;
	}
	char *name = sentence->words.items[sentence->at++];
	lower_ascii(name);
	bool is_trace = strcmp(name, "trace") == 0;
	const struct command *command = vocabulary_command(name);
	if (!command) {
		vocabulary_refuse(name, &sentence->context->own_commands, error);
		return NULL;
	}
	json_object *request = json_request(command->name, NULL);
	if (!take_fields(sentence, command, request, error) ||
	    !resolve_topic(sentence, request, error)) {
		json_object_put(request);
		return NULL;
	}
	add_defaults(request, command, is_trace);
	return request;
}

// Double quotes keep spaces in a word, at its start or after FIELD=. Returns the rest.
static const char *take_word(const char *at, struct buffer *word) {
	size_t head = strcspn(at, BLANKS "\"");
	const char *close = at[head] == '"' && (head == 0 || at[head - 1] == '=')
				    ? strchr(at + head + 1, '"')
				    : NULL;
	if (close && (!close[1] || strchr(BLANKS, close[1]))) {
		buffer_add(word, at, head);
		buffer_add(word, at + head + 1, (size_t)(close - at) - head - 1);
		return close + 1;
	}
	buffer_add(word, at, strcspn(at, BLANKS));
	return at + word->length;
}

static bool check_text(const char *text, size_t length, struct error *error) {
	size_t valid = unicode_valid_length(text, length);
	if (valid < length) {
		return error_set(error, "invalid UTF-8 (byte %02X): set the terminal to UTF-8",
				 (uint8_t)text[valid]);
	}
	return !memchr(text, '\0', length) || error_set(error, "the line holds a NUL byte");
}

json_object *words_from_line(const char *line, size_t length, struct words_context *context,
			     struct error *error) {
	if (!check_text(line, length, error)) {
		return NULL;
	}
	char *copy = alloc_copy(line, length);
	const char *rests[WORDS_MAX];
	struct sentence sentence = {.rests = rests, .context = context};
	const char *at = copy + strspn(copy, BLANKS);
	for (; *at && sentence.words.count < WORDS_MAX; at += strspn(at, BLANKS)) {
		struct buffer word = {0};
		rests[sentence.words.count] = at;
		at = take_word(at, &word);
		names_add(&sentence.words, buffer_string(&word));
		buffer_finish(&word);
	}
	if (*at) {
		error_format(error, ERROR_TOO_LARGE, "a line has at most %d words", WORDS_MAX);
	}
	json_object *request = *at ? NULL : make_request(&sentence, error);
	names_finish(&sentence.words);
	free(copy);
	return request;
}

json_object *words_from_arguments(char *const *arguments, size_t count,
				  struct words_context *context, struct error *error) {
	struct sentence sentence = {.context = context};
	bool valid = true;
	for (size_t i = 0; i < count && valid; i++) {
		valid = check_text(arguments[i], strlen(arguments[i]), error);
		names_add(&sentence.words, arguments[i]);
	}
	json_object *request = valid ? make_request(&sentence, error) : NULL;
	names_finish(&sentence.words);
	return request;
}
