#include "base/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define SEPARATORS ", \t"

static void append_owned(struct names *names, char *name) {
	names->items = alloc_resize(names->items, names->count + 1, sizeof(char *));
	names->items[names->count++] = name;
}

void names_add(struct names *names, const char *name) {
	append_owned(names, alloc_string(name));
}

void names_split(struct names *names, const char *list) {
	for (list += strspn(list, SEPARATORS); *list; list += strspn(list, SEPARATORS)) {
		size_t length = strcspn(list, SEPARATORS);
		append_owned(names, alloc_copy(list, length));
		list += length;
	}
}

bool names_contain(const struct names *names, const char *name) {
	for (size_t i = 0; i < names->count; i++) {
		if (strcmp(names->items[i], name) == 0) {
			return true;
		}
	}
	return false;
}

bool names_equal(const struct names *a, const struct names *b) {
	bool equal = a->count == b->count;
	for (size_t i = 0; equal && i < a->count; i++) {
		equal = strcmp(a->items[i], b->items[i]) == 0;
	}
	return equal;
}

void names_finish(struct names *names) {
	for (size_t i = 0; i < names->count; i++) {
		free(names->items[i]);
	}
	free(names->items);
	*names = (struct names){0};
}

char *lower_ascii(char *word) {
	for (char *at = word; *at; at++) {
		*at = (char)tolower((unsigned char)*at);
	}
	return word;
}
