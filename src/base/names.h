// A list of strings that owns them. A zeroed list is empty.
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct names {
	char **items;
	size_t count;
};

void names_add(struct names *names, const char *name);
// Adds each word of a list whose words are separated by commas or white space.
void names_split(struct names *names, const char *list);
bool names_contain(const struct names *names, const char *name);
bool names_equal(const struct names *a, const struct names *b);
void names_finish(struct names *names);

// Lowers ASCII letters in place, and returns `word`.
char *lower_ascii(char *word);
