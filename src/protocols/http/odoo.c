// Odoo's hardware proxy, as far as it concerns a display: JSON-RPC calls from the till's page.
#include <string.h>

#include "base/log.h"
#include "protocols/http/odoo_layout.h"
#include "protocols/http/routes.h"

#define RPC_INVALID_PARAMS (-32602)
#define RPC_SERVER_ERROR (-32000)
// Odoo 18 sends the whole order at every change. This is room for 1,000 long lines.
#define ORDER_BYTES_MAX (2 << 20)
#define ORDER_VALUES_MAX (64 << 10)

// Takes `value`. Odoo reads any other status than 200 as a lost connection.
static void send_rpc(struct exchange *exchange, const char *key, json_object *value) {
	json_object *reply = json_object_new_object();
	json_set_string(reply, "jsonrpc", "2.0");
	json_set(reply, "id", json_object_get(json_get(exchange->body, "id")));
	json_set(reply, key, value);
	exchange_send_json(exchange, HTTP_OK, reply);
	json_object_put(reply);
}

// Odoo ignores the reply, so the log is the only place where anyone sees the reason.
static void log_refusal(const struct exchange *exchange, const char *reason) {
	log_warning(NULL, "listener %s: refused a call from Odoo: %s", exchange->settings->name,
		    reason);
}

static void send_rpc_error(struct exchange *exchange, int number, const struct error *error) {
	log_refusal(exchange, error->message);
	json_object *object = json_object_new_object();
	json_set(object, "code", json_object_new_int(number));
	json_set_string(object, "message", error->message);
	json_object *data = json_set_object(object, "data");
	json_set_string(data, "name", error_code_name(error->code));
	json_set_string(data, "message", error->message);
	send_rpc(exchange, "error", object);
}

// Refuses a till that lacks the token, so that it does not seem connected.
static bool may_read(struct exchange *exchange) {
	struct error error;
	return session_allows(&exchange->session, "status", ACCESS_READ, &error) ||
	       exchange_fail(exchange, &error);
}

static void send_status(struct exchange *exchange, const struct selection *displays) {
	json_object *messages = json_object_new_array();
	for (size_t i = 0; i < displays->count; i++) {
		display_check_port(displays->items[i]);
		struct display_status status = display_get_status(displays->items[i]);
		if (status.is_offline) {
			json_append(messages, json_string(status.reason));
		}
	}
	bool connected = displays->count > 0 && json_length(messages) == 0;
	json_object *result = json_object_new_object();
	json_object *device = json_set_object(result, "display");
	json_set_string(device, "status", connected ? "connected" : "disconnected");
	json_set(device, "messages", messages);
	send_rpc(exchange, "result", result);
}

// The add-ons send a parameter as JSON inside a string. The caller puts the result.
static json_object *unwrap(struct exchange *exchange, const char *name, struct error *error) {
	json_object *string = json_get(json_get(exchange->body, "params"), name);
	if (!json_object_is_type(string, json_type_string)) {
		error_format(error, ERROR_BAD_REQUEST, "%s: expected a string that holds JSON",
			     name);
		return NULL;
	}
	// The checking parser takes only objects.
	struct buffer text = {0};
	buffer_add_format(&text, "{\"value\":%s}", json_object_get_string(string));
	json_object *wrapper =
		json_parse_object(buffer_string(&text), text.length, JSON_VALUES_MAX, error);
	json_object *value = json_object_get(json_get(wrapper, "value"));
	if (!value) {
		error_format(error, ERROR_BAD_JSON, "%s: the string does not hold JSON", name);
	}
	json_object_put(wrapper);
	buffer_finish(&text);
	return value;
}

// The till names no display, so the lines go to all that the listener reaches.
static void show(struct exchange *exchange, const struct update *update) {
	struct error error;
	if (session_update(&exchange->session, NULL, update, &error)) {
		send_rpc(exchange, "result", json_object_new_boolean(true));
	} else if (error.code == ERROR_DENIED) {
		exchange_fail(exchange, &error);
	} else {
		send_rpc_error(exchange, RPC_SERVER_ERROR, &error);
	}
}

void serve_odoo_hello(struct exchange *exchange) {
	if (may_read(exchange)) {
		exchange_send(exchange, HTTP_OK, "text/plain", "ping", strlen("ping"));
	}
}

void serve_odoo_handshake(struct exchange *exchange) {
	if (exchange_read_body(exchange) && may_read(exchange)) {
		send_rpc(exchange, "result", json_object_new_boolean(true));
	}
}

void serve_odoo_status(struct exchange *exchange) {
	struct selection displays;
	if (exchange_read_body(exchange) && exchange_select(exchange, &displays)) {
		send_status(exchange, &displays);
		selection_finish(&displays);
	}
}

void serve_odoo_text(struct exchange *exchange) {
	static const char name[] = "text_to_display";
	if (!exchange_read_body(exchange)) {
		return;
	}
	struct update update = {.kind = UPDATE_SHOW};
	struct error error;
	json_object *padded = unwrap(exchange, name, &error);
	if (padded && odoo_layout_lines(&update, padded, name, &error)) {
		show(exchange, &update);
	} else {
		send_rpc_error(exchange, RPC_INVALID_PARAMS, &error);
	}
	update_finish(&update);
	json_object_put(padded);
}

void serve_odoo_action(struct exchange *exchange) {
	if (!exchange_read_body(exchange)) {
		return;
	}
	struct update update = {.kind = UPDATE_SHOW};
	struct error error;
	json_object *data = unwrap(exchange, "data", &error);
	if (data && odoo_layout_action(&update, data, &exchange->settings->sale_style, &error)) {
		show(exchange, &update);
	} else {
		send_rpc_error(exchange, RPC_INVALID_PARAMS, &error);
	}
	update_finish(&update);
	json_object_put(data);
}

// An order that cannot be shown leaves the glass idle, as the total on it would be an older one.
static void show_idle(struct exchange *exchange) {
	struct error ignored;
	session_update(&exchange->session, NULL, &(struct update){.kind = UPDATE_IDLE}, &ignored);
}

void serve_odoo_order(struct exchange *exchange) {
	struct error error;
	if (!session_allows(&exchange->session, "show", ACCESS_WRITE, &error)) {
		exchange_fail(exchange, &error);
		return;
	}
	if (!exchange_parse_body(exchange, ORDER_BYTES_MAX, ORDER_VALUES_MAX, &error)) {
		log_refusal(exchange, error.message);
		show_idle(exchange);
		exchange_fail(exchange, &error);
		return;
	}
	// Earlier builds have no `params` around the action.
	json_object *params = json_get(exchange->body, "params");
	struct update update = {.kind = UPDATE_SHOW};
	if (!odoo_layout_order(&update, params ? params : exchange->body,
			       &exchange->settings->sale_style, &error)) {
		send_rpc_error(exchange, RPC_INVALID_PARAMS, &error);
	} else if (session_update(&exchange->session, NULL, &update, &error)) {
		send_rpc(exchange, "result", json_object_new_boolean(true));
	} else {
		show_idle(exchange);
		send_rpc_error(exchange, RPC_SERVER_ERROR, &error);
	}
	update_finish(&update);
}
