// The `http` protocol: evhttp on a listener's socket.
#include "protocols/http/server.h"

#include <errno.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "protocols/http/client.h"
#include "protocols/protocols.h"

// The routes answer a wrong method themselves.
#define ALL_METHODS UINT16_MAX

static void on_request(struct evhttp_request *request, void *context) {
	struct http_server *server = context;
	http_queue_add(&server->queue, http_client_begin(server, request));
}

static struct bufferevent *on_accepted(struct event_base *base MAYBE_UNUSED, void *context) {
	struct http_server *server = context;
	// evhttp names neither socket nor peer yet. This runs once it has, before anything is read.
	event_active(server->admit, 0, 0);
	return http_client_create(server)->socket;
}

static void on_admit(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct http_server *server = context;
	while (!LIST_EMPTY(&server->arrivals)) {
		http_client_admit(LIST_FIRST(&server->arrivals));
	}
}

// The client stays in the backlog, so the socket would be ready again at once. This callback is
// not given the server, so it cannot set a timer: any client that knocks sets one.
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
	struct http_client *client;
	LIST_FOREACH(client, &server->clients, entry) {
		http_client_flush(client);
	}
	evhttp_free(server->evhttp);
	event_free(server->admit);
	timer_finish(&server->resume);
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
