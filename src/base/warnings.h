// What a request that succeeded could not do exactly as asked. A zeroed list is empty.
#pragma once

#include "base/macros.h"

#define WARNINGS_MAX 24

struct warnings {
	char *items[WARNINGS_MAX];
	size_t count;
	const char *subject; // if set, new warnings begin with "SUBJECT: "
};

// Drops repeats and whatever does not fit. `warnings` may be NULL.
void warnings_add(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2, 3);
void warnings_finish(struct warnings *warnings);
