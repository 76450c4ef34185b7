// One HTTP request and its reply, with the session that carries it out.
#pragma once

#include <event2/http.h>
#include <event2/keyvalq_struct.h>

#include "api/session.h"
#include "net/settings.h"

// Those that evhttp has no name for.
enum {
	HTTP_STATUS_UNAUTHORIZED = 401,
	HTTP_STATUS_FORBIDDEN = 403,
	HTTP_STATUS_CONFLICT = 409,
	HTTP_STATUS_UNPROCESSABLE = 422,
	HTTP_STATUS_TOO_MANY_REQUESTS = 429,
	HTTP_STATUS_GATEWAY_TIMEOUT = 504,
};

struct exchange;

// Takes the session's reply, or an event. It is valid during the call only.
typedef void exchange_answer(struct exchange *exchange, const struct message *message);

struct exchange {
	struct http_client *client;
	const struct listener_settings *settings;
	struct evhttp_request *request; // NULL once it is answered
	struct evkeyvalq query;		// after exchange_read_query
	json_object *body;		// from exchange_read_body until it waits or is answered
	struct session session;
	exchange_answer *answer;
};

void exchange_init(struct exchange *exchange, struct http_client *client,
		   struct evhttp_request *request);
// Also for a zeroed one.
void exchange_finish(struct exchange *exchange);

// NULL if there is none.
const char *exchange_header(const struct exchange *exchange, const char *name);
void exchange_set_header(struct exchange *exchange, const char *name, const char *value);
// If these two fail, they have refused the request.
bool exchange_read_query(struct exchange *exchange);
bool exchange_read_body(struct exchange *exchange);
// Selects all the displays that the client may read. If that fails, it has refused the request.
bool exchange_select(struct exchange *exchange, struct selection *displays);

// Hands `request` to the session, and puts it. `answer` is called now, later, or, if the client
// leaves, never.
void exchange_ask(struct exchange *exchange, json_object *request, exchange_answer *answer);

// Each of these ends the request. `type` is NULL for a reply without a body.
void exchange_send(struct exchange *exchange, int status, const char *type, const void *body,
		   size_t length);
void exchange_send_json(struct exchange *exchange, int status, json_object *json);
// A session's reply as it is, under the status that fits it.
exchange_answer exchange_relay;
// A session's refusal, under the status that fits it. It yields false.
bool exchange_fail(struct exchange *exchange, const struct error *error);
// A refusal in the protocol's form. It yields false.
bool exchange_refuse(struct exchange *exchange, int status, enum error_code code,
		     const char *format, ...) PRINTF_LIKE(4, 5);

// Begins a reply that has no end.
void exchange_open_stream(struct exchange *exchange, const char *type);
// Drops a client that has fallen behind.
void exchange_stream(struct exchange *exchange, const char *text);
