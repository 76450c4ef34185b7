#include "daemon/service.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/alloc.h"
#include "net/overlap.h"
#include "net/room.h"

// Clients may not use up these descriptors. They are needed to reopen a port, to save the state and
// to feed the watchdog.
#define RESERVE_BASE 20
#define RESERVE_PER_DISPLAY 2
#define RESERVE_PER_LISTENER 4
#define BUSY_LISTENER_CHECK (100 * MILLISECOND)

static void on_event(struct observer *observer, const struct display_event *event) {
	struct service *service = CONTAINER_OF(observer, struct service, observer);
	if (event->kind == DISPLAY_STOPPED) {
		timer_set(&service->cleanup, 0);
	}
}

static void destroy_listeners(struct listener **listeners, size_t *count) {
	while (*count > 0) {
		listener_destroy(listeners[--*count]);
	}
}

// A listener that a reload has replaced takes no new clients, but finishes what it has been sent.
static void destroy_idle_listeners(struct service *service) {
	for (size_t i = service->retired_listener_count; i-- > 0;) {
		struct listener *listener = service->retired_listeners[i];
		const struct protocol *protocol = listener->settings.protocol;
		if (protocol->is_busy && protocol->is_busy(listener)) {
			timer_set(&service->cleanup, clock_steady() + BUSY_LISTENER_CHECK);
		} else {
			listener_destroy(listener);
			service->retired_listeners[i] =
				service->retired_listeners[--service->retired_listener_count];
		}
	}
}

static void destroy_retired(void *context) {
	struct service *service = context;
	destroy_idle_listeners(service);
	for (size_t i = service->retired_display_count; i-- > 0;) {
		if (display_has_stopped(service->retired_displays[i])) {
			display_destroy(service->retired_displays[i]);
			service->retired_displays[i] =
				service->retired_displays[--service->retired_display_count];
		}
	}
	// At a stop, the ptys are left for the next start.
	if (!service->stopped) {
		pty_store_sweep(&service->inherited->ptys);
	}
	bool all_stopped = service->stopped && service->retired_display_count == 0;
	for (size_t i = 0; all_stopped && i < service->hub.display_count; i++) {
		all_stopped = display_has_stopped(service->hub.displays[i]);
	}
	if (all_stopped) {
		service->stopped(service);
	}
}

void service_init(struct service *service, struct loop *loop, struct inherited_sockets *inherited) {
	*service = (struct service){.inherited = inherited, .observer.notify = on_event};
	hub_init(&service->hub, loop);
	timer_init(&service->cleanup, loop, destroy_retired, service);
	LIST_INSERT_HEAD(&service->hub.observers, &service->observer, entry);
}

void service_finish(struct service *service) {
	// Whoever waits is told before the connections go.
	for (size_t i = 0; i < service->hub.display_count; i++) {
		display_abandon(service->hub.displays[i]);
	}
	for (size_t i = 0; i < service->retired_display_count; i++) {
		display_destroy(service->retired_displays[i]);
	}
	destroy_listeners(service->retired_listeners, &service->retired_listener_count);
	destroy_listeners(service->listeners, &service->listener_count);
	hub_finish(&service->hub);
	timer_finish(&service->cleanup);
	free(service->listeners);
	free(service->retired_listeners);
	free(service->retired_displays);
}

static bool is_among(struct listener *const *listeners, size_t count,
		     const struct listener *listener) {
	for (size_t i = 0; i < count; i++) {
		if (listeners[i] == listener) {
			return true;
		}
	}
	return false;
}

static struct listener *keep_or_create(struct service *service,
				       struct listener_settings *settings) {
	for (size_t i = 0; i < service->listener_count; i++) {
		if (listener_settings_equal(&service->listeners[i]->settings, settings)) {
			return service->listeners[i];
		}
	}
	return listener_create(settings, &service->hub, service->inherited);
}

static void roll_back(struct service *service, struct listener **wanted, size_t count) {
	for (size_t i = 0; i < count; i++) {
		if (!is_among(service->listeners, service->listener_count, wanted[i])) {
			listener_destroy(wanted[i]);
		}
	}
	for (size_t i = 0; i < service->listener_count; i++) {
		struct listener *listener = service->listeners[i];
		struct error error;
		if (listener->socket.fd < 0 && !listener_open(listener, &error)) {
			log_error(NULL, "listener %s: %s", listener->settings.name, error.message);
		}
	}
	free(wanted);
}

