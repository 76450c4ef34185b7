// A configuration as sections of keys and values, each with its line, before any has a meaning.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

struct entry {
	char *key;   // in lower case
	char *value; // as written, with any quotes and comment
	unsigned line;
};

struct section {
	const char *file;
	char *kind; // in lower case
	char *name; // "" if it has none
	unsigned line;
	struct entry *entries;
	size_t count;
};

// Zeroed, with `file` set, it is empty. Line 0 stands for "not from a file".
struct sections {
	const char *file;
	struct section *items;
	size_t count;
};

// Decodes `text` in place, and adds its sections. Errors start with "FILE:LINE: ".
bool sections_parse(struct sections *sections, struct buffer *text, struct error *error);
void sections_finish(struct sections *sections);

struct section *sections_add(struct sections *sections, const char *kind, const char *name,
			     unsigned line);
void section_add(struct section *section, const char *key, const char *value, unsigned line);
// NULL if it is not there.
const struct entry *section_find(const struct section *section, const char *key);

// Puts "FILE:LINE: KEY: " before the message, or the section's place if it lacks `key`, which may
// be NULL. Returns false.
bool section_blame(const struct section *section, const char *key, struct error *error);
