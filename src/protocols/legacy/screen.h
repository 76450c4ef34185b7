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
};

struct legacy_screen;

// It updates the displays that `policy` reaches. `settings` and `policy` must outlive it. If the
// settings name no set, it reads Epson's.
struct legacy_screen *legacy_screen_create(const struct listener_settings *settings,
					   struct hub *hub, struct policy *policy,
					   const struct legacy_screen_hooks *hooks);
// Sends what the till has drawn and is still settling.
void legacy_screen_destroy(struct legacy_screen *screen);
// Has a new screen go on where `old` is, with its cells, its page and its modes. The two must read
// the same set. Returns false, and changes nothing, if they are of different models.
bool legacy_screen_take_over(struct legacy_screen *screen, struct legacy_screen *old);

// The bytes may be split anywhere. The update follows when they have settled.
void legacy_screen_feed(struct legacy_screen *screen, const uint8_t *bytes, size_t length);
// The same, but the text among these bytes is UTF-8, whatever `encoding` says.
void legacy_screen_feed_utf8(struct legacy_screen *screen, const uint8_t *bytes, size_t length);
// Forgets half a command.
void legacy_screen_flush(struct legacy_screen *screen);
// Sends the update now, if one is waiting. A hook may call it.
void legacy_screen_publish(struct legacy_screen *screen);
