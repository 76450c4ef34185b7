// One client's dealings with the daemon, whatever carries them. Every listener ends up here.
#pragma once

#include "api/claim.h"
#include "api/json.h"
#include "api/policy.h"

#define PROTOCOL_VERSION 1
#define REQUEST_MAX (64 << 10)
#define PRINT_REQUEST_MAX (2 << 20)

// Which of its replies a client wants.
enum replies { REPLIES_ALL, REPLIES_ERRORS, REPLIES_NONE };

// A reply or an event. It is valid during the call only.
struct message {
	json_object *json;
	const char *command; // that it answers; NULL for an event, "" if there was no such command
	int style;	     // the session's, when the request came
	const struct error *error; // why the request failed, or NULL
};

struct session {
	struct hub *hub;
	struct policy *policy;
	char peer[64];
	// May be called at any time, and must not finish the session before it returns.
	void (*send)(struct session *session, const struct message *message);
	int style;	      // the listener's own note of how to answer
	enum replies replies; // for the requests that have no `reply` field

	enum access access;
	bool has_quit;
	struct claims claims;
	LIST_HEAD(, pending) pending; // replies that wait for the glass or for a job
	size_t pending_count;
	struct watch *watch; // or NULL
};

// `policy` must outlive the session. `peer` names the client's host in the log.
void session_init(struct session *session, struct hub *hub, struct policy *policy, const char *peer,
		  void (*send)(struct session *, const struct message *));
// Its jobs go on; its claims and its watch end.
void session_finish(struct session *session);
void session_release_claims(struct session *session);

// Each request is answered once: inside the call, or later while `pending_count` counts it. If its
// client does not want the reply, none is sent, and a refusal goes to the log.
void session_handle(struct session *session, json_object *fields);
void session_handle_text(struct session *session, const char *json, size_t length);
// Answers something that never became a request.
void session_refuse(struct session *session, const struct error *error);
// Likewise for text that was meant as JSON, which may still say that it wants no reply.
void session_refuse_text(struct session *session, const char *json, size_t length,
			 const struct error *error);

// `denied` unless it has that much access. `what` names the deed in the message.
bool session_allows(const struct session *session, const char *what, enum access needed,
		    struct error *error);
// The longest request that this client may send.
size_t session_request_max(const struct session *session);
// Submits a print job past the protocol's framing, under the same rules. It takes the bytes out of
// `data` unless it fails. `client` may be NULL.
struct job *session_print(struct session *session, struct display *display, struct buffer *data,
			  struct job_client *client, struct warnings *warnings,
			  struct error *error);
