#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_format(struct error *error, enum error_code code, const char *format, ...) {
	va_list args;
	va_start(args, format);
	vsnprintf(error->message, sizeof(error->message), format, args);
	va_end(args);
	error->code = code;
}

void error_format_context(struct error *error, const char *format, ...) {
	struct error cause = *error;
	char context[sizeof(error->message)];
	va_list args;
	va_start(args, format);
	vsnprintf(context, sizeof(context), format, args);
	va_end(args);
	error_format(error, cause.code, "%s: %s", context, cause.message);
}

const char *error_code_name(enum error_code code) {
	static const char *const names[] = {
		[ERROR_BAD_REQUEST] = "bad_request",
		[ERROR_BAD_JSON] = "bad_json",
		[ERROR_UNKNOWN_COMMAND] = "unknown_command",
		[ERROR_UNKNOWN_DISPLAY] = "unknown_display",
		[ERROR_UNSUPPORTED] = "unsupported",
		[ERROR_DENIED] = "denied",
		[ERROR_CLAIMED] = "claimed",
		[ERROR_TOO_LARGE] = "too_large",
		[ERROR_BUSY] = "busy",
		[ERROR_OFFLINE] = "offline",
		[ERROR_TIMEOUT] = "timeout",
		[ERROR_CANCELLED] = "cancelled",
	};
	return names[code];
}
