// The members that every reply may have, and whether a reply is sent at all.
#pragma once

#include "api/session.h"

// Returns {"ok":true} with the `id` of `request`, which may be NULL. The caller releases it.
json_object *reply_create(json_object *request);
void reply_set_error(json_object *reply, const struct error *error);
void reply_add_warnings(json_object *reply, const struct warnings *warnings);
// Sends a reply if the client wants it. A refusal that is not sent goes to the log.
void reply_send(struct session *session, enum replies wanted, const struct message *message);
