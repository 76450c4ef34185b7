// What an `http` listener keeps while it lives.
#pragma once

#include "net/listener.h"
#include "protocols/http/queue.h"

#define HTTP_HEADERS_MAX (16 << 10)
// evhttp refuses a longer body unread, with a page of its own. It is well above what any session
// takes, so that a request that is merely too long gets the protocol's reply.
#define HTTP_BODY_MAX (4 << 20)

struct http_server {
	struct listener *listener;
	struct evhttp *evhttp;
	LIST_HEAD(, http_client) clients;
	LIST_HEAD(, http_client) arrivals; // accepted in this turn of the loop, not yet admitted
	struct event *admit;
	struct http_queue queue;
	size_t held; // bytes of unfinished requests, over all clients

	// While the listener is open.
	struct evhttp_bound_socket *bound;
	struct event *knock;
	struct timer resume;
};
