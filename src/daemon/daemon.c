#include "daemon/daemon.h"

#include <event2/event.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/alloc.h"
#include "daemon/service.h"
#include "daemon/state_file.h"
#include "daemon/supervisor.h"

// A block of this size or more goes back to the system as soon as it is freed.
#define LARGE_BLOCK (128 << 10)

static const int handled_signals[] = {SIGTERM, SIGINT, SIGHUP};

struct daemon {
	const char *path;
	struct loop loop;
	struct inherited_sockets inherited;
	struct service service;
	struct supervisor supervisor;
	struct state_file state;
	struct event *signals[COUNT_OF(handled_signals)];
};

static bool apply(struct daemon *daemon, struct config *config, struct error *error) {
	if (!config_prepare_folders(config, error) ||
	    !service_apply(&daemon->service, config, error)) {
		return false;
	}
	state_file_move(&daemon->state, config->state_file);
	return true;
}

static bool reload(struct hub *hub, struct error *error) {
	struct daemon *daemon = CONTAINER_OF(hub, struct daemon, service.hub);
	if (daemon->service.stopped) {
		return error_refuse(error, ERROR_CANCELLED, "poled is stopping");
	}
	struct config config;
	supervisor_reloading();
	bool done = config_load(&config, daemon->path, error) && apply(daemon, &config, error);
	config_finish(&config);
	if (done) {
		log_info(NULL, "reloaded %s", daemon->path);
	} else {
		log_error(NULL, "not reloaded: %s", error->message);
	}
	supervisor_ready(&daemon->supervisor);
	return done;
}

static void on_stopped(struct service *service) {
	event_base_loopbreak(service->hub.loop->base);
}

static void on_signal(evutil_socket_t number, short what MAYBE_UNUSED, void *context) {
	struct daemon *daemon = context;
	struct error logged;
	if (number == SIGHUP && daemon->path) {
		reload(&daemon->service.hub, &logged);
	} else if (number == SIGHUP) {
		log_warning(NULL, "there is no configuration file to reload");
	} else if (!daemon->service.stopped) {
		log_info(NULL, "stopping");
		supervisor_stopping();
		service_stop(&daemon->service, on_stopped);
		state_file_stop(&daemon->state); // the goodbye screens follow in a later turn
	} else if (number == SIGINT) {
		on_stopped(&daemon->service); // a second Ctrl-C does not wait for a receipt
	}
}

// The usual soft limit of 1,024 is less than max_clients and the ports need.
static void raise_descriptor_limit(void) {
	struct rlimit limit;
	if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

static void daemon_init(struct daemon *daemon, const char *path) {
	*daemon = (struct daemon){.path = path};
	signal(SIGPIPE, SIG_IGN);
	raise_descriptor_limit();
	inherited_sockets_init(&daemon->inherited);
	loop_init(&daemon->loop);
	service_init(&daemon->service, &daemon->loop, &daemon->inherited);
	daemon->service.hub.reload = path ? reload : NULL;
	supervisor_init(&daemon->supervisor, &daemon->service.hub);
	state_file_init(&daemon->state, &daemon->service.hub);
	for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
		daemon->signals[i] = alloc_check(
			evsignal_new(daemon->loop.base, handled_signals[i], on_signal, daemon));
		evsignal_add(daemon->signals[i], NULL);
	}
}

static void daemon_finish(struct daemon *daemon) {
	// A late signal must not interrupt the cleanup.
	sigset_t handled;
	sigemptyset(&handled);
	for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
		sigaddset(&handled, handled_signals[i]);
		sigprocmask(SIG_BLOCK, &handled, NULL);
		event_free(daemon->signals[i]);
	}
	state_file_finish(&daemon->state);
	supervisor_finish(&daemon->supervisor);
	service_finish(&daemon->service);
	loop_finish(&daemon->loop);
	inherited_sockets_finish(&daemon->inherited);
}

int daemon_run(struct config *config, const char *path) {
	struct daemon daemon;
	struct error error;
#ifdef M_MMAP_THRESHOLD
	// By default glibc raises this threshold, and then never returns a large job's memory.
	mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
#endif
	daemon_init(&daemon, path);
	bool started = apply(&daemon, config, &error);
	config_finish(config);
	if (started) {
		state_file_start(&daemon.state);
		for (size_t i = 0; i < daemon.service.listener_count; i++) {
			log_info(NULL, "listening on %s",
				 daemon.service.listeners[i]->settings.address.text);
		}
		supervisor_ready(&daemon.supervisor);
		started = event_base_dispatch(daemon.loop.base) >= 0;
	} else {
		log_error(NULL, "%s", error.message);
	}
	daemon_finish(&daemon);
	return started ? EXIT_SUCCESS : EXIT_FAILURE;
}
