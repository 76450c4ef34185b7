// The displays and listeners that are running, and how they are brought in line with a
// configuration.
#pragma once

#include "daemon/config.h"
#include "net/listener.h"

struct service {
	struct hub hub;
	const struct inherited_sockets *inherited;
	struct listener **listeners;
	size_t listener_count;

	// What a configuration no longer has ends in a later turn of the loop: a listener may be in
	// the middle of the very request that reloads, and a display may have a job to finish.
	struct listener **old_listeners;
	size_t old_listener_count;
	struct display **old_displays;
	size_t old_display_count;
	struct observer observer;
	struct timer reaper;
	void (*stopped)(struct service *service); // set while stopping
};

// `inherited` must outlive the service.
void service_init(struct service *service, struct loop *loop,
		  const struct inherited_sockets *inherited);
void service_finish(struct service *service);

// What did not change keeps its glass, clients and jobs. If a listener cannot be opened, nothing
// changes. It may empty the listeners' settings in `config`.
bool service_apply(struct service *service, struct config *config, struct error *error);
// Takes no more clients, stops every display, then calls `stopped`.
void service_stop(struct service *service, void (*stopped)(struct service *service));
