// One HTTP connection. It adds what evhttp lacks: admission, a limit on a request's total time
// and on the memory that unfinished requests hold, noticing that a waiting client has gone, and
// serving all the requests of one that takes no replies.
#pragma once

#include <event2/http.h>

#include "net/listener.h"

#define HTTP_HEADERS_MAX (16 << 10)
// evhttp refuses a longer body unread, with a page of its own. The limit is well above what any
// session takes, so that a request that is merely too long gets the protocol's reply.
#define HTTP_BODY_MAX (4 << 20)

enum http_phase {
	HTTP_READING,	// A request is due, though the last reply may still be on its way.
	HTTP_QUEUED,	// A whole request has come, and waits for its turn.
	HTTP_WAITING,	// The reply waits for the glass or for a job.
	HTTP_STREAMING, // The reply is a stream of events.
	HTTP_DROPPED,	// The connection ends in the loop's next turn.
};

// What the clients of one listener have in common.
struct http_shared {
	size_t unparsed; // The sum of their `unparsed`.
	LIST_HEAD(, http_client) clients;
	struct bridge *bridge; // NULL without `compat = bridge`.
};

struct http_client {
	struct http_shared *shared;
	struct listener *listener;
	struct bufferevent *socket;
	struct evhttp_connection *connection; // NULL until the client is admitted.
	struct evhttp_request *stream;	      // The request that a stream answers.
	struct peer peer;
	enum http_phase phase;
	struct timer timer;
	size_t unparsed;	// The bytes that have come since the last whole request.
	usec_t arriving_since;	// Since when it has had bytes that are not served, or NEVER.
	usec_t request_began;	// What `arriving_since` was when its latest request had come.
	struct event *writable; // It is pending while a reply waits for room.
	struct hub_trouble trouble;
	LIST_ENTRY(http_client) entry;
	bool had_right_token; // That gives no access, but it assures a place in a full queue.
};

// evhttp then takes the client's `socket`.
void http_client_init(struct http_client *client, struct listener *listener,
		      struct http_shared *shared);
void http_client_finish(struct http_client *client);
// Call it once evhttp has set the socket up. If the client may not stay, its connection is ended.
bool http_client_admit(struct http_client *client);

// Call it when a whole request has come.
void http_client_note_request(struct http_client *client);
// Whether that request must wait for one that another client began to send earlier.
bool http_client_is_behind(const struct http_client *client);
// It is safe at any time. HTTP_READING sends the reply that evhttp has just been given.
void http_client_enter(struct http_client *client, enum http_phase phase);
// Answers `request` with a reply that has no end.
void http_client_open_stream(struct http_client *client, struct evhttp_request *request);
// Adds to that reply, or drops a client that has fallen behind.
void http_client_stream(struct http_client *client, const char *text);
// Takes the socket from evhttp, and drops the client. Returns a descriptor for it, or -1 with
// `errno`. Bytes that came after the request are added to `early`.
int http_client_detach(struct http_client *client, struct buffer *early);
// Makes one last try at sending what is unsent, just before the connection ends.
void http_client_flush(struct http_client *client);
