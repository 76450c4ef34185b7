// Reads a section by a table of its keys, and parses the common kinds of value.
#pragma once

#include "base/clock.h"
#include "daemon/sections.h"

// Keys are read in the table's order, so a key may rely on those above it. A table ends with a key
// that has no name.
struct key {
	const char *name;
	// `value` has neither quotes nor a comment. `target` is what keys_read was given.
	bool (*read)(void *target, const char *value, struct error *error);
	bool required;
	// Later keys are checked against this one. If it is wrong, their conflicts go unreported.
	bool is_basis;
	// Takes the place of `read` for the keys NAME1, NAME2 and so on, which each hold a line of
	// display text. There # and ; are text, not the start of a comment.
	bool (*read_line)(void *target, unsigned row, const char *value, bool quoted,
			  struct error *error);
};

// Begins the definition of a key's `read` function.
#define KEY(name) \
	static bool name(void *target, const char *value, struct error *error MAYBE_UNUSED)

// Reports every unknown key, missing key and bad value. Returns whether there was none.
bool keys_read(const struct key *keys, const struct section *section, void *target,
	       struct findings *findings);

// A conflict is a value that is well formed, but does not go with an earlier key. The first of
// these refuses a value as one, and the second turns an error into one. Both yield false.
#define key_conflict(error, ...) error_refuse(error, ERROR_UNSUPPORTED, __VA_ARGS__)
bool as_key_conflict(struct error *error);

bool value_number(const char *value, unsigned min, unsigned max, unsigned *number,
		  struct error *error);
// Takes 0, or from a tenth of a second to a day.
bool value_seconds(const char *value, usec_t *duration, struct error *error);
bool value_switch(const char *value, bool *on, struct error *error);
// Finds `value`, in any letter case, in a NULL-terminated list.
bool value_choice(const char *value, const char *const *choices, unsigned *index,
		  struct error *error);
// Says that `value` is none of `choices`, and frees that buffer. Returns false.
bool value_refuse(const char *value, struct buffer *choices, struct error *error);
