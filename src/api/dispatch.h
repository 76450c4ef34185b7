// Where JSON requests enter a session.
#pragma once

#include "api/session.h"

// Each request is answered once: inside the call, or later while `pending_count` counts it. If its
// client does not want the reply, none is sent, and a refusal goes to the log.
void session_handle(struct session *session, json_object *fields);
// Does the same, and moves the warnings that reading the request gave into its reply.
void session_handle_warned(struct session *session, json_object *fields, struct warnings *warnings);
void session_handle_text(struct session *session, const char *json, size_t length);
// Sends a refusal for input that could not be read as a request.
void session_refuse(struct session *session, const struct error *error);
// Likewise for text that was meant as JSON, which may still say that it wants no reply.
void session_refuse_text(struct session *session, const char *json, size_t length,
			 const struct error *error);
