#include "api/reply.h"

#include "api/fields.h"
#include "base/log.h"

json_object *reply_create(json_object *request) {
	static const struct field id_field = {"id", FIELD_ID, .help = NULL};
	json_object *reply = json_object_new_object(), *id = json_get(request, "id");
	struct error ignored;
	json_set_bool(reply, "ok", true);
	if (id && field_check(&id_field, id, &ignored)) {
		json_set(reply, "id", json_object_get(id));
	}
	return reply;
}

void reply_set_error(json_object *reply, const struct error *error) {
	json_object_set_boolean(json_get(reply, "ok"), false);
	json_object *object = json_set_object(reply, "error");
	json_set_string(object, "code", error_code_name(error->code));
	json_set_string(object, "message", error->message);
}

void reply_add_warnings(json_object *reply, const struct warnings *warnings) {
	for (size_t i = 0; i < warnings->count; i++) {
		json_append_to(reply, "warnings", json_string(warnings->items[i]));
	}
}

void reply_send(struct session *session, enum replies wanted, const struct message *message) {
	if (wanted == REPLIES_ALL || (wanted == REPLIES_ERRORS && message->error)) {
		session->send(session, message);
	} else if (message->error) {
		log_warning(NULL, "refused %s from %s, which wants no reply: %s",
			    message->command[0] ? message->command : "a request", session->peer,
			    message->error->message);
	}
}
