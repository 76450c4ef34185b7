// Odoo's hardware proxy, as far as it concerns a display: JSON-RPC calls from the till's page.
#include <string.h>

#include "protocols/http/odoo_layout.h"
#include "protocols/http/routes.h"
#include "protocols/http/till.h"

#define RPC_INVALID_PARAMS (-32602)
#define RPC_SERVER_ERROR (-32000)

// Takes `value`. Odoo reads any other status than 200 as a lost connection.
static void send_rpc(struct exchange *exchange, const char *key, json_object *value) {
	json_object *reply = json_object_new_object();
	json_set_string(reply, "jsonrpc", "2.0");
	json_set(reply, "id", json_object_get(json_get(exchange->body, "id")));
	json_set(reply, key, value);
	exchange_send_json(exchange, HTTP_OK, reply);
	json_object_put(reply);
}

static void send_rpc_error(struct exchange *exchange, int number, const char *code,
			   const char *message) {
	json_object *error = json_object_new_object();
	json_set(error, "code", json_object_new_int(number));
	json_set_string(error, "message", message);
	json_object *data = json_set_object(error, "data");
	json_set_string(data, "name", code);
	json_set_string(data, "message", message);
	send_rpc(exchange, "error", error);
}

// False if the reply is a refusal, which is then sent on.
static bool is_granted(struct exchange *exchange, json_object *reply) {
	json_object *error = json_get(reply, "error");
	const char *code = json_get_string(error, "code");
	if (error && (!exchange->body || strcmp(code, error_code_name(ERROR_DENIED)) == 0)) {
		exchange_relay(exchange, reply);
	} else if (error) {
		send_rpc_error(exchange, RPC_SERVER_ERROR, code, json_get_string(error, "message"));
	}
	return !error;
}

static void answer_ping(struct exchange *exchange, json_object *reply) {
	if (is_granted(exchange, reply)) {
		exchange_send(exchange, HTTP_OK, "text/plain", "ping", strlen("ping"));
	}
}

static void answer_true(struct exchange *exchange, json_object *reply) {
	if (is_granted(exchange, reply)) {
		send_rpc(exchange, "result", json_object_new_boolean(true));
	}
}

static void answer_status(struct exchange *exchange, json_object *reply) {
	if (!is_granted(exchange, reply)) {
		return;
	}
	json_object *displays = json_get(reply, "displays"), *messages = json_object_new_array();
	bool connected = json_length(displays) > 0;
	for (size_t i = 0; i < json_length(displays); i++) {
		json_object *display = json_object_array_get_idx(displays, i);
		if (strcmp(json_get_string(display, "state"), "absent") == 0) {
			connected = false;
			json_append(messages, json_string(json_get_string(display, "reason")));
		}
	}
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

static void show(struct exchange *exchange, json_object *lines, const struct error *error) {
	if (lines) {
		exchange_ask(exchange, till_show(lines), answer_true);
	} else {
		send_rpc_error(exchange, RPC_INVALID_PARAMS, error_code_name(error->code),
			       error->message);
	}
}

// It asks for the status too, so that a till without the token does not seem connected.
void serve_odoo_hello(struct exchange *exchange) {
	exchange_ask(exchange, json_request("status", NULL), answer_ping);
}

void serve_odoo_handshake(struct exchange *exchange) {
	if (exchange_read_body(exchange)) {
		exchange_ask(exchange, json_request("status", NULL), answer_true);
	}
}

void serve_odoo_status(struct exchange *exchange) {
	if (exchange_read_body(exchange)) {
		exchange_ask(exchange, json_request("status", NULL), answer_status);
	}
}

void serve_odoo_text(struct exchange *exchange) {
	static const char name[] = "text_to_display";
	if (exchange_read_body(exchange)) {
		struct error error;
		json_object *padded = unwrap(exchange, name, &error);
		show(exchange, padded ? odoo_layout_lines(padded, name, &error) : NULL, &error);
		json_object_put(padded);
	}
}

void serve_odoo_action(struct exchange *exchange) {
	if (exchange_read_body(exchange)) {
		struct error error;
		json_object *data = unwrap(exchange, "data", &error);
		show(exchange, data ? odoo_layout_action(data, -1, &error) : NULL, &error);
		json_object_put(data);
	}
}
