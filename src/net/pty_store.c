#include "net/pty_store.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/hash.h"
#include "net/address.h"

// Both sides of a pty have this name in systemd's store, followed by the hash of the link. The link
// itself may be too long for a name, or hold a colon.
#define NAME_PREFIX "poled-pty-"

struct stored_pty {
	LIST_ENTRY(stored_pty) entry;
	char *name;
	struct pty pty;
	char *link; // NULL until a listener asks for a pty that systemd passed in
	char *lock_path;
	int lock;
	bool is_in_use;
};

static struct stored_pty *find_or_add(struct pty_store *store, const char *name) {
	struct stored_pty *stored;
	LIST_FOREACH(stored, &store->ptys, entry) {
		if (strcmp(stored->name, name) == 0) {
			return stored;
		}
	}
	stored = alloc_zeroed(sizeof(*stored));
	*stored = (struct stored_pty){.name = alloc_string(name), .lock = -1};
	pty_init(&stored->pty);
	LIST_INSERT_HEAD(&store->ptys, stored, entry);
	return stored;
}

static void destroy(struct stored_pty *stored) {
	LIST_REMOVE(stored, entry);
	pty_finish(&stored->pty);
	if (stored->lock >= 0) {
		unlink(stored->lock_path);
		close(stored->lock);
	}
	free(stored->lock_path);
	free(stored->link);
	free(stored->name);
	free(stored);
}

void pty_store_init(struct pty_store *store, char *const *names, int count) {
	LIST_INIT(&store->ptys);
	for (int i = 0; i < count; i++) {
		if (strncmp(names[i], NAME_PREFIX, strlen(NAME_PREFIX)) == 0) {
			pty_adopt_side(&find_or_add(store, names[i])->pty, SD_LISTEN_FDS_START + i);
		}
	}
}

void pty_store_finish(struct pty_store *store) {
	for (struct stored_pty *stored = LIST_FIRST(&store->ptys), *next; stored; stored = next) {
		next = LIST_NEXT(stored, entry);
		destroy(stored);
	}
}

static void remove_from_systemd(const struct stored_pty *stored) {
	sd_notifyf(false, "FDSTOREREMOVE=1\nFDNAME=%s", stored->name);
}

// The slave side is stored too, because it cannot be opened again while a till has set TIOCEXCL.
static void add_to_systemd(const struct stored_pty *stored) {
	char *message = alloc_format("FDSTORE=1\nFDNAME=%s", stored->name);
	const int fds[] = {stored->pty.master, stored->pty.slave};
	sd_pid_notify_with_fds(0, false, message, fds, COUNT_OF(fds));
	free(message);
}

// A link cannot be asked whether its owner lives, and a lock on the pty itself would shut out tills
// that lock their port. So a file beside the link is locked.
static bool lock_link(struct stored_pty *stored, const char *link, struct error *error) {
	char *path = alloc_format("%s.lock", link);
	int lock = open(path, O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) == 0) {
		stored->link = alloc_string(link);
		stored->lock_path = path;
		stored->lock = lock;
		return true;
	}
	int cause = errno == EWOULDBLOCK ? EADDRINUSE : errno;
	if (lock >= 0) {
		close(lock);
	}
	free(path);
	return address_refuse(cause, error);
}

static bool open_anew(struct stored_pty *stored, struct error *error) {
	if (stored->pty.master >= 0 || stored->pty.slave >= 0) {
		remove_from_systemd(stored); // it had room for one side only
	}
	pty_finish(&stored->pty);
	if (!pty_open(&stored->pty, error)) {
		return false;
	}
	add_to_systemd(stored);
	return true;
}

struct pty *pty_store_acquire(struct pty_store *store, const char *link, struct error *error) {
	char *name = alloc_format(NAME_PREFIX "%016" PRIx64, hash_string(link));
	struct stored_pty *stored = find_or_add(store, name);
	free(name);
	struct pty *pty = &stored->pty;
	if (stored->is_in_use) {
		address_refuse(EADDRINUSE, error);
		return NULL;
	}
	stored->is_in_use = (stored->link || lock_link(stored, link, error)) &&
			    ((pty->master >= 0 && pty->slave >= 0) || open_anew(stored, error)) &&
			    pty_make_link(pty, stored->link, error);
	return stored->is_in_use ? pty : NULL;
}

void pty_store_release(struct pty *pty) {
	CONTAINER_OF(pty, struct stored_pty, pty)->is_in_use = false;
}

void pty_store_sweep(struct pty_store *store) {
	for (struct stored_pty *stored = LIST_FIRST(&store->ptys), *next; stored; stored = next) {
		next = LIST_NEXT(stored, entry);
		if (!stored->is_in_use) {
			remove_from_systemd(stored);
			destroy(stored);
		}
	}
}
