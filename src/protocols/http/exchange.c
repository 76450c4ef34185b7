#include "protocols/http/exchange.h"

#include <event2/buffer.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "api/dispatch.h"
#include "api/reply.h"
#include "base/alloc.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static const int statuses[] = {
	[ERROR_BAD_REQUEST] = HTTP_BADREQUEST,
	[ERROR_BAD_JSON] = HTTP_BADREQUEST,
	[ERROR_UNKNOWN_COMMAND] = HTTP_BADREQUEST,
	[ERROR_UNKNOWN_DISPLAY] = HTTP_NOTFOUND,
	[ERROR_UNSUPPORTED] = HTTP_STATUS_UNPROCESSABLE,
	[ERROR_DENIED] = HTTP_STATUS_FORBIDDEN,
	[ERROR_CLAIMED] = HTTP_STATUS_CONFLICT,
	[ERROR_TOO_LARGE] = HTTP_ENTITYTOOLARGE,
	[ERROR_BUSY] = HTTP_SERVUNAVAIL,
	[ERROR_OFFLINE] = HTTP_SERVUNAVAIL,
	[ERROR_TIMEOUT] = HTTP_STATUS_GATEWAY_TIMEOUT,
	[ERROR_CANCELLED] = HTTP_STATUS_CONFLICT,
};

static void on_message(struct session *session, const struct message *message) {
	struct exchange *exchange = CONTAINER_OF(session, struct exchange, session);
	exchange->answer(exchange, message);
}

// evhttp reads no body after HEAD, TRACE or a method that it does not know.
static bool has_unread_body(const struct exchange *exchange) {
	const char *length = exchange_header(exchange, "Content-Length");
	bool is_announced = (length && strcmp(length, "0") != 0) ||
			    exchange_header(exchange, "Transfer-Encoding");
	return is_announced &&
	       evbuffer_get_length(evhttp_request_get_input_buffer(exchange->request)) == 0;
}

// A whole request counts toward no limit on memory, so a lasting connection must not keep it.
static void drop_body(struct exchange *exchange) {
	evbuffer_drain(evhttp_request_get_input_buffer(exchange->request), SIZE_MAX);
	json_object_put(exchange->body);
	exchange->body = NULL;
}

void exchange_init(struct exchange *exchange, struct http_client *client,
		   struct evhttp_request *request) {
	struct listener *listener = client->listener;
	*exchange = (struct exchange){
		.client = client, .settings = &listener->settings, .request = request};
	session_init(&exchange->session, listener->hub, &listener->policy, client->peer.name,
		     on_message);
	exchange_set_header(exchange, "Cache-Control", "no-store");
	exchange_set_header(exchange, "X-Content-Type-Options", "nosniff");
	if (has_unread_body(exchange)) {
		// Otherwise the body would be read as a request of its own, with no Origin.
		exchange_set_header(exchange, "Connection", "close");
	}
}

void exchange_finish(struct exchange *exchange) {
	if (!exchange->client) {
		return;
	}
	session_finish(&exchange->session);
	evhttp_clear_headers(&exchange->query);
	json_object_put(exchange->body);
	// When a client leaves, evhttp lets go of its unanswered request.
	if (exchange->request && !evhttp_request_get_connection(exchange->request)) {
		evhttp_request_free(exchange->request);
	}
}

const char *exchange_header(const struct exchange *exchange, const char *name) {
	return evhttp_find_header(evhttp_request_get_input_headers(exchange->request), name);
}

void exchange_set_header(struct exchange *exchange, const char *name, const char *value) {
	evhttp_add_header(evhttp_request_get_output_headers(exchange->request), name, value);
}

bool exchange_read_query(struct exchange *exchange) {
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(exchange->request));
	return evhttp_parse_query_str(query, &exchange->query) == 0 ||
	       exchange_refuse(exchange, HTTP_BADREQUEST, ERROR_BAD_REQUEST,
			       "the query: expected NAME=VALUE, joined by &");
}

static bool refuse_without_token(struct exchange *exchange) {
	return exchange_refuse(exchange, HTTP_STATUS_UNAUTHORIZED, ERROR_DENIED,
			       "this listener asks for a token: send Authorization: Bearer TOKEN");
}

bool exchange_parse_body(struct exchange *exchange, size_t max_bytes, size_t max_values,
			 struct error *error) {
	struct evbuffer *input = evhttp_request_get_input_buffer(exchange->request);
	size_t length = evbuffer_get_length(input);
	if (length > max_bytes) {
		return error_refuse(error, ERROR_TOO_LARGE, "a request has at most %zu bytes",
				    max_bytes);
	}
	if (length == 0) {
		return error_refuse(error, ERROR_BAD_JSON,
				    "the body is empty: expected a JSON object");
	}
	const char *text = alloc_check(evbuffer_pullup(input, -1));
	size_t mark = strlen(BYTE_ORDER_MARK);
	size_t start = length > mark && memcmp(text, BYTE_ORDER_MARK, mark) == 0 ? mark : 0;
	exchange->body = json_parse_object(text + start, length - start, max_values, error);
	return exchange->body != NULL;
}

