// One HTTP request and its reply, with the session that carries it out.
#pragma once

#include <event2/keyvalq_struct.h>

#include "api/session.h"
#include "protocols/http/client.h"

// The statuses that evhttp has no name for.
enum {
	HTTP_STATUS_UNAUTHORIZED = 401,
	HTTP_STATUS_FORBIDDEN = 403,
	HTTP_STATUS_CONFLICT = 409,
	HTTP_STATUS_UNPROCESSABLE = 422,
	HTTP_STATUS_UPGRADE_REQUIRED = 426,
	HTTP_STATUS_TOO_MANY_REQUESTS = 429,
	HTTP_STATUS_GATEWAY_TIMEOUT = 504,
};

struct exchange;

// Takes the session's reply, or an event. It is valid during the call only.
typedef void exchange_answer(struct exchange *exchange, const struct message *message);

struct exchange {
	struct http_client *client;
	const struct listener_settings *settings;
	struct evhttp_request *request; // NULL once it is answered.
	struct evkeyvalq query;		// Filled by exchange_read_query.
	json_object *body; // Set by exchange_read_body, until the reply is sent or waits.
	struct session session;
	exchange_answer *answer;
};

void exchange_init(struct exchange *exchange, struct http_client *client,
		   struct evhttp_request *request);
// It also takes a zeroed exchange.
void exchange_finish(struct exchange *exchange);

// Returns NULL if the request has no such header.
const char *exchange_header(const struct exchange *exchange, const char *name);
void exchange_set_header(struct exchange *exchange, const char *name, const char *value);
// If these two fail, they have refused the request.
bool exchange_read_query(struct exchange *exchange);
bool exchange_read_body(struct exchange *exchange);
// Reads the body under other limits than the session's, and leaves a refusal to the caller.
bool exchange_parse_body(struct exchange *exchange, size_t max_bytes, size_t max_values,
			 struct error *error);
// Selects all the displays that the client may read. If that fails, it has refused the request.
bool exchange_select(struct exchange *exchange, struct selection *displays);

// Hands `request` to the session, and puts it. `answer` is called now, later, or, if the client
// leaves, never.
void exchange_ask(struct exchange *exchange, json_object *request, exchange_answer *answer);

// Each of these ends the request. `type` is NULL for a reply without a body.
void exchange_send(struct exchange *exchange, int status, const char *type, const void *body,
		   size_t length);
void exchange_send_json(struct exchange *exchange, int status, json_object *json);
// Sends a session's reply as it is, under the status that fits it.
exchange_answer exchange_relay;
// Sends a session's refusal, under the status that fits it, and returns false.
bool exchange_fail(struct exchange *exchange, const struct error *error);
// Sends a refusal in the protocol's form, and returns false.
bool exchange_refuse(struct exchange *exchange, int status, enum error_code code,
		     const char *format, ...) PRINTF_LIKE(4, 5);

// Begins a reply that has no end. http_client_stream adds to it.
void exchange_open_stream(struct exchange *exchange, const char *type);
