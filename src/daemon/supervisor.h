// What systemd is told: readiness, a status line, and that the loop still turns. Without systemd
// all of it does nothing.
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

// After starting, and after a reload, whether that worked or not.
void supervisor_ready(struct supervisor *supervisor);
void supervisor_reloading(void);
void supervisor_stopping(void);
