#include "daemon/service.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/alloc.h"
#include "net/room.h"

// Descriptors that clients may not use up: a port must be able to reopen, the state to be saved,
// and the watchdog to be fed.
#define RESERVE_BASE 20
#define RESERVE_A_DISPLAY 2
#define RESERVE_A_LISTENER 4

static void on_event(struct observer *observer, const struct display_event *event) {
	struct service *service = CONTAINER_OF(observer, struct service, observer);
	if (event->kind == DISPLAY_STOPPED) {
		timer_set(&service->reaper, 0);
	}
}

static void destroy_listeners(struct listener **listeners, size_t *count) {
	while (*count > 0) {
		listener_destroy(listeners[--*count]);
	}
}

static void reap(void *context) {
	struct service *service = context;
	destroy_listeners(service->old_listeners, &service->old_listener_count);
	for (size_t i = service->old_display_count; i-- > 0;) {
		if (display_has_stopped(service->old_displays[i])) {
			display_destroy(service->old_displays[i]);
			service->old_displays[i] =
				service->old_displays[--service->old_display_count];
		}
	}
	bool all_ended = service->stopped && service->old_display_count == 0;
	for (size_t i = 0; all_ended && i < service->hub.display_count; i++) {
		all_ended = display_has_stopped(service->hub.displays[i]);
	}
	if (all_ended) {
		service->stopped(service);
	}
}

void service_init(struct service *service, struct loop *loop,
		  const struct inherited_sockets *inherited) {
	*service = (struct service){.inherited = inherited, .observer.notify = on_event};
	hub_init(&service->hub, loop);
	timer_init(&service->reaper, loop, reap, service);
	LIST_INSERT_HEAD(&service->hub.observers, &service->observer, entry);
}

void service_finish(struct service *service) {
	// Whoever waits is told before the connections go.
	for (size_t i = 0; i < service->hub.display_count; i++) {
		display_abandon(service->hub.displays[i]);
	}
	for (size_t i = 0; i < service->old_display_count; i++) {
		display_destroy(service->old_displays[i]);
	}
	destroy_listeners(service->old_listeners, &service->old_listener_count);
	destroy_listeners(service->listeners, &service->listener_count);
	hub_finish(&service->hub);
	timer_finish(&service->reaper);
	free(service->listeners);
	free(service->old_listeners);
	free(service->old_displays);
}

static bool holds(struct listener *const *listeners, size_t count,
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
		if (!holds(service->listeners, service->listener_count, wanted[i])) {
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

// A new listener may need the address of one that is leaving.
static bool open_in_place(struct service *service, struct listener *listener,
			  struct listener *const *wanted, size_t count, struct error *error) {
	for (size_t i = 0; i < service->listener_count; i++) {
		struct listener *old = service->listeners[i];
		if (address_may_clash(&old->settings.address, &listener->settings.address) &&
		    !holds(wanted, count, old)) {
			listener_close(old);
		}
	}
	return listener_open(listener, error) ||
	       error_prefix(error, "listener %s", listener->settings.name);
}

// Ptys come last: a socket that was closed in vain can be opened again, but a till that holds a pty
// would not follow to a new one.
static bool open_wanted(struct service *service, struct listener **wanted, size_t count,
			struct error *error) {
	for (int ptys = false; ptys <= true; ptys++) {
		for (size_t i = 0; i < count; i++) {
			bool is_pty = wanted[i]->settings.address.kind == ADDRESS_PTY;
			if (is_pty == ptys && wanted[i]->socket.fd < 0 &&
			    !open_in_place(service, wanted[i], wanted, count, error)) {
				return false;
			}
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
	if (!open_wanted(service, wanted, count, error)) {
		roll_back(service, wanted, count);
		return false;
	}
	service->old_listeners = alloc_resize(service->old_listeners,
					      service->old_listener_count + service->listener_count,
					      sizeof(struct listener *));
	for (size_t i = 0; i < service->listener_count; i++) {
		if (!holds(wanted, count, service->listeners[i])) {
			listener_close(service->listeners[i]);
			service->old_listeners[service->old_listener_count++] =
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

	service->old_displays =
		alloc_resize(service->old_displays, service->old_display_count + before,
			     sizeof(struct display *));
	for (size_t i = 0; i < before; i++) {
		if (!hub_find(hub, display_name(previous[i]))) {
			service->old_displays[service->old_display_count++] = previous[i];
			display_stop(previous[i]);
		}
	}
	free(previous);
}

static size_t room_for_clients(const struct config *config) {
	struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
	getrlimit(RLIMIT_NOFILE, &limit);
	size_t reserve = RESERVE_BASE + ADMIN_ROOM + RESERVE_A_DISPLAY * config->display_count +
			 RESERVE_A_LISTENER * config->listener_count;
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
	if (!apply_listeners(service, config, error)) {
		return false;
	}
	log_set_level(config->log_level);
	service->hub.max_clients = room_for_clients(config);
	apply_displays(service, config);
	timer_set(&service->reaper, 0);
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
	timer_set(&service->reaper, 0);
}
