// A client's whole visit. The input's first line describes the displays, as for rig_init. Each
// other line is a request, and an empty one lets time pass. Every request must be answered once.
#pragma once

#include "api/session.h"
#include "fuzz/support/fuzz.h"

struct dialogue {
	void (*ask)(struct session *session, struct span line);
	// Checks a reply or an event.
	void (*hear)(void *context, const struct message *message);
	void *context;
};

void dialogue_run(const struct dialogue *dialogue, struct span input);
