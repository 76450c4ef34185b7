#pragma once

#include <stdint.h>

// Gives a path a short name that stays the same from run to run and from release to release.
uint64_t hash_string(const char *string);