// First closes any listener that is being removed and has the same address.
static bool open_listener(struct service *service, struct listener *listener,
			  struct listener *const *wanted, size_t count, struct error *error) {
	for (size_t i = 0; i < service->listener_count; i++) {
		struct listener *old = service->listeners[i];
		if (addresses_overlap(&old->settings.address, &listener->settings.address) &&
		    !is_among(wanted, count, old)) {
			listener_close(old);
		}
	}
	return listener_open(listener, error) ||
	       error_prefix(error, "listener %s", listener->settings.name);
}

// Opens either the ptys or the sockets among `wanted`.
static bool open_listeners(struct service *service, struct listener **wanted, size_t count,
			   bool ptys, struct error *error) {
	for (size_t i = 0; i < count; i++) {
		bool is_pty = wanted[i]->settings.address.kind == ADDRESS_PTY;
		if (is_pty == ptys && wanted[i]->socket.fd < 0 &&
		    !open_listener(service, wanted[i], wanted, count, error)) {
			return false;
		}
	}
	return true;
}

static bool apply_listeners(struct service *service, struct config *config, struct error *error) {
	size_t count = config->listener_count;
	struct listener **wanted = alloc_resize(NULL, count, sizeof(struct listener *));
	for (size_t i = 0; i < count; i++) {
		wanted[i] = keep_or_create(service, &config->listeners[i]);
	}
	// Ptys come last. If the reload fails, a socket that it closed can be opened again, but a
	// pty's new listener may have taken over half of a receipt.
	if (!open_listeners(service, wanted, count, false, error) ||
	    !open_listeners(service, wanted, count, true, error)) {
		roll_back(service, wanted, count);
		return false;
	}
	service->retired_listeners =
		alloc_resize(service->retired_listeners,
			     service->retired_listener_count + service->listener_count,
			     sizeof(struct listener *));
	for (size_t i = 0; i < service->listener_count; i++) {
		if (!is_among(wanted, count, service->listeners[i])) {
			listener_close(service->listeners[i]);
			service->retired_listeners[service->retired_listener_count++] =
				service->listeners[i];
		}
	}
	free(service->listeners);
	service->listeners = wanted;
	service->listener_count = count;
	return true;
}

static void apply_displays(struct service *service, const struct config *config) {
	struct hub *hub = &service->hub;
	size_t before = hub->display_count;
	struct display **previous = alloc_copy(hub->displays, before * sizeof(struct display *));
	struct display **wanted =
		alloc_resize(NULL, config->display_count, sizeof(struct display *));
	for (size_t i = 0; i < config->display_count; i++) {
		const struct display_settings *settings = &config->displays[i];
		wanted[i] = hub_find(hub, settings->name);
		if (wanted[i]) {
			display_configure(wanted[i], settings);
		} else {
			wanted[i] = display_create(settings, hub->loop, &hub->observers);
		}
	}
	hub_set_displays(hub, wanted, config->display_count);

	service->retired_displays =
		alloc_resize(service->retired_displays, service->retired_display_count + before,
			     sizeof(struct display *));
	for (size_t i = 0; i < before; i++) {
		if (!hub_find(hub, display_name(previous[i]))) {
			service->retired_displays[service->retired_display_count++] = previous[i];
			display_stop(previous[i]);
		}
	}
	free(previous);
}

static size_t room_for_clients(const struct config *config) {
	struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
	getrlimit(RLIMIT_NOFILE, &limit);
	size_t reserve = RESERVE_BASE + ADMIN_ROOM + RESERVE_PER_DISPLAY * config->display_count +
			 RESERVE_PER_LISTENER * config->listener_count;
	if (limit.rlim_cur >= reserve + config->max_clients) {
		return config->max_clients;
	}
	size_t open_files = (size_t)limit.rlim_cur;
	size_t room = MAX(open_files - MIN(open_files, reserve), open_files / 8);
	log_warning(NULL, "max_clients is lowered to %zu by the limit of %zu open files", room,
		    open_files);
	return MIN(room, config->max_clients);
}

// The listeners come first: a second poled must give up before it touches a port.
bool service_apply(struct service *service, struct config *config, struct error *error) {
	timer_set(&service->cleanup, 0);
	if (!apply_listeners(service, config, error)) {
		return false;
	}
	log_set_level(config->log_level);
	service->hub.max_clients = room_for_clients(config);
	apply_displays(service, config);
	return true;
}

void service_stop(struct service *service, void (*stopped)(struct service *service)) {
	service->stopped = stopped;
	for (size_t i = 0; i < service->listener_count; i++) {
		listener_close(service->listeners[i]);
	}
	for (size_t i = 0; i < service->hub.display_count; i++) {
		display_stop(service->hub.displays[i]);
	}
	timer_set(&service->cleanup, 0);
}
