// Keeps the displays' state in a file, so that it outlives a crash.
#pragma once

#include "api/hub.h"

struct state_file {
	struct hub *hub;
	char *path; // NULL while there is none
	struct observer observer;
	struct timer timer;
	usec_t written_at;
	bool failing;
};

void state_file_init(struct state_file *file, struct hub *hub);
void state_file_finish(struct state_file *file);

// Keeps the state at `path` from now on, or nowhere with NULL. Removes the file kept so far.
void state_file_move(struct state_file *file, const char *path);
// Brings back what the file holds. A damaged one is logged and ignored.
void state_file_restore(struct state_file *file);
