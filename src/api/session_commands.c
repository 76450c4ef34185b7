// The commands about the connection and the daemon.
#include "api/handlers.h"
#include "api/reports.h"

bool run_hello(struct request *request) {
	const struct session *session = request->session;
	json_set_string(request->reply, "version", PACKAGE_VERSION);
	json_set_number(request->reply, "protocol", PROTOCOL_VERSION);
	json_set_string(request->reply, "access", access_names[session->access]);
	json_set_bool(request->reply, "replies_to_all", session->replies == REPLIES_ALL);

	json_object *limits = json_set_object(request->reply, "limits");
	json_set_number(limits, "request", session_request_max(session));
	json_set_number(limits, "nesting", JSON_NESTING_MAX);
	json_set_number(limits, "text", TEXT_MAX);
	json_set_number(limits, "job", JOB_BYTES_MAX);
	json_set_number(limits, "queue", QUEUE_BYTES_MAX);

	if (session->access > ACCESS_NONE) {
		json_object *displays = json_set_array(request->reply, "displays");
		for (size_t i = 0; i < request->displays.count; i++) {
			report_identity(json_append_object(displays), request->displays.items[i]);
		}
	}
	return true;
}

bool run_auth(struct request *request) {
	struct session *session = request->session;
	if (policy_next_attempt(session->policy, session->peer) > clock_steady()) {
		return error_refuse(&request->error, ERROR_DENIED, "too soon after a wrong token");
	}
	if (!policy_try_token(session->policy, session->peer,
			      json_get_string(request->fields, "token"))) {
		return error_refuse(&request->error, ERROR_DENIED, "wrong token");
	}
	session->access = session->policy->access;
	json_set_string(request->reply, "access", access_names[session->access]);
	return true;
}

bool run_quit(struct request *request) {
	request->session->has_quit = true;
	return true;
}

static bool may_use_all(struct request *request) {
	for (size_t i = 0; i < request->displays.count; i++) {
		if (!session_may_use(request->session, request->displays.items[i], ACCESS_WRITE,
				     &request->error)) {
			return false;
		}
	}
	return true;
}

bool run_claim(struct request *request) {
	struct session *session = request->session;
	bool may = may_use_all(request);
	for (size_t i = 0; may && i < request->displays.count; i++) {
		claim_take(&session->claims, session->peer, request->displays.items[i],
			   json_get_bool(request->fields, "idle"));
	}
	return may;
}

bool run_release(struct request *request) {
	struct session *session = request->session;
	bool may = json_get_bool(request->fields, "force")
			   ? session_allows(session, "release with force", ACCESS_ADMIN,
					    &request->error)
			   : may_use_all(request);
	for (size_t i = 0; may && i < request->displays.count; i++) {
		claim_release(&session->claims, session->peer, request->displays.items[i]);
	}
	return may;
}

bool run_reload(struct request *request) {
	struct hub *hub = request->session->hub;
	if (!hub->reload) {
		return error_refuse(&request->error, ERROR_UNSUPPORTED,
				    "poled was started without a configuration file");
	}
	return hub->reload(hub, &request->error);
}
