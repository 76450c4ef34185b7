#include "daemon/keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "screen/abilities.h"

#define DIGITS "0123456789"
#define BLANKS " \t"

static bool only_comment(const char *rest) {
	rest += strspn(rest, BLANKS);
	return !*rest || *rest == '#' || *rest == ';';
}

// Straight quotes, and those that a word processor makes of them.
static bool unquote(char *value) {
	static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
	for (size_t i = 0; i < COUNT_OF(pairs); i++) {
		size_t size = strlen(pairs[i][0]);
		if (strncmp(value, pairs[i][0], size) != 0) {
			continue;
		}
		for (char *close = value + size; (close = strstr(close, pairs[i][1]));
		     close += size) {
			if (only_comment(close + size)) {
				*close = '\0';
				memmove(value, value + size, strlen(value + size) + 1);
				return true;
			}
		}
	}
	return false;
}

static void cut_comment(char *value) {
	char *end = value;
	while (*end && !((end == value || strchr(BLANKS, *end)) && only_comment(end))) {
		end++;
	}
	*end = '\0';
}

// The row that `name` is of `key`, counted from 1; 1 for a plain key; or 0 if it is another key.
static unsigned match(const struct key *key, const char *name) {
	size_t length = strlen(key->name);
	if (strncmp(name, key->name, length) != 0) {
		return 0;
	}
	if (!key->read_line) {
		return name[length] == '\0';
	}
	bool is_row = name[length] >= '1' && name[length] <= '0' + ROWS_MAX && !name[length + 1];
	return is_row ? (unsigned)(name[length] - '0') : 0;
}

static bool check_known(const struct key *keys, const char *name, struct error *error) {
	for (const struct key *key = keys; key->name; key++) {
		if (match(key, name)) {
			return true;
		}
	}
	struct buffer known = {0};
	for (const struct key *key = keys; key->name; key++) {
		buffer_add_item(&known, key->name);
		if (key->read_line) {
			buffer_add_format(&known, "1 to %s%d", key->name, ROWS_MAX);
		}
	}
	error_format(error, ERROR_BAD_REQUEST, "unknown key; expected one of %s",
		     buffer_string(&known));
	buffer_finish(&known);
	return false;
}

static bool read_entry(const struct key *key, const struct entry *entry, void *target,
		       struct error *error) {
	char *value = alloc_string(entry->value);
	bool quoted = unquote(value), valid;
	if (key->read_line) {
		valid = key->read_line(target, match(key, entry->key) - 1, value, quoted, error);
	} else {
		if (!quoted) {
			cut_comment(value);
		}
		valid = value[0] ? key->read(target, value, error)
				 : error_set(error, "it has no value");
	}
	free(value);
	return valid;
}

bool keys_read(const struct key *keys, const struct section *section, void *target,
	       struct error *error) {
	for (size_t i = 0; i < section->count; i++) {
		if (!check_known(keys, section->entries[i].key, error)) {
			return section_blame(section, section->entries[i].key, error);
		}
	}
	for (const struct key *key = keys; key->name; key++) {
		if (key->required && !section_find(section, key->name)) {
			// Reading nothing makes the key say what it takes.
			key->read(target, "", error);
			char *got = strstr(error->message, ", got \"\"");
			if (got) {
				*got = '\0';
			}
			error_format_context(error, "missing");
			return section_blame(section, key->name, error);
		}
		for (size_t i = 0; i < section->count; i++) {
			const struct entry *entry = &section->entries[i];
			if (match(key, entry->key) && !read_entry(key, entry, target, error)) {
				return section_blame(section, entry->key, error);
			}
		}
	}
	return true;
}

bool value_number(const char *value, unsigned min, unsigned max, unsigned *number,
		  struct error *error) {
	unsigned long parsed = strtoul(value, NULL, 10);
	if (!value[0] || value[strspn(value, DIGITS)] || parsed < min || parsed > max) {
		return error_set(error, "expected %u to %u, got \"%.60s\"", min, max, value);
	}
	*number = (unsigned)parsed;
	return true;
}

bool value_seconds(const char *value, usec_t *duration, struct error *error) {
	char *end;
	double seconds = strtod(value, &end);
	if (*end || value[strspn(value, DIGITS ".")] || seconds > 86400 ||
	    (seconds > 0 && seconds < 0.1)) {
		return error_set(error, "expected seconds: 0, or 0.1 to 86400, got \"%.60s\"",
				 value);
	}
	*duration = (usec_t)(seconds * SECOND);
	return true;
}

bool value_refuse(const char *value, struct buffer *choices, struct error *error) {
	error_format(error, ERROR_BAD_REQUEST, "expected one of %s, got \"%.60s\"",
		     buffer_string(choices), value);
	buffer_finish(choices);
	return false;
}

bool value_choice(const char *value, const char *const *choices, unsigned *index,
		  struct error *error) {
	for (*index = 0; choices[*index]; (*index)++) {
		if (strcasecmp(choices[*index], value) == 0) {
			return true;
		}
	}
	struct buffer list = {0};
	for (size_t i = 0; choices[i]; i++) {
		buffer_add_item(&list, choices[i]);
	}
	return value_refuse(value, &list, error);
}

bool value_switch(const char *value, bool *on, struct error *error) {
	static const char *const words[] = {"no", "yes", "false", "true", "off",
					    "on", "0",	 "1",	  NULL};
	unsigned index;
	if (!value_choice(value, words, &index, error)) {
		return error_set(error, "expected yes or no, got \"%.60s\"", value);
	}
	*on = index % 2;
	return true;
}
