#include "support/c/dice.h"

#include <stdio.h>
#include <stdlib.h>

static uint64_t state;

unsigned env_number(const char *name, unsigned fallback) {
	const char *value = getenv(name);
	return value ? (unsigned)strtoul(value, NULL, 10) : fallback;
}

void dice_seed(void) {
	state = env_number("POLED_SEED", 5220);
	printf("POLED_SEED=%u\n", (unsigned)state);
}

unsigned dice_roll(size_t count) {
	state = state * 6364136223846793005U + 1442695040888963407U;
	return (unsigned)((state >> 33) % count);
}

bool dice_one_in(unsigned count) {
	return dice_roll(count) == 0;
}
