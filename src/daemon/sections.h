// The syntax of a configuration: sections of keys and values, each with its line number. What the
// keys mean is decided in config.c.
#pragma once

#include "base/buffer.h"
#include "daemon/findings.h"

struct entry {
	char *key;   // in lower case
	char *value; // as written, with any quotes and comment
	unsigned line;
};

struct section {
	const char *file;
	char *kind;    // in lower case
	char *name;    // "" if it has none
	unsigned line; // 0 if it was made from command-line options
	struct entry *entries;
	size_t count;
};

// A list that is zeroed except for `file` is empty.
struct sections {
	const char *file;
	struct section *items;
	size_t count;
};

// Decodes `text` in place and adds its sections. A bad line is reported and skipped.
void sections_parse(struct sections *sections, struct buffer *text, struct findings *findings);
void sections_finish(struct sections *sections);

// Whether nothing of meaning is left on the line.
bool is_blank_or_comment(const char *text);

struct section *sections_add(struct sections *sections, const char *kind, const char *name,
			     unsigned line);
void section_add(struct section *section, const char *key, const char *value, unsigned line);
// Returns NULL if the section lacks the key.
const struct entry *section_find(const struct section *section, const char *key);

// These add a finding at the line of `key`, or at the heading if `key` is NULL or not there.
void section_add_error(const struct section *section, const char *key, struct findings *findings,
		       const char *format, ...) PRINTF_LIKE(4, 5);
void section_add_warning(const struct section *section, const char *key, struct findings *findings,
			 const char *format, ...) PRINTF_LIKE(4, 5);
