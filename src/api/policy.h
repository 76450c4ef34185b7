// What the clients of one listener may do.
#pragma once

#include "base/clock.h"
#include "base/names.h"

#define TOKEN_MAX 256
#define PEER_BUCKETS 64

enum access { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE, ACCESS_PRINT, ACCESS_ADMIN };

// By level, NULL-terminated.
extern const char *const access_names[];

// It borrows its strings from the listener's settings.
struct policy {
	enum access access;    // of a client that has given the token, if one is asked for
	struct names displays; // none: all
	const char *token;     // NULL if none is asked for
	usec_t not_before[PEER_BUCKETS];
};

bool policy_reaches(const struct policy *policy, const char *display);

// After a wrong token its peer must wait, on every connection, before the next is looked at.
usec_t policy_next_attempt(const struct policy *policy, const char *peer);
// Takes the same time wherever the tokens differ. The caller has waited for the next attempt.
bool policy_try_token(struct policy *policy, const char *peer, const char *token);
