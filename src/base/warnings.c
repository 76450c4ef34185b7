#include "base/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void warnings_add(struct warnings *warnings, const char *format, ...) {
	if (!warnings || warnings->count == WARNINGS_MAX) {
		return;
	}
	char text[512];
	int start =
		warnings->subject ? snprintf(text, sizeof(text), "%.80s: ", warnings->subject) : 0;
	va_list args;
	va_start(args, format);
	vsnprintf(text + start, sizeof(text) - (size_t)start, format, args);
	va_end(args);

	for (size_t i = 0; i < warnings->count; i++) {
		if (strcmp(warnings->items[i], text) == 0) {
			return;
		}
	}
	warnings->items[warnings->count++] = alloc_string(text);
}

void warnings_finish(struct warnings *warnings) {
	while (warnings->count > 0) {
		free(warnings->items[--warnings->count]);
	}
}
