// One listener, as the configuration describes it.
#pragma once

#include <sys/types.h>

#include "api/session.h"
#include "drivers/driver.h"
#include "net/address.h"

enum compat { COMPAT_ODOO = 1 << 0, COMPAT_DOLIBARR = 1 << 1 };

struct listener_settings {
	char *name;
	struct address address;
	const struct protocol *protocol;
	const struct driver *legacy_set; // whose bytes a legacy listener takes
	enum access access;		 // ACCESS_NONE for the default
	struct names displays;		 // none: all
	char *token;			 // or NULL
	struct network *allow;		 // none: all
	size_t allow_count;
	enum replies replies;
	mode_t mode;
	gid_t group; // or -1
	struct names origins, hosts;
	unsigned compat; // a set of compat
};

void listener_settings_init(struct listener_settings *settings, const char *name);
void listener_settings_finish(struct listener_settings *settings);
bool listener_settings_equal(const struct listener_settings *a, const struct listener_settings *b);

// The access that its clients get when it listens at `local`, which is NULL for a pty. Refuses one
// that would let a whole network write unchecked, or that is too low for its protocol.
bool listener_settings_access(const struct listener_settings *settings,
			      const struct sockaddr *local, enum access *access,
			      struct error *error);
