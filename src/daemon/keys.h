// Reads a section by a table of keys, and the kinds of value that keys have.
#pragma once

#include "base/clock.h"
#include "daemon/sections.h"

// A table ends with a key that has no name. Keys are read in the table's order.
struct key {
	const char *name;
	// `value` has neither quotes nor a comment. `target` is what keys_read was given.
	bool (*read)(void *target, const char *value, struct error *error);
	bool required;
	// For display text, where # and ; are text: the key is NAME1, NAME2 and so on.
	bool (*read_line)(void *target, unsigned row, const char *value, bool quoted,
			  struct error *error);
};

// The head of a key's `read`.
#define KEY(name) \
	static bool name(void *target, const char *value, struct error *error MAYBE_UNUSED)

// Refuses an unknown key, a missing one and a bad value, naming file, line and key.
bool keys_read(const struct key *keys, const struct section *section, void *target,
	       struct error *error);

bool value_number(const char *value, unsigned min, unsigned max, unsigned *number,
		  struct error *error);
// 0, or from a tenth of a second to a day.
bool value_seconds(const char *value, usec_t *duration, struct error *error);
bool value_switch(const char *value, bool *on, struct error *error);
// In any letter case, from a NULL-terminated list.
bool value_choice(const char *value, const char *const *choices, unsigned *index,
		  struct error *error);
// Says that `value` is none of `choices`, which it finishes. Returns false.
bool value_refuse(const char *value, struct buffer *choices, struct error *error);
