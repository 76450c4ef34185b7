// Copies a picture to the real displays that a session reaches, as updates.
#pragma once

#include "api/session.h"
#include "protocols/legacy/picture.h"

// Sends what differs from `shown`, and what `stated`, a set of picture_part, names. Returns false,
// and says why in `claim`, if another client has claimed a display.
bool mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, unsigned stated, struct error *claim);
