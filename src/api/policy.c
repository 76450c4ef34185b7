#include "api/policy.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "base/log.h"

#define PENALTY (500 * MILLISECOND)

const char *const access_names[] = {"none", "read", "write", "print", "admin", NULL};

bool policy_reaches(const struct policy *policy, const char *display) {
	return policy->displays.count == 0 || names_contain(&policy->displays, display);
}

bool policy_overlaps(const struct policy *a, const struct policy *b) {
	bool overlaps = a->displays.count == 0;
	for (size_t i = 0; i < a->displays.count && !overlaps; i++) {
		overlaps = policy_reaches(b, a->displays.items[i]);
	}
	return overlaps;
}

static size_t bucket_of(const char *peer) {
	return (size_t)(hash_string(peer) % PEER_BUCKETS);
}

usec_t policy_next_attempt(const struct policy *policy, const char *peer) {
	return policy->not_before[bucket_of(peer)];
}

bool token_equals(const char *a, const char *b) {
	char padded_a[TOKEN_MAX + 1] = "", padded_b[TOKEN_MAX + 1] = "";
	memcpy(padded_a, a, strnlen(a, sizeof(padded_a)));
	memcpy(padded_b, b, strnlen(b, sizeof(padded_b)));
	volatile int difference = 0;
	for (size_t i = 0; i < sizeof(padded_a); i++) {
		difference |= padded_a[i] ^ padded_b[i];
	}
	return difference == 0;
}

bool policy_knows_wrong(const struct policy *policy, const char *token) {
	bool known = false;
	for (size_t i = 0; i < MIN(policy->wrong_count, WRONG_TOKENS_KEPT); i++) {
		known |= token_equals(policy->wrong_tokens[i], token);
	}
	return known;
}

bool policy_try_token(struct policy *policy, const char *peer, const char *token) {
	if (!policy->token || token_equals(policy->token, token)) {
		return true;
	}
	if (!policy_knows_wrong(policy, token)) {
		snprintf(policy->wrong_tokens[policy->wrong_count++ % WRONG_TOKENS_KEPT],
			 sizeof(policy->wrong_tokens[0]), "%s", token);
		policy->not_before[bucket_of(peer)] = clock_steady() + PENALTY;
	}
	log_warning(NULL, "wrong token from %s", peer);
	return false;
}
