#include "daemon/state_recovery.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"

// A start within this time of a clean stop is a restart, and the sale goes on.
#define RESTART_TIME (60 * SECOND)

void state_recovery_init(struct state_recovery *recovery, struct hub *hub, const char *file_path,
			 const struct state_journal *journal) {
	*recovery = (struct state_recovery){
		.hub = hub, .file_path = file_path, .journal_path = journal->path};
	struct buffer text = {0};
	struct error error;
	recovery->has_journal = state_journal_read(journal, &text, &recovery->journal_written_at);
	if (text.length > 0 &&
	    !saved_state_init(&recovery->journal, buffer_string(&text), text.length, &error)) {
		log_warning(NULL, "ignored the damaged journal %s: %s", journal->path,
			    error.message);
	}
	buffer_finish(&text);
}

void state_recovery_finish(struct state_recovery *recovery) {
	saved_state_finish(&recovery->journal);
}

// Both clocks must agree. The steady one starts again at a boot and stands still in a suspend, and
// a machine without a battery may boot with the wall clock where it stopped.
static bool is_restart(struct moment stopped_at) {
	struct moment now = clock_now();
	return stopped_at.steady <= now.steady && stopped_at.steady >= now.steady - RESTART_TIME &&
	       stopped_at.wall <= now.wall && stopped_at.wall >= now.wall - RESTART_TIME;
}

static void restore(struct state_recovery *recovery, const struct saved_state *saved,
		    enum state_scope scope) {
	const char *path = recovery->file_path;
	recovery->is_done = true;
	if (saved->header.is_stopped && !is_restart(saved->header.stopped_at)) {
		log_info(NULL, "starting afresh: the stop that wrote %s was too long ago", path);
		return;
	}
	saved_state_restore(saved, recovery->hub, scope);
	if (scope == STATE_SETTINGS) {
		log_info(NULL, "restored the settings from %s, but no sale: it may be old", path);
	} else {
		log_info(NULL, "restored the screens from %s", path);
	}
}

void state_recovery_use_journal(struct state_recovery *recovery) {
	if (recovery->journal.displays && !recovery->is_done) {
		restore(recovery, &recovery->journal, STATE_SETTINGS_AND_SALE);
	}
	saved_state_finish(&recovery->journal);
}

// The journal counts unless someone has removed the file since, or put another in its place.
static bool journal_counts(const struct state_recovery *recovery,
			   const struct state_disk_result *file, const struct saved_state *saved) {
	bool is_own = saved->displays && strcmp(saved->header.journal, recovery->journal_path) == 0;
	return recovery->has_journal && file->cause != ENOENT &&
	       (is_own || file->changed_at <= recovery->journal_written_at);
}

// A file that names no journal comes from release 0.1 or from an admin, and is taken as it is.
static bool is_last_word(const struct state_header *header) {
	return header->is_stopped || !header->journal[0];
}

void state_recovery_use_file(struct state_recovery *recovery, struct state_disk_result *file) {
	struct saved_state saved = {0};
	struct error error;
	if (file->cause && file->cause != ENOENT) {
		log_warning(NULL, "ignored the state file: %s", file->error.message);
	} else if (!file->cause && !saved_state_init(&saved, buffer_string(&file->text),
						     file->text.length, &error)) {
		log_warning(NULL, "ignored the damaged state file %s: %s", recovery->file_path,
			    error.message);
	}
	bool is_outdated = journal_counts(recovery, file, &saved);
	if (is_outdated) {
		state_recovery_use_journal(recovery);
	}
	if (saved.displays && !recovery->is_done) {
		bool has_sale = !is_outdated && is_last_word(&saved.header);
		restore(recovery, &saved, has_sale ? STATE_SETTINGS_AND_SALE : STATE_SETTINGS);
	}
	saved_state_finish(&saved);
	saved_state_finish(&recovery->journal);
}
