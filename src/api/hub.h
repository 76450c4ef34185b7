// The displays that the daemon serves, and what all clients share.
#pragma once

#include "display/display.h"

#define DEFAULT_MAX_CLIENTS 1024

// Something amiss that belongs to no display. `status` shows it until its owner clears it. A zeroed
// one is clear.
struct hub_trouble {
	char *text;
	LIST_ENTRY(hub_trouble) entry;
};

struct hub {
	struct loop *loop;
	struct display **displays; // In the order of the configuration.
	size_t display_count;
	struct display **by_name; // The same displays, sorted by name.
	struct observers observers;
	uint64_t last_job;
	usec_t started;
	size_t clients, max_clients;
	LIST_HEAD(, listener) listeners;
	TAILQ_HEAD(, batch) batches; // Those under way, oldest first. See net/batch.h.
	LIST_HEAD(, hub_trouble) troubles;
	// Reads the configuration again. NULL if there is no file.
	bool (*reload)(struct hub *hub, struct error *error);
};

void hub_init(struct hub *hub, struct loop *loop);
// Destroys the displays.
void hub_finish(struct hub *hub);
// Takes the array. The displays that were there before are the caller's to destroy, or to keep.
void hub_set_displays(struct hub *hub, struct display **displays, size_t count);
// Call before replies leave the process. It has every changed scene recorded, so that a crash
// cannot lose an update that was answered.
void hub_announce_scenes(const struct hub *hub);
// Returns NULL if there is none of that name.
struct display *hub_find(const struct hub *hub, const char *name);

// Sets a trouble, or rewords it.
void hub_set_trouble(struct hub *hub, struct hub_trouble *trouble, const char *format, ...)
	PRINTF_LIKE(3, 4);
void hub_clear_trouble(struct hub_trouble *trouble);
