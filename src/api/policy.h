// What the clients of one listener may do.
#pragma once

#include "base/clock.h"
#include "base/names.h"

#define TOKEN_MAX 256
#define PEER_BUCKETS 64
#define WRONG_TOKENS_KEPT 8

enum access { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE, ACCESS_PRINT, ACCESS_ADMIN };

// The name of each level. The list ends with NULL.
extern const char *const access_names[];

// It borrows its strings from the listener's settings.
struct policy {
	enum access access;    // What a client may do once it has given any token.
	struct names displays; // An empty list reaches all displays.
	const char *token;     // It is NULL if the listener asks for none.
	usec_t not_before[PEER_BUCKETS];
	char wrong_tokens[WRONG_TOKENS_KEPT][TOKEN_MAX + 2]; // The latest ones, in a ring.
	size_t wrong_count;
};

bool policy_reaches(const struct policy *policy, const char *display);
// Whether some display is within the reach of both.
bool policy_overlaps(const struct policy *a, const struct policy *b);

// Takes the same time wherever the tokens differ.
bool token_equals(const char *a, const char *b);

// After a wrong token its peer must wait, on every connection, before the next is looked at.
usec_t policy_next_attempt(const struct policy *policy, const char *peer);
// Whether this token was lately found wrong. To send it again is no guess, and costs no wait: that
// is what a client with an outdated token does, beside others at its address that have the new one.
bool policy_knows_wrong(const struct policy *policy, const char *token);
// The caller has waited for the next attempt, unless the token is known to be wrong.
bool policy_try_token(struct policy *policy, const char *peer, const char *token);
