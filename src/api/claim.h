// Claims. While a session holds the claim on a display, no other session may change its glass.
#pragma once

#include <sys/queue.h>

#include "api/hub.h"

// The claims that one session holds. A zeroed list is empty.
LIST_HEAD(claims, claim);

// Refuses with `claimed` if the display's claim is not one of `own`.
bool claim_check(const struct claims *own, const struct display *display, struct error *error);
// The caller has checked that nobody else holds the display. `peer` must outlive the claim. With
// `goes_idle` the display goes to its idle screen if the claim ends without its holder's release.
void claim_take(struct claims *own, const char *peer, struct display *display, bool goes_idle);
// Ends the display's claim, whoever holds it. `own` and `peer` belong to the session that asks.
void claim_release(const struct claims *own, const char *peer, struct display *display);
// Ends all of a session's claims because its client has gone.
void claims_finish(struct claims *own, const struct hub *hub);
