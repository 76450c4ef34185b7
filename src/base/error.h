// Why a call failed, in words for the user and as one of the protocol's codes.
#pragma once

#include <stdbool.h>

#include "base/macros.h"

enum error_code {
	ERROR_BAD_REQUEST,
	ERROR_BAD_JSON,
	ERROR_UNKNOWN_COMMAND,
	ERROR_UNKNOWN_DISPLAY,
	ERROR_UNSUPPORTED,
	ERROR_DENIED,
	ERROR_CLAIMED,
	ERROR_TOO_LARGE,
	ERROR_BUSY,
	ERROR_OFFLINE,
	ERROR_TIMEOUT,
	ERROR_CANCELLED,
};

struct error {
	enum error_code code;
	char message[512];
};

void error_format(struct error *error, enum error_code code, const char *format, ...)
	PRINTF_LIKE(3, 4);
// Puts "CONTEXT: " before the message.
void error_format_context(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

// These yield false, so that a failing function ends with `return error_set(...)`. They are
// macros because static analysis does not look into a variadic function.
#define error_refuse(error, code, ...) (error_format(error, code, __VA_ARGS__), error_false())
#define error_set(error, ...) error_refuse(error, ERROR_BAD_REQUEST, __VA_ARGS__)
#define error_prefix(error, ...) (error_format_context(error, __VA_ARGS__), error_false())

static inline bool error_false(void) {
	return false;
}

const char *error_code_name(enum error_code code);
