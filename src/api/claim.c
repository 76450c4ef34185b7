#include "api/claim.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"

// The display points to its claim, and not the other way, because a reload may destroy a display.
struct claim {
	LIST_ENTRY(claim) entry;
	const struct claims *holder;
	const char *peer;
	bool goes_idle;
};

static struct claim *claim_of(const struct display *display) {
	return (struct claim *)display_claimant(display);
}

bool claim_check(const struct claims *own, const struct display *display, struct error *error) {
	const struct claim *claim = claim_of(display);
	if (!claim || claim->holder == own) {
		return true;
	}
	bool is_local = strcmp(claim->peer, "local") == 0;
	return error_refuse(error, ERROR_CLAIMED, "%s is claimed by a client %s%s",
			    display_name(display), is_local ? "on this machine" : "at ",
			    is_local ? "" : claim->peer);
}

void claim_take(struct claims *own, const char *peer, struct display *display, bool goes_idle) {
	struct claim *claim = claim_of(display);
	if (!claim) {
		claim = alloc_zeroed(sizeof(*claim));
		*claim = (struct claim){.holder = own, .peer = peer};
		LIST_INSERT_HEAD(own, claim, entry);
		display_set_claimant(display, claim);
	}
	claim->goes_idle = goes_idle;
}

// Ends a claim that its holder did not give up.
static void end_unreleased(struct display *display) {
	if (claim_of(display)->goes_idle && display_is_running(display)) {
		scene_go_idle(display_scene(display), clock_steady());
		display_touch(display, ALL_ROWS & ~scene_covered_rows(display_scene(display)));
	}
	display_set_claimant(display, NULL);
}

void claim_release(const struct claims *own, const char *peer, struct display *display) {
	struct claim *claim = claim_of(display);
	if (!claim) {
		return;
	}
	if (claim->holder == own) {
		display_set_claimant(display, NULL);
	} else {
		log_warning(display_name(display), "%s ended the claim of %s by force", peer,
			    claim->peer);
		end_unreleased(display);
	}
	LIST_REMOVE(claim, entry);
	free(claim);
}

void claims_finish(struct claims *own, const struct hub *hub) {
	for (size_t i = 0; !LIST_EMPTY(own) && i < hub->display_count; i++) {
		const struct claim *claim = claim_of(hub->displays[i]);
		if (claim && claim->holder == own) {
			end_unreleased(hub->displays[i]);
		}
	}
	for (struct claim *claim = LIST_FIRST(own), *next; claim; claim = next) {
		next = LIST_NEXT(claim, entry);
		free(claim);
	}
	LIST_INIT(own);
}
