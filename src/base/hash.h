#pragma once

#include <stdint.h>

// Files are named after it, so it must stay the same from run to run and from release to release.
uint64_t hash_string(const char *string);
