// Decides at the start what comes back of the journal and the state file that the last poled left.
#pragma once

#include "daemon/state.h"
#include "daemon/state_disk.h"
#include "daemon/state_journal.h"

struct state_recovery {
	struct hub *hub;
	const char *file_path, *journal_path;
	bool has_journal;
	usec_t journal_written_at;
	struct saved_state journal; // empty if it is damaged or missing
	bool is_done;
};

// Reads the journal. `file_path` and `journal` must outlive the recovery.
void state_recovery_init(struct state_recovery *recovery, struct hub *hub, const char *file_path,
			 const struct state_journal *journal);
// May be called on a zeroed one.
void state_recovery_finish(struct state_recovery *recovery);

// Restores from the journal alone, if there is a sound one: the disk has not answered yet.
void state_recovery_use_journal(struct state_recovery *recovery);
// Restores from the better of the two copies, unless that has been done.
void state_recovery_use_file(struct state_recovery *recovery, struct state_disk_result *file);
