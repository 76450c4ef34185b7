// A session is one client of the daemon, whichever protocol it speaks. All access is checked here.
#pragma once

#include "api/claim.h"
#include "api/json.h"
#include "api/policy.h"
#include "api/update.h"

#define PROTOCOL_VERSION 1
#define REQUEST_MAX (64 << 10)
#define PRINT_REQUEST_MAX (2 << 20)

// Which of its replies a client wants.
enum replies { REPLIES_ALL, REPLIES_ERRORS, REPLIES_NONE };

// A reply or an event. It is valid during the call only.
struct message {
	json_object *json;
	const char *command;	   // The command that it answers: "" if unknown, NULL for an event.
	int style;		   // The session's style at the time of the request.
	const struct error *error; // Why the request failed, or NULL.
};

struct request;

// Some of the hub's displays. The list is valid until the loop's next turn.
struct selection {
	struct display **items;
	size_t count;
};

struct session {
	struct hub *hub;
	struct policy *policy;
	char peer[64];
	// Delivers a message. It may be called at any time, and must not finish the session.
	void (*send)(struct session *session, const struct message *message);
	int style;	      // The protocol's own note of the form in which to answer.
	enum replies replies; // It applies to the requests that have no `reply` field.

	enum access access;
	bool has_quit;
	struct claims claims;
	LIST_HEAD(, pending) pending; // The replies that wait for the glass or for a job.
	size_t pending_count;
	struct watch *watch; // It is NULL unless the client is watching.
};

// `policy` must outlive the session. `peer` names the client's host in the log.
void session_init(struct session *session, struct hub *hub, struct policy *policy, const char *peer,
		  void (*send)(struct session *, const struct message *));
// The session's jobs go on, but its claims and its watch end.
void session_finish(struct session *session);
void session_release_claims(struct session *session);

// Refuses with `denied` unless the session has that much access. The message begins with `what`.
bool session_allows(const struct session *session, const char *what, enum access needed,
		    struct error *error);
// Refuses a display that another session has claimed, or that is being stopped.
bool session_may_use(const struct session *session, const struct display *display,
		     enum access needed, struct error *error);

// Selects the display of that name or, for NULL or "*", all that the session reaches. The caller
// finishes the selection even if this fails.
bool session_select(const struct session *session, const char *name, struct selection *selection,
		    struct error *error);
void selection_finish(struct selection *selection);
// Refuses with "display: PROBLEM; this listener reaches lane1, lane2".
bool selection_refuse(const struct selection *reached, enum error_code code, const char *problem,
		      struct error *error);

// Checks access and the update, then applies it: to one display or, for NULL, to all that the
// session reaches. If one display refuses the update, none gets it.
bool session_update(struct session *session, const struct display *display,
		    const struct update *update, struct error *error);
// Likewise for selected displays. If `waiting` is given, its reply then waits for their glass.
bool session_update_each(struct session *session, const struct selection *displays,
			 const struct update *update, struct request *waiting, struct error *error);

// The longest request that this client may send.
size_t session_request_max(const struct session *session);
// Gives the job its id and queues it. A receipt is checked first, for access and for select codes.
// A job that is refused is still the caller's.
bool session_submit(struct session *session, struct display *display, struct job *job,
		    struct warnings *warnings, struct error *error);
