// The screen side of legacy input: a till's bytes go in, and updates for the real displays come
// out. It knows no socket, and leaves the printer's bytes to its owner.
#pragma once

#include "api/session.h"
#include "net/settings.h"

// Any hook may be NULL.
struct legacy_screen_hooks {
	void *context;
	// What the till's own kind of display would send back.
	void (*replied)(void *context, const uint8_t *bytes, size_t length);
	// Bytes for the printer, without the select codes around them.
	void (*printed)(void *context, const uint8_t *bytes, size_t length);
	// The till has deselected the printer.
	void (*print_ended)(void *context);
	// Whether the printer's bytes stop inside an image, where a select code is only dots.
	bool (*in_image)(void *context);
	// Whether the owner is not reading the till just now, so that a silence is not the till's.
	bool (*is_paused)(void *context);
};

struct legacy_screen;

// It updates the displays that `policy` reaches. `settings` and `policy` must outlive it.
struct legacy_screen *legacy_screen_create(const struct listener_settings *settings,
					   struct hub *hub, struct policy *policy,
					   const struct legacy_screen_hooks *hooks);
void legacy_screen_destroy(struct legacy_screen *screen);

// The bytes may be split anywhere. The update follows when they have settled.
void legacy_screen_feed(struct legacy_screen *screen, const uint8_t *bytes, size_t length);
