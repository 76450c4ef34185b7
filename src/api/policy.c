#include "api/policy.h"

#include <stdint.h>
#include <string.h>

#include "base/log.h"

#define PENALTY (500 * MILLISECOND)

const char *const access_names[] = {"none", "read", "write", "print", "admin", NULL};

bool policy_reaches(const struct policy *policy, const char *display) {
	return policy->displays.count == 0 || names_contain(&policy->displays, display);
}

static size_t bucket_of(const char *peer) {
	return name_hash(peer) % PEER_BUCKETS;
}

usec_t policy_next_attempt(const struct policy *policy, const char *peer) {
	return policy->not_before[bucket_of(peer)];
}

static bool same_secret(const char *a, const char *b) {
	char padded_a[TOKEN_MAX + 1] = "", padded_b[TOKEN_MAX + 1] = "";
	memcpy(padded_a, a, strnlen(a, sizeof(padded_a)));
	memcpy(padded_b, b, strnlen(b, sizeof(padded_b)));
	volatile int difference = 0;
	for (size_t i = 0; i < sizeof(padded_a); i++) {
		difference |= padded_a[i] ^ padded_b[i];
	}
	return difference == 0;
}

bool policy_try_token(struct policy *policy, const char *peer, const char *token) {
	if (!policy->token || same_secret(policy->token, token)) {
		return true;
	}
	policy->not_before[bucket_of(peer)] = clock_steady() + PENALTY;
	log_warning(NULL, "wrong token from %s", peer);
	return false;
}
