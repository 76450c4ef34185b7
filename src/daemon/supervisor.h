// Tells systemd that poled is ready, how its ports are, and that its loop still turns. Without
// systemd these functions do nothing.
#pragma once

#include "api/hub.h"

struct supervisor {
	struct hub *hub;
	struct observer observer;
	struct timer status, watchdog;
	usec_t watchdog_interval;
};

void supervisor_init(struct supervisor *supervisor, struct hub *hub);
void supervisor_finish(struct supervisor *supervisor);

// Call this after starting, and after every reload, even a failed one.
void supervisor_ready(struct supervisor *supervisor);
void supervisor_reloading(void);
void supervisor_stopping(void);
