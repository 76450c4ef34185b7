#include "daemon/keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "screen/abilities.h"

#define DIGITS "0123456789"
#define BLANKS " \t"

// Takes off straight quotes, or the curly ones that a word processor makes of them.
static bool unquote(char *value) {
	static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
	for (size_t i = 0; i < COUNT_OF(pairs); i++) {
		size_t size = strlen(pairs[i][0]);
		if (strncmp(value, pairs[i][0], size) != 0) {
			continue;
		}
		for (char *close = value + size; (close = strstr(close, pairs[i][1]));
		     close += size) {
			if (is_blank_or_comment(close + size)) {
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
	while (*end && !((end == value || strchr(BLANKS, *end)) && is_blank_or_comment(end))) {
		end++;
	}
	*end = '\0';
}

// Returns 0 if `name` is not this key. Otherwise returns the number in a name such as idle2, or 1.
static unsigned match_key(const struct key *key, const char *name) {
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
		if (match_key(key, name)) {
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
		valid = key->read_line(target, match_key(key, entry->key) - 1, value, quoted,
				       error);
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

// Reading an empty value makes a key say what it takes.
static void describe_missing(const struct key *key, void *target, struct error *error) {
	key->read(target, "", error);
	char *got = strstr(error->message, ", got \"\"");
	if (got) {
		*got = '\0';
	}
}

bool keys_read(const struct key *keys, const struct section *section, void *target,
	       struct findings *findings) {
	size_t errors_before = findings->error_count;
	struct error error;
	for (size_t i = 0; i < section->count; i++) {
		const char *name = section->entries[i].key;
		if (!check_known(keys, name, &error)) {
			section_add_error(section, name, findings, "%s", error.message);
		}
	}
	bool basis_is_wrong = false;
	for (const struct key *key = keys; key->name; key++) {
		if (key->required && !section_find(section, key->name)) {
			describe_missing(key, target, &error);
			section_add_error(section, key->name, findings, "missing: %s",
					  error.message);
			basis_is_wrong |= key->is_basis;
		}
		for (size_t i = 0; i < section->count; i++) {
			const struct entry *entry = &section->entries[i];
			if (!match_key(key, entry->key) || read_entry(key, entry, target, &error)) {
				continue;
			}
			if (!basis_is_wrong || error.code != ERROR_UNSUPPORTED) {
				section_add_error(section, entry->key, findings, "%s",
						  error.message);
			}
			basis_is_wrong |= key->is_basis;
		}
	}
	return findings->error_count == errors_before;
}

bool as_key_conflict(struct error *error) {
	error->code = ERROR_UNSUPPORTED;
	return false;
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
