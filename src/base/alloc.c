#include "base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *alloc_check(void *pointer) {
	if (!pointer) {
		fputs("out of memory\n", stderr);
		abort();
	}
	return pointer;
}

void *alloc_zeroed(size_t size) {
	return alloc_check(calloc(1, MAX(size, 1)));
}

void *alloc_resize(void *old, size_t count, size_t size) {
	return alloc_check(reallocarray(old, MAX(count, 1), size));
}

void *alloc_copy(const void *data, size_t size) {
	char *copy = alloc_check(malloc(size + 1));
	if (size > 0) {
		memcpy(copy, data, size);
	}
	copy[size] = '\0';
	return copy;
}

char *alloc_string(const char *string) {
	return string ? alloc_copy(string, strlen(string)) : NULL;
}

char *alloc_format(const char *format, ...) {
	char *string;
	va_list args;
	va_start(args, format);
	int length = vasprintf(&string, format, args);
	va_end(args);
	return alloc_check(length < 0 ? NULL : string);
}
