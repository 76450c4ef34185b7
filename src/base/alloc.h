// Allocation that cannot fail. Every input is bounded, so running out of memory is the machine's
// trouble: the process aborts, and its supervisor starts it again.
#pragma once

#include "base/macros.h"

void *alloc_zeroed(size_t size) __attribute__((returns_nonnull));
void *alloc_resize(void *old, size_t count, size_t size) __attribute__((returns_nonnull));
// The copy has a NUL after its last byte.
void *alloc_copy(const void *data, size_t size) __attribute__((returns_nonnull));
// Copies a string. NULL gives NULL.
char *alloc_string(const char *string);
char *alloc_format(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
// Aborts if a library's allocation failed, and otherwise returns `pointer`.
void *alloc_check(void *pointer) __attribute__((returns_nonnull));
