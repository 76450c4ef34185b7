// Seeded random numbers. POLED_SEED picks another seed.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/macros.h"

// Prints the seed, so that a failure can be repeated.
void dice_seed(void);
// From 0 to `count` - 1.
unsigned dice_roll(size_t count);
bool dice_one_in(unsigned count);
#define DICE_PICK(array) ((array)[dice_roll(COUNT_OF(array))])

// A number from the environment.
unsigned env_number(const char *name, unsigned fallback);
