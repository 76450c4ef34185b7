// Copies a picture to the real displays that a session reaches, through the usual commands.
#pragma once

#include "api/session.h"
#include "protocols/legacy/picture.h"

// Sends the lines of `picture`, and whatever else differs from `shown`; with `in_full`, also what
// does not.
void mirror_send(struct session *session, const struct picture *shown,
		 const struct picture *picture, bool in_full);
