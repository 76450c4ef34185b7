// What every fuzz target has: libFuzzer's entry point, and checks that end the run.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn void fuzz_fail(const char *format, ...) PRINTF_LIKE(1, 2);
#define REQUIRE(condition, ...) ((condition) ? (void)0 : fuzz_fail(__VA_ARGS__))

struct span {
	const char *data;
	size_t length;
};

// Takes what stands before the next `separator` off `rest`, and the separator too.
struct span span_take(struct span *rest, const char *separator);

// Valid UTF-8 with no control character but those in `allowed`.
void require_printable(const char *text, size_t length, const char *allowed);
