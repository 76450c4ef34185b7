// Copies a picture to the real displays that a session reaches, as updates.
#pragma once

#include "api/session.h"
#include "protocols/legacy/picture.h"

// Sends the lines of `picture`, and whatever else differs from `shown`; with `in_full`, also what
// does not. Returns false, and says why in `claim`, if another client has claimed a display.
bool mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, bool in_full, struct error *claim);
