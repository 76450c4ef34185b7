// The displays and listeners that are running, and how they are brought in line with a
// configuration.
#pragma once

#include "daemon/config.h"
#include "net/listener.h"

struct service {
	struct hub hub;
	struct inherited_sockets *inherited;
	struct listener **listeners;
	size_t listener_count;

	// What a reload removes is destroyed in a later turn of the loop. A listener may be in the
	// middle of the request that asked for the reload, and a display may still be printing.
	struct listener **retired_listeners;
	size_t retired_listener_count;
	struct display **retired_displays;
	size_t retired_display_count;
	struct observer observer;
	struct timer cleanup;
	void (*stopped)(struct service *service); // set while stopping
};

// `inherited` must outlive the service.
void service_init(struct service *service, struct loop *loop, struct inherited_sockets *inherited);
void service_finish(struct service *service);

// Displays and listeners that did not change keep their screens, clients and jobs. If a listener
// cannot be opened, nothing changes. The listeners' settings may be moved out of `config`.
bool service_apply(struct service *service, struct config *config, struct error *error);
// Takes no more clients, stops every display, then calls `stopped`.
void service_stop(struct service *service, void (*stopped)(struct service *service));
