// Who may ask over HTTP. Any page that someone in the shop opens can make the browser send requests
// here, so coming from this machine proves nothing. A check that fails has refused the request.
#pragma once

#include "protocols/http/exchange.h"

// The request must be meant for an address, `localhost`, or one of `hosts`. That stops a site from
// pointing its own name at this machine (DNS rebinding).
bool guard_host(struct exchange *exchange);
// Lets in what is not from a web page, the listener's own page, and `origins`.
bool guard_origin(struct exchange *exchange);
// Checks a GET that changes something. An image or a link sends one without naming its origin.
bool guard_referrer(struct exchange *exchange);
// The request's bearer token. It is NULL if there is none, or if the listener asks for none.
const char *guard_offered_token(const struct exchange *exchange);
// Whether it has a token that is not known to be wrong, and so must wait for policy_next_attempt.
bool guard_has_untried_token(const struct exchange *exchange);
// Gives the session its access if there is a right token. Having none is no failure.
bool guard_token(struct exchange *exchange);

// Answers OPTIONS from an origin that was let in.
void guard_answer_preflight(struct exchange *exchange, const char *methods);
