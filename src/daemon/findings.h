// The errors and warnings found in a configuration, in the order of their lines.
#pragma once

#include "base/error.h"

struct finding {
	bool is_error;
	unsigned line; // for sorting: 0 puts it first, and UINT_MAX last
	char *text;    // begins with the place, as in "FILE:LINE: KEY: "
};

// A zeroed list is empty.
struct findings {
	struct finding *items;
	size_t count;
	size_t error_count; // also counts those that a very long list had no room for
};

void findings_add_error(struct findings *findings, unsigned line, const char *text);
void findings_add_warning(struct findings *findings, unsigned line, const char *text);
void findings_finish(struct findings *findings);

// Writes each to the log.
void findings_log(const struct findings *findings);
// Writes each to standard error, for a person who asked for them. Unlike the log, this has no rate
// limit and leaves UTF-8 readable.
void findings_print(const struct findings *findings);
// Puts the first error, and the number of the others, into `error`. Returns false.
bool findings_summarize(const struct findings *findings, struct error *error);
