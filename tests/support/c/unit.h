// cmocka, with the headers that it needs before it.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// cmocka 2 deprecates this name, and cmocka 1 has no other.
#ifdef assert_int_in_range
#undef assert_in_range
#define assert_in_range assert_int_in_range
#endif

// cmocka 2 takes this common name for a macro that no test uses.
#undef stop

// A test that takes no fixture.
#define TEST(name) static void name(void **state __attribute__((unused)))
