#include "base/hash.h"

// This is FNV-1a.
uint64_t hash_string(const char *string) {
	uint64_t sum = UINT64_C(0xcbf29ce484222325);
	for (; *string; string++) {
		sum = (sum ^ (uint8_t)*string) * UINT64_C(0x100000001b3);
	}
	return sum;
}