bool exchange_read_body(struct exchange *exchange) {
	const struct session *session = &exchange->session;
	struct error error;
	if (exchange_parse_body(exchange, session_request_max(session), JSON_VALUES_MAX, &error)) {
		return true;
	}
	// With the token, the limit might be higher.
	bool needs_token = error.code == ERROR_TOO_LARGE && session->access == ACCESS_NONE;
	return needs_token ? refuse_without_token(exchange) : exchange_fail(exchange, &error);
}

bool exchange_select(struct exchange *exchange, struct selection *displays) {
	struct error error;
	return session_select(&exchange->session, NULL, displays, &error) ||
	       exchange_fail(exchange, &error);
}

void exchange_ask(struct exchange *exchange, json_object *request, exchange_answer *answer) {
	exchange->answer = answer;
	session_handle(&exchange->session, request);
	json_object_put(request);
	if (exchange->session.pending_count > 0) {
		http_client_enter(exchange->client, HTTP_WAITING);
		drop_body(exchange);
	}
}

// evhttp 2.1 would call these just "Client Error".
static const char *phrase_of(int status) {
	switch (status) {
	case HTTP_STATUS_UNPROCESSABLE:
		return "Unprocessable Content";
	case HTTP_STATUS_UPGRADE_REQUIRED:
		return "Upgrade Required";
	case HTTP_STATUS_TOO_MANY_REQUESTS:
		return "Too Many Requests";
	default:
		return NULL;
	}
}

void exchange_send(struct exchange *exchange, int status, const char *type, const void *body,
		   size_t length) {
	struct evhttp_request *request = exchange->request;
	if (status == HTTP_STATUS_UNAUTHORIZED) {
		exchange_set_header(exchange, "WWW-Authenticate", "Bearer realm=\"poled\"");
	}
	if (type) {
		char number[24];
		snprintf(number, sizeof(number), "%zu", length);
		exchange_set_header(exchange, "Content-Type", type);
		exchange_set_header(exchange, "Content-Length", number);
	}
	if (type && evhttp_request_get_command(request) != EVHTTP_REQ_HEAD) {
		evbuffer_add(evhttp_request_get_output_buffer(request), body, length);
	}
	drop_body(exchange);
	exchange->request = NULL;
	hub_announce_scenes(exchange->session.hub);
	evhttp_send_reply(request, status, phrase_of(status), NULL);
	http_client_enter(exchange->client, HTTP_READING);
}

void exchange_send_json(struct exchange *exchange, int status, json_object *json) {
	struct buffer text = {0};
	json_add_text(&text, json);
	BUFFER_ADD(&text, '\n');
	exchange_send(exchange, status, "application/json", text.data, text.length);
	buffer_finish(&text);
}

static bool lacks_token(const struct exchange *exchange, const struct error *error) {
	return error->code == ERROR_DENIED && exchange->session.access == ACCESS_NONE;
}

void exchange_relay(struct exchange *exchange, const struct message *message) {
	const struct error *error = message->error;
	if (error && lacks_token(exchange, error)) {
		refuse_without_token(exchange);
	} else {
		exchange_send_json(exchange, error ? statuses[error->code] : HTTP_OK,
				   message->json);
	}
}

bool exchange_fail(struct exchange *exchange, const struct error *error) {
	return lacks_token(exchange, error) ? refuse_without_token(exchange)
					    : exchange_refuse(exchange, statuses[error->code],
							      error->code, "%s", error->message);
}

bool exchange_refuse(struct exchange *exchange, int status, enum error_code code,
		     const char *format, ...) {
	struct error error = {.code = code};
	va_list args;
	va_start(args, format);
	vsnprintf(error.message, sizeof(error.message), format, args);
	va_end(args);

	json_object *reply = reply_create(exchange->body);
	reply_set_error(reply, &error);
	exchange_send_json(exchange, status, reply);
	json_object_put(reply);
	return false;
}

void exchange_open_stream(struct exchange *exchange, const char *type) {
	exchange_set_header(exchange, "Content-Type", type);
	// Without this, nginx holds events back.
	exchange_set_header(exchange, "X-Accel-Buffering", "no");
	// Asked to keep an HTTP/1.0 connection alive, evhttp would announce a length of 0.
	evhttp_remove_header(evhttp_request_get_input_headers(exchange->request), "Connection");
	drop_body(exchange);
	http_client_open_stream(exchange->client, exchange->request);
}
