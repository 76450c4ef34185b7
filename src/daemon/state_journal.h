// A copy of the state that is always up to date. It is a file in memory, so the loop can write it
// before each reply. It outlives poled, but never the machine.
#pragma once

#include "base/buffer.h"
#include "base/clock.h"
#include "base/error.h"

struct state_journal {
	char *path;
	int fd;		 // -1 until state_journal_replace succeeds, and after a failure
	size_t appended; // bytes since the text was last replaced
};

// Names the journal that belongs to this state file. It touches neither of them.
void state_journal_init(struct state_journal *journal, const char *state_path);
// The file stays.
void state_journal_finish(struct state_journal *journal);
void state_journal_remove(struct state_journal *journal);

// Reads what an earlier poled left. Returns false if it left nothing. The text is empty if that
// poled could not keep its journal. `written_at` is on the wall clock.
bool state_journal_read(const struct state_journal *journal, struct buffer *text,
			usec_t *written_at);

// On failure these empty the journal, because what it holds is out of date.
bool state_journal_replace(struct state_journal *journal, const struct buffer *text,
			   struct error *error);
bool state_journal_append(struct state_journal *journal, const struct buffer *text,
			  struct error *error);
