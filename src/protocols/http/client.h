// One HTTP connection. It adds what evhttp lacks: admission, a limit on a request's total time
// and on the memory that unfinished requests hold, and noticing that a waiting client has gone.
#pragma once

#include "protocols/http/exchange.h"
#include "protocols/http/server.h"

enum http_phase {
	HTTP_READING,	// a request is due, though the last reply may still be on its way
	HTTP_QUEUED,	// a whole request has come, and waits for its turn
	HTTP_WAITING,	// for the glass or a job
	HTTP_STREAMING, // events
	HTTP_DROPPED,	// it ends in the loop's next turn
};

struct http_client {
	struct http_server *server;
	LIST_ENTRY(http_client) entry;
	struct bufferevent *socket;
	struct evhttp_connection *connection; // it ends the client when it ends
	struct peer peer;
	enum http_phase phase;
	struct timer timer;
	size_t held;		  // bytes received since its last whole request
	struct exchange exchange; // the latest: there is one at a time
};

// Adds it to the server's arrivals. evhttp takes its `socket`.
struct http_client *http_client_create(struct http_server *server);
// Moves an arrival to the server's clients, or ends it.
void http_client_admit(struct http_client *client);

// A whole request has come from one of the server's clients.
struct exchange *http_client_begin(struct http_server *server, struct evhttp_request *request);
// Safe at any time.
void http_client_enter(struct http_client *client, enum http_phase phase);
size_t http_client_unsent(const struct http_client *client);
// One last try at what it is yet to be sent, just before it ends.
void http_client_flush(struct http_client *client);
