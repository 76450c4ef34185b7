// One listener, as the configuration describes it.
#pragma once

#include <sys/types.h>

#include "api/session.h"
#include "drivers/driver.h"
#include "net/address.h"
#include "net/legacy_unit.h"

enum compat { COMPAT_ODOO = 1 << 0, COMPAT_DOLIBARR = 1 << 1, COMPAT_BRIDGE = 1 << 2 };

enum sale_word { WORD_TOTAL, WORD_DUE, WORD_PAID, WORD_CHANGE, WORD_REMOVED, WORD_COUNT };

// How poled words a sale for a till that sends figures instead of lines.
struct sale_style {
	// An amount that is a bare number gets this many decimals. If it is negative, the amount
	// gets two, or three where it has exactly three.
	int decimals;
	char words[WORD_COUNT][128]; // Each is padded with NULs.
};

struct listener_settings {
	char *name;
	struct address address;
	const struct protocol *protocol;
	const struct driver *legacy_set; // The set whose bytes a legacy listener takes.
	enum access access;		 // ACCESS_NONE asks for the default.
	struct names displays;		 // An empty list means all.
	char *token;			 // NULL if none is asked for.
	struct network *allow;		 // An empty list lets everyone in.
	size_t allow_count;
	unsigned max_clients; // UINT_MAX if only the daemon's limit holds.
	enum replies replies;
	usec_t job_timeout; // How long a job may wait to begin, or 0 for ever.
	mode_t mode;
	gid_t group; // It is -1 if none is set.
	struct names origins, hosts;
	unsigned compat; // Bits of enum compat.
	struct sale_style sale_style;
	struct legacy_unit legacy_unit;
};

void listener_settings_init(struct listener_settings *settings, const char *name);
void listener_settings_finish(struct listener_settings *settings);
bool listener_settings_equal(const struct listener_settings *a, const struct listener_settings *b);
// The set that its tills write. For the bridge, which cannot name one, that is Epson's.
const struct driver *listener_settings_till_set(const struct listener_settings *settings);

// Works out the access that clients get at the address `local`, which is NULL for a pty. Fails if
// that would let a whole network write unchecked, or is too low for the protocol.
bool listener_settings_access(const struct listener_settings *settings,
			      const struct sockaddr *local, enum access *access,
			      struct error *error);
