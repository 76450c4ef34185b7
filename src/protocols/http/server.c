// The `http` protocol: evhttp on a listener's socket.
#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "protocols/http/bridge.h"
#include "protocols/http/queue.h"
#include "protocols/protocols.h"

// The routes answer a wrong method themselves.
#define ALL_METHODS UINT16_MAX

// A client, with its latest request. It has only one at a time.
struct visitor {
	struct http_client client;
	struct exchange exchange;
	LIST_ENTRY(visitor) entry;
};

struct http_server {
	struct listener *listener;
	struct evhttp *evhttp;
	LIST_HEAD(, visitor) visitors;
	LIST_HEAD(, visitor) arrivals; // Accepted in this turn of the loop, and not yet admitted.
	struct event *admit;
	struct http_queue queue;
	struct http_shared shared;

	// These are in use while the listener is open.
	struct evhttp_bound_socket *bound;
	struct event *knock;
	struct timer resume;
};

static void on_request(struct evhttp_request *request, void *context) {
	struct http_server *server = context;
	struct visitor *visitor;
	LIST_FOREACH(visitor, &server->visitors, entry) {
		if (visitor->client.connection == evhttp_request_get_connection(request)) {
			break;
		}
	}
	assert(visitor);
	http_client_note_request(&visitor->client);
	exchange_finish(&visitor->exchange);
	exchange_init(&visitor->exchange, &visitor->client, request);
	http_queue_add(&server->queue, &visitor->exchange);
}

static void destroy_visitor(struct visitor *visitor) {
	struct http_server *server = visitor->client.listener->state;
	LIST_REMOVE(visitor, entry);
	http_queue_forget(&server->queue, &visitor->exchange);
	exchange_finish(&visitor->exchange);
	http_client_finish(&visitor->client);
	free(visitor);
}

static void on_closed(struct evhttp_connection *connection MAYBE_UNUSED, void *context) {
	destroy_visitor(context);
}

static struct bufferevent *on_accepted(struct event_base *base MAYBE_UNUSED, void *context) {
	struct http_server *server = context;
	struct visitor *visitor = alloc_zeroed(sizeof(*visitor));
	http_client_init(&visitor->client, server->listener, &server->shared);
	LIST_INSERT_HEAD(&server->arrivals, visitor, entry);
	// The socket has no descriptor yet. on_admit runs once it has, before anything is read.
	event_active(server->admit, 0, 0);
	return visitor->client.socket;
}

static void on_admit(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct http_server *server = context;
	for (struct visitor *visitor = LIST_FIRST(&server->arrivals), *next; visitor;
	     visitor = next) {
		next = LIST_NEXT(visitor, entry);
		if (http_client_admit(&visitor->client)) {
			evhttp_connection_set_closecb(visitor->client.connection, on_closed,
						      visitor);
			LIST_REMOVE(visitor, entry);
			LIST_INSERT_HEAD(&server->visitors, visitor, entry);
		} else {
			destroy_visitor(visitor);
		}
	}
}

// The client stays in the backlog, so accepting must pause or the loop would spin. This callback is
// not given the server and cannot set the timer that ends the pause, so on_knock has set it.
static void on_accept_failed(struct evconnlistener *acceptor, void *evhttp MAYBE_UNUSED) {
	log_warning(NULL, "cannot accept an HTTP client: %s", strerror(errno));
	evconnlistener_disable(acceptor);
}

static void on_knock(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct http_server *server = context;
	timer_set(&server->resume, clock_steady() + OUT_OF_DESCRIPTORS_PAUSE);
}

static void on_resume(void *context) {
	struct http_server *server = context;
	evconnlistener_enable(evhttp_bound_socket_get_listener(server->bound));
	event_add(server->knock, NULL);
}

static void opened(struct listener *listener) {
	struct http_server *server = listener->state;
	struct event_base *base = listener->hub->loop->base;
	int fd = listener->socket.fd;
	struct evconnlistener *acceptor =
		alloc_check(evconnlistener_new(base, NULL, NULL, LEV_OPT_CLOSE_ON_EXEC, 0, fd));
	evconnlistener_set_error_cb(acceptor, on_accept_failed);
	server->bound = alloc_check(evhttp_bind_listener(server->evhttp, acceptor));
	server->knock = alloc_check(event_new(base, fd, EV_READ, on_knock, server));
	event_add(server->knock, NULL);
}

static void closing(struct listener *listener) {
	struct http_server *server = listener->state;
	evhttp_del_accept_socket(server->evhttp, server->bound);
	event_free(server->knock);
	timer_set(&server->resume, NEVER);
	server->bound = NULL;
	server->knock = NULL;
}

static void start(struct listener *listener) {
	struct loop *loop = listener->hub->loop;
	struct http_server *server = listener->state = alloc_zeroed(sizeof(*server));
	server->listener = listener;
	server->admit = alloc_check(event_new(loop->base, -1, 0, on_admit, server));
	timer_init(&server->resume, loop, on_resume, server);
	http_queue_init(&server->queue, loop);
	if (listener->settings.compat & COMPAT_BRIDGE) {
		server->shared.bridge = bridge_create(listener);
	}

	server->evhttp = alloc_check(evhttp_new(loop->base));
	evhttp_set_max_headers_size(server->evhttp, HTTP_HEADERS_MAX);
	evhttp_set_max_body_size(server->evhttp, HTTP_BODY_MAX);
	evhttp_set_allowed_methods(server->evhttp, ALL_METHODS);
	evhttp_set_bevcb(server->evhttp, on_accepted, server);
	evhttp_set_gencb(server->evhttp, on_request, server);
}

static void stop(struct listener *listener) {
	struct http_server *server = listener->state;
	on_admit(-1, 0, server);
	struct visitor *visitor;
	LIST_FOREACH(visitor, &server->visitors, entry) {
		http_client_flush(&visitor->client);
	}
	evhttp_free(server->evhttp);
	event_free(server->admit);
	timer_finish(&server->resume);
	bridge_destroy(server->shared.bridge);
	http_queue_finish(&server->queue);
	free(server);
}

const struct protocol protocol_http = {
	.name = "http",
	.needs = ACCESS_READ,
	.takes_tokens = true,
	.is_web = true,
	.start = start,
	.stop = stop,
	.opened = opened,
	.closing = closing,
};
