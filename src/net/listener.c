#include "net/listener.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "net/connection.h"
#include "net/liveness.h"
#include "net/room.h"
#include "port/tcp.h"

#define ACCEPTS_PER_TURN 32

bool listener_allows(const struct listener *listener, const struct sockaddr *peer) {
	const struct listener_settings *settings = &listener->settings;
	bool allowed = settings->allow_count == 0 || peer->sa_family == AF_UNIX;
	for (size_t i = 0; i < settings->allow_count && !allowed; i++) {
		allowed = network_holds(&settings->allow[i], peer);
	}
	if (!allowed) {
		char name[INET6_ADDRSTRLEN];
		socket_address_name(peer, name);
		log_warning(NULL, "listener %s: refused %s, which is not in allow", settings->name,
			    name);
	}
	return allowed;
}

// To a sender of raw bytes a clean close means that they were taken, so it gets a reset.
static void refuse(const struct listener *listener, int fd) {
	if (!listener->settings.protocol->busy_reply) {
		tcp_reset_on_close(fd, true);
	}
	close(fd);
}

static void admit(struct listener *listener, int fd, const struct sockaddr *peer) {
	const struct protocol *protocol = listener->settings.protocol;
	if (!listener_allows(listener, peer)) {
		refuse(listener, fd);
	} else if (!room_admits(listener)) {
		if (protocol->busy_reply) {
			send(fd, protocol->busy_reply, strlen(protocol->busy_reply), MSG_NOSIGNAL);
		}
		refuse(listener, fd);
	} else {
		if (peer->sa_family != AF_UNIX) {
			setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
			liveness_enable_probes(fd);
		}
		protocol->serve(listener, fd);
	}
}

static void keep_spare(struct listener *listener) {
	if (listener->spare_fd < 0 && listener->policy.access == ACCESS_ADMIN) {
		listener->spare_fd = eventfd(0, EFD_CLOEXEC);
	}
}

static void close_spare(struct listener *listener) {
	if (listener->spare_fd >= 0) {
		close(listener->spare_fd);
	}
	listener->spare_fd = -1;
}

// Returns false, with `errno`, if it could accept nobody.
static bool accept_one(struct listener *listener) {
	struct sockaddr_storage peer = {0};
	int fd = accept4(listener->socket.fd, (struct sockaddr *)&peer, &(socklen_t){sizeof(peer)},
			 SOCK_NONBLOCK | SOCK_CLOEXEC);
	if (fd >= 0) {
		admit(listener, fd, (struct sockaddr *)&peer);
	}
	return fd >= 0;
}

static void on_acceptable(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct listener *listener = context;
	close_spare(listener);
	int accepted = 0;
	while (accepted < ACCEPTS_PER_TURN && accept_one(listener)) {
		accepted++;
	}
	if (accepted == 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
		// The client stays in the backlog, so without a pause the loop spins.
		log_warning(NULL, "listener %s: cannot accept a client: %s",
			    listener->settings.name, strerror(errno));
		event_del(listener->ready);
		timer_set(&listener->resume, clock_steady() + OUT_OF_DESCRIPTORS_PAUSE);
	}
	keep_spare(listener);
}

static void on_resume(void *context) {
	struct listener *listener = context;
	event_add(listener->ready, NULL);
}

static void on_pty_closed(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct listener *listener = context;
	pty_tidy(listener->socket.pty);
}

static void watch_readable(struct listener *listener, int fd, event_callback_fn callback) {
	if (fd >= 0) {
		listener->ready = alloc_check(event_new(listener->hub->loop->base, fd,
							EV_READ | EV_PERSIST, callback, listener));
		event_add(listener->ready, NULL);
	}
}

struct listener *listener_create(struct listener_settings *settings, struct hub *hub,
				 struct inherited_sockets *inherited) {
	struct listener *listener = alloc_zeroed(sizeof(*listener));
	*listener = (struct listener){
		.settings = *settings,
		.hub = hub,
		.policy = {.displays = settings->displays, .token = settings->token},
		.inherited = inherited,
		.socket.fd = -1,
		.spare_fd = -1,
	};
	LIST_INSERT_HEAD(&hub->listeners, listener, entry);
	*settings = (struct listener_settings){0};
	timer_init(&listener->resume, hub->loop, on_resume, listener);
	return listener;
}

void listener_destroy(struct listener *listener) {
	listener_close(listener);
	while (!LIST_EMPTY(&listener->connections)) {
		connection_destroy(LIST_FIRST(&listener->connections));
	}
	if (listener->state) {
		listener->settings.protocol->stop(listener);
	}
	LIST_REMOVE(listener, entry);
	timer_finish(&listener->resume);
	listener_settings_finish(&listener->settings);
	free(listener);
}

bool listener_open(struct listener *listener, struct error *error) {
	const struct listener_settings *settings = &listener->settings;
	const struct protocol *protocol = settings->protocol;
	struct listening_socket *socket = &listener->socket;
	bool is_pty = settings->address.kind == ADDRESS_PTY;
	if (!listening_socket_open(socket, settings, listener->inherited, error)) {
		return false;
	}
	// Only now is it known where a socket from systemd listens.
	if (!listener_settings_access(settings, is_pty ? NULL : (struct sockaddr *)&socket->local,
				      &listener->policy.access, error)) {
		listening_socket_close(socket);
		return error_prefix(error, "%s", settings->address.text);
	}
	if (protocol->start && !listener->state) {
		protocol->start(listener);
	}
	if (protocol->opened) {
		protocol->opened(listener);
	} else if (is_pty) {
		protocol->serve(listener, fcntl(socket->fd, F_DUPFD_CLOEXEC, 0));
		watch_readable(listener, socket->pty->watcher, on_pty_closed);
	} else {
		watch_readable(listener, socket->fd, on_acceptable);
		keep_spare(listener);
	}
	return true;
}

// A client that has connected may have sent a receipt or a total and gone, and closing the socket
// would drop that. A socket from systemd stays open, with its backlog.
static void accept_backlog(struct listener *listener) {
	enum address_kind kind = listener->settings.address.kind;
	bool finishes_its_work = listener->settings.protocol->is_busy;
	if (finishes_its_work && (kind == ADDRESS_TCP || kind == ADDRESS_UNIX)) {
		for (int count = 0; count < SOMAXCONN && accept_one(listener); count++) {
		}
	}
}

void listener_close(struct listener *listener) {
	if (listener->socket.fd < 0) {
		return;
	}
	accept_backlog(listener);
	if (listener->settings.protocol->closing) {
		listener->settings.protocol->closing(listener);
	}
	// What the till writes from now on waits in the pty for the next listener.
	while (listener->socket.pty && !LIST_EMPTY(&listener->connections)) {
		connection_destroy(LIST_FIRST(&listener->connections));
	}
	if (listener->ready) {
		event_free(listener->ready);
		listener->ready = NULL;
	}
	timer_set(&listener->resume, NEVER);
	close_spare(listener);
	listening_socket_close(&listener->socket);
}
