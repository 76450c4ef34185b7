#include "daemon/state_journal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/hash.h"
#include "daemon/state.h"

// systemd empties /dev/shm of a service's files when the service ends, but it provides a folder.
static char *memory_folder(void) {
	const char *folders = getenv("RUNTIME_DIRECTORY");
	return folders && folders[0] ? alloc_copy(folders, strcspn(folders, ":"))
				     : alloc_string("/dev/shm");
}

void state_journal_init(struct state_journal *journal, const char *state_path) {
	char *folder = memory_folder(), *base = state_path[0] == '/' ? NULL : getcwd(NULL, 0);
	char *owner = alloc_format("%u %s/%s", geteuid(), base ? base : "", state_path);
	*journal = (struct state_journal){
		.path = alloc_format("%s/poled-%016" PRIx64 ".journal", folder, hash_string(owner)),
		.fd = -1,
	};
	free(owner);
	free(base);
	free(folder);
}

static void close_file(struct state_journal *journal) {
	if (journal->fd >= 0) {
		close(journal->fd);
	}
	journal->fd = -1;
}

void state_journal_finish(struct state_journal *journal) {
	close_file(journal);
	free(journal->path);
}

void state_journal_remove(struct state_journal *journal) {
	close_file(journal);
	unlink(journal->path);
}

// Where no journal can be made, the lack of one does not show that nothing happened.
static bool could_be_made(void) {
	char *folder = memory_folder();
	bool writable = access(folder, W_OK) == 0;
	free(folder);
	return writable;
}

bool state_journal_read(const struct state_journal *journal, struct buffer *text,
			usec_t *written_at) {
	struct stat info;
	struct error ignored;
	*written_at = 0;
	if (lstat(journal->path, &info) < 0) {
		return !could_be_made();
	}
	// Any user can make a file in /dev/shm.
	if (S_ISREG(info.st_mode) && info.st_uid == geteuid()) {
		*written_at = file_changed_at(&info);
		if (!file_read(journal->path, STATE_BYTES_MAX, text, &ignored)) {
			text->length = 0;
		}
	}
	return true;
}

// An empty file needs no room, so this works where writing did not.
static bool give_up(struct state_journal *journal, struct error *error) {
	error_format(error, ERROR_OFFLINE, "cannot write %s: %s", journal->path, strerror(errno));
	if (journal->fd < 0 || ftruncate(journal->fd, 0) < 0) {
		state_journal_remove(journal);
		journal->fd = open(journal->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	}
	close_file(journal);
	return false;
}

bool state_journal_replace(struct state_journal *journal, const struct buffer *text,
			   struct error *error) {
	int fd = file_replace(journal->path, text);
	if (fd < 0) {
		return give_up(journal, error);
	}
	close_file(journal);
	journal->fd = fd;
	journal->appended = 0;
	return true;
}

bool state_journal_append(struct state_journal *journal, const struct buffer *text,
			  struct error *error) {
	journal->appended += text->length;
	return file_write(journal->fd, text) || give_up(journal, error);
}
