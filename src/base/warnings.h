// The ways in which a successful request was not done exactly as asked. A zeroed list is empty.
#pragma once

#include "base/macros.h"

#define WARNINGS_MAX 24

struct warnings {
	char *items[WARNINGS_MAX];
	size_t count;
	const char *subject; // if set, new warnings begin with "SUBJECT: "
};

// Ignores a repeated warning, and any beyond WARNINGS_MAX. `warnings` may be NULL.
void warnings_add(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2, 3);
void warnings_finish(struct warnings *warnings);
