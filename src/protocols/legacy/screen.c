#include "protocols/legacy/screen.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"
#include "protocols/legacy/mirror.h"

// Tills clear and then redraw, so a screen that has lost something is given time to get it back:
// a little if cells went dark, more if a whole row did.
#define SETTLE (2 * MILLISECOND)
#define SETTLE_CELLS (25 * MILLISECOND)
#define SETTLE_ROW (200 * MILLISECOND)
// However the bytes keep coming, the glass is never further behind than this.
#define LAG_MAX (400 * MILLISECOND)
// After this much silence, half a command is taken to be from a till that died.
#define COMMAND_PATIENCE (2 * SECOND)

struct legacy_screen {
	const struct listener_settings *settings;
	struct legacy_screen_hooks hooks;
	struct session session;
	struct legacy_terminal *terminal;
	bool is_printing;

	struct picture shown, drawn;
	usec_t changed_at; // When `drawn` first changed since it was shown, or NEVER.
	usec_t settles_at;
	struct timer settle, silence;
	bool kept_out; // Another client's claim refused the latest screen.
};

static void publish(void *context) {
	struct legacy_screen *screen = context;
	struct error claim;
	bool kept_out = !mirror_send(&screen->session, &screen->shown, &screen->drawn,
				     screen->kept_out, &claim);
	if (kept_out && !screen->kept_out) {
		log_warning(NULL, "listener %s is kept out: %s", screen->settings->name,
			    claim.message);
	}
	screen->kept_out = kept_out;
	screen->shown = screen->drawn;
	screen->changed_at = NEVER;
	timer_set(&screen->settle, NEVER);
}

static bool loses_row(const struct picture *before, const struct picture *after) {
	return (picture_row_is_blank(after, 0) && !picture_row_is_blank(before, 0)) ||
	       (picture_row_is_blank(after, 1) && !picture_row_is_blank(before, 1));
}

static usec_t settle_time(const struct picture *before, const struct picture *after) {
	if (loses_row(before, after)) {
		return SETTLE_ROW;
	}
	return picture_loses_cells(before, after) ? SETTLE_CELLS : SETTLE;
}

static void on_skipped(void *context, const char *name) {
	const struct legacy_screen *screen = context;
	const struct hub *hub = screen->session.hub;
	log_debug(NULL, "listener %s skipped: %s", screen->settings->name, name);
	for (size_t i = 0; i < hub->display_count; i++) {
		if (policy_reaches(screen->session.policy, display_name(hub->displays[i]))) {
			display_count_skipped(hub->displays[i]);
		}
	}
}

static void on_applied(void *context, bool wrote_text) {
	struct legacy_screen *screen = context;
	const struct glass *glass = legacy_terminal_glass(screen->terminal);
	if (screen->is_printing && !glass->printer_selected && screen->hooks.print_ended) {
		screen->hooks.print_ended(screen->hooks.context);
	}
	screen->is_printing = glass->printer_selected;
	struct picture next;
	picture_take(&next, glass);
	// Text counts even if it changes nothing here: another client may have changed the display.
	if (!wrote_text && picture_equal(&next, &screen->drawn)) {
		return;
	}
	// In a stream without pauses, the next clear is the only sign that a screen was whole.
	usec_t now = clock_steady();
	if (picture_row_is_blank(&next, 0) && picture_row_is_blank(&next, 1) &&
	    loses_row(&screen->drawn, &next) && now - SETTLE_CELLS > screen->changed_at) {
		publish(screen);
	}
	screen->drawn = next;
	screen->changed_at = MIN(screen->changed_at, now);
	screen->settles_at =
		MIN(now + settle_time(&screen->shown, &next), screen->changed_at + LAG_MAX);
}

static void on_printed(void *context, const uint8_t *bytes, size_t length) {
	const struct legacy_screen *screen = context;
	if (screen->hooks.printed) {
		screen->hooks.printed(screen->hooks.context, bytes, length);
	}
}

static void on_replied(void *context, const uint8_t *bytes, size_t length) {
	const struct legacy_screen *screen = context;
	if (screen->hooks.replied) {
		screen->hooks.replied(screen->hooks.context, bytes, length);
	}
}

static void schedule_publish(struct legacy_screen *screen) {
	if (screen->changed_at != NEVER) {
		timer_set(&screen->settle, screen->settles_at);
	}
}

static void on_silence(void *context) {
	struct legacy_screen *screen = context;
	if (screen->hooks.is_paused && screen->hooks.is_paused(screen->hooks.context)) {
		timer_set(&screen->silence, clock_steady() + COMMAND_PATIENCE);
		return;
	}
	legacy_terminal_flush(screen->terminal);
	schedule_publish(screen);
}

static bool in_image(const struct legacy_screen *screen) {
	return screen->hooks.in_image && screen->hooks.in_image(screen->hooks.context);
}

void legacy_screen_feed(struct legacy_screen *screen, const uint8_t *bytes, size_t length) {
	for (size_t i = 0; i < length; i++) {
		// A real unit would obey a select code that happens to be among a logo's dots.
		if (in_image(screen)) {
			on_printed(screen, &bytes[i], 1);
			continue;
		}
		legacy_terminal_put(screen->terminal, bytes[i]);
		// With both devices selected, the terminal saw the image begin and sees no more.
		if (in_image(screen)) {
			legacy_terminal_flush(screen->terminal);
		}
	}
	schedule_publish(screen);
	timer_set(&screen->silence, clock_steady() + COMMAND_PATIENCE);
}

struct legacy_screen *legacy_screen_create(const struct listener_settings *settings,
					   struct hub *hub, struct policy *policy,
					   const struct legacy_screen_hooks *hooks) {
	struct legacy_screen *screen = alloc_zeroed(sizeof(*screen));
	*screen =
		(struct legacy_screen){.settings = settings, .hooks = *hooks, .changed_at = NEVER};
	screen->terminal = legacy_terminal_create(
		settings->legacy_set->name,
		&(struct legacy_terminal_hooks){screen, on_applied, on_skipped, on_printed,
						on_replied});
	picture_take(&screen->drawn, legacy_terminal_glass(screen->terminal));
	screen->shown = screen->drawn;
	session_init(&screen->session, hub, policy, "local", NULL);
	timer_init(&screen->settle, hub->loop, publish, screen);
	timer_init(&screen->silence, hub->loop, on_silence, screen);
	return screen;
}

void legacy_screen_destroy(struct legacy_screen *screen) {
	timer_finish(&screen->settle);
	timer_finish(&screen->silence);
	session_finish(&screen->session);
	legacy_terminal_destroy(screen->terminal);
	free(screen);
}
