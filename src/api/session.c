#include "api/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/request.h"
#include "api/watch.h"
#include "base/alloc.h"

#define LISTED_NAMES_MAX 200 // In bytes.

void session_init(struct session *session, struct hub *hub, struct policy *policy, const char *peer,
		  void (*send)(struct session *, const struct message *)) {
	*session = (struct session){
		.hub = hub,
		.policy = policy,
		.send = send,
		.access = policy->token ? ACCESS_NONE : policy->access,
	};
	snprintf(session->peer, sizeof(session->peer), "%s", peer);
}

void session_release_claims(struct session *session) {
	claims_finish(&session->claims, session->hub);
}

void session_finish(struct session *session) {
	while (!LIST_EMPTY(&session->pending)) {
		pending_destroy(LIST_FIRST(&session->pending));
	}
	session_release_claims(session);
	watch_end(session);
}

size_t session_request_max(const struct session *session) {
	return session->access >= ACCESS_PRINT ? PRINT_REQUEST_MAX : REQUEST_MAX;
}

bool session_allows(const struct session *session, const char *what, enum access needed,
		    struct error *error) {
	if (session->access >= needed) {
		return true;
	}
	if (session->access == ACCESS_NONE) {
		return error_refuse(error, ERROR_DENIED,
				    "this listener asks for a token: send auth first");
	}
	return error_refuse(error, ERROR_DENIED, "%s needs %s access, and this listener gives %s",
			    what, access_names[needed], access_names[session->access]);
}

bool session_may_use(const struct session *session, const struct display *display,
		     enum access needed, struct error *error) {
	// A claim does not stop printing, because receipts often come over another connection.
	if (needed != ACCESS_PRINT && !claim_check(&session->claims, display, error)) {
		return false;
	}
	return display_is_running(display) ||
	       error_refuse(error, ERROR_CANCELLED, "the display is being stopped");
}

static void select_all(const struct session *session, struct selection *selection) {
	const struct hub *hub = session->hub;
	const struct names *reached = &session->policy->displays;
	size_t count = reached->count > 0 ? reached->count : hub->display_count;
	*selection = (struct selection){alloc_resize(NULL, count, sizeof(struct display *)), 0};
	for (size_t i = 0; i < count; i++) {
		struct display *display =
			reached->count > 0 ? hub_find(hub, reached->items[i]) : hub->displays[i];
		if (display) {
			selection->items[selection->count++] = display;
		}
	}
}

bool session_select(const struct session *session, const char *name, struct selection *selection,
		    struct error *error) {
	*selection = (struct selection){0};
	if (!session_allows(session, "that", ACCESS_READ, error)) {
		return false;
	}
	struct display *display = name ? hub_find(session->hub, name) : NULL;
	if (display && policy_reaches(session->policy, name)) {
		*selection = (struct selection){alloc_copy(&display, sizeof(struct display *)), 1};
		return true;
	}
	select_all(session, selection);
	if (name && strcmp(name, "*") != 0) {
		char problem[96];
		snprintf(problem, sizeof(problem), "there is no \"%.60s\"", name);
		return selection_refuse(selection, ERROR_UNKNOWN_DISPLAY, problem, error);
	}
	return true;
}

void selection_finish(struct selection *selection) {
	free(selection->items);
}

bool selection_refuse(const struct selection *reached, enum error_code code, const char *problem,
		      struct error *error) {
	struct buffer names = {0};
	for (size_t i = 0; i < reached->count && names.length < LISTED_NAMES_MAX; i++) {
		buffer_add_item(&names, display_name(reached->items[i]));
	}
	error_format(error, code, "display: %s; this listener reaches %s%s", problem,
		     names.length ? buffer_string(&names) : "none",
		     names.length < LISTED_NAMES_MAX ? "" : " and more");
	buffer_finish(&names);
	return false;
}

bool session_update_each(struct session *session, const struct selection *displays,
			 const struct update *update, struct request *waiting,
			 struct error *error) {
	if (!session_allows(session, "an update", ACCESS_WRITE, error)) {
		return false;
	}
	if (displays->count == 0) {
		return selection_refuse(displays, ERROR_UNKNOWN_DISPLAY, "there is none", error);
	}
	bool names_each = displays->count > 1;
	for (size_t i = 0; i < displays->count; i++) {
		const struct display *display = displays->items[i];
		if (!session_may_use(session, display, ACCESS_WRITE, error)) {
			return false;
		}
		if (!update_check(update, display, error)) {
			return names_each && error_prefix(error, "%s", display_name(display));
		}
	}
	for (size_t i = 0; i < displays->count; i++) {
		struct display *display = displays->items[i];
		if (update->warnings && names_each) {
			update->warnings->subject = display_name(display);
		}
		struct update_effect effect = update_apply(update, display);
		if (waiting) {
			request_await_glass(waiting, display, effect);
		}
	}
	return true;
}

bool session_update(struct session *session, const struct display *display,
		    const struct update *update, struct error *error) {
	struct selection displays;
	bool done =
		session_select(session, display ? display_name(display) : NULL, &displays, error) &&
		session_update_each(session, &displays, update, NULL, error);
	selection_finish(&displays);
	return done;
}
