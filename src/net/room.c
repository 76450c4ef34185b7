#include "net/room.h"

#include "base/log.h"

// One place in this many is set aside, and the listeners get equal parts of those.
#define SET_ASIDE_ONE_IN 8

static bool is_for_admins(const struct listener *listener) {
	return listener->policy.access == ACCESS_ADMIN;
}

static bool shares_set_aside(const struct listener *listener) {
	return listener->socket.fd >= 0 && listener->settings.address.kind != ADDRESS_PTY &&
	       !is_for_admins(listener);
}

static size_t set_aside_for_each(const struct hub *hub) {
	size_t parts = 0;
	const struct listener *listener;
	LIST_FOREACH(listener, &hub->listeners, entry) {
		parts += shares_set_aside(listener) ? SET_ASIDE_ONE_IN : 0;
	}
	return parts > 0 ? (hub->max_clients + parts - 1) / parts : 0;
}

// How many more clients the listener is sure to have room for.
static size_t assured_room(const struct listener *listener, size_t set_aside) {
	size_t places =
		is_for_admins(listener) ? MIN(ADMIN_ROOM, listener->hub->max_clients) : set_aside;
	places = MIN(places, listener->settings.max_clients);
	return places - MIN(places, listener->clients);
}

bool room_admits(const struct listener *listener) {
	const struct hub *hub = listener->hub;
	const struct listener_settings *settings = &listener->settings;
	if (listener->clients >= settings->max_clients) {
		log_warning(NULL, "listener %s: refused a client: its max_clients (%u) is reached",
			    settings->name, settings->max_clients);
		return false;
	}
	size_t set_aside = set_aside_for_each(hub), kept = 0;
	const struct listener *other;
	LIST_FOREACH(other, &hub->listeners, entry) {
		kept += shares_set_aside(other) ? assured_room(other, set_aside) : 0;
	}
	if (assured_room(listener, set_aside) > 0 || hub->clients + kept < hub->max_clients) {
		return true;
	}
	log_warning(NULL,
		    "listener %s: refused a client: max_clients (%zu) is reached, counting %zu "
		    "places that are kept for other listeners",
		    settings->name, hub->max_clients, kept);
	return false;
}

void room_enter(struct listener *listener) {
	listener->clients++;
	listener->hub->clients++;
}

void room_leave(struct listener *listener) {
	listener->clients--;
	listener->hub->clients--;
}
