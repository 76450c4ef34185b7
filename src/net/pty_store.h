// Keeps the listeners' ptys. A till opens its port once and never again, so a pty must outlive its
// listener at a reload. Under systemd it outlives poled too, in the unit's descriptor store.
#pragma once

#include <sys/queue.h>

#include "port/pty.h"

struct pty_store {
	LIST_HEAD(, stored_pty) ptys;
};

// Takes the ptys from among the `count` descriptors that systemd passed in, which have these names.
void pty_store_init(struct pty_store *store, char *const *names, int count);
// Removes the links. The ptys stay in systemd's store for the next start.
void pty_store_finish(struct pty_store *store);

// Returns the pty that `link` has had so far, or else a new one. Fails if another listener or
// another poled has that link.
struct pty *pty_store_acquire(struct pty_store *store, const char *link, struct error *error);
// The pty stays open until the next sweep.
void pty_store_release(struct pty *pty);
// Closes for good the ptys that no listener has.
void pty_store_sweep(struct pty_store *store);
