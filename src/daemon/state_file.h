// Keeps the displays' state across a crash or a restart, and never brings back an old total.
//
// There are two copies. The journal, in memory, gets each change before it is answered or drawn.
// The state file follows within a second or so, as its disk allows. It may thus be out of date,
// and so its sale comes back only if it was written at a clean stop.
#pragma once

#include "daemon/state_recovery.h"

struct state_file {
	struct hub *hub;
	struct observer observer;
	char *path;		 // NULL while there is none
	struct state_disk *disk; // this and the journal exist while there is a path
	struct state_journal journal;
	struct timer journal_timer; // tries again after a failure
	enum {
		STATE_FILE_STARTING, // nothing may be written yet
		STATE_FILE_RUNNING,
		STATE_FILE_STOPPED, // the last state has been saved
	} phase;
	struct state_recovery recovery;

	struct timer save_timer;
	usec_t saved_at;
	struct buffer unwritten; // the newest state, while it waits for the disk
	struct timer slow_timer; // runs out when a read or write takes too long
	struct hub_trouble disk_trouble, journal_trouble;
};

void state_file_init(struct state_file *file, struct hub *hub);
// After state_file_stop, it gives the disk a moment for the last write.
void state_file_finish(struct state_file *file);

// Keeps the state at `path` from now on, or nowhere with NULL. Removes the copies kept so far.
void state_file_move(struct state_file *file, const char *path);
// Brings back what the last poled left, and begins to save. Call it once, before the loop runs.
void state_file_start(struct state_file *file);
// Saves the state for a start that follows soon. Call it before the goodbye screens are drawn.
void state_file_stop(struct state_file *file);
