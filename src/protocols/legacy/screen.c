#include "protocols/legacy/screen.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/log.h"
#include "protocols/legacy/mirror.h"
#include "protocols/legacy/terminal.h"

// Tills clear and then redraw, so a screen that has lost something is given time to get it back:
// a little if cells went dark, more if a whole row did.
#define SETTLE (2 * MILLISECOND)
#define SETTLE_CELLS (25 * MILLISECOND)
#define SETTLE_ROW (200 * MILLISECOND)
// However the bytes keep coming, the glass is never further behind than this.
#define LAG_MAX (400 * MILLISECOND)
// After this much silence, half a command is taken to be from a till that died.
#define COMMAND_PATIENCE (2 * SECOND)

struct hint {
	struct hub_trouble trouble;
	bool was_logged;
};

struct legacy_screen {
	const struct listener_settings *settings;
	struct legacy_screen_hooks hooks;
	struct session session;
	struct legacy_terminal *terminal;
	bool is_printing;
	bool has_begun; // The terminal has had bytes.

	// `drawn` is the latest of the two drafts. The other is scratch space for the next.
	struct picture shown, drafts[2], *drawn;
	unsigned stated;   // A set of picture_part, since the latest update that was let in.
	usec_t changed_at; // When `drawn` first changed since it was shown, or NEVER.
	usec_t settles_at;
	struct timer settle, silence;
	struct hub_trouble kept_out; // Another client's claim refused the latest screen.
	struct hint utf8_hint, wrap_hint;
};

// Shows a hint in `status` while it applies, and logs it the first time.
static void set_hint(struct legacy_screen *screen, struct hint *hint, bool applies,
		     const char *text) {
	if (!applies) {
		hub_clear_trouble(&hint->trouble);
		return;
	}
	hub_set_trouble(screen->session.hub, &hint->trouble, "listener %s: %s",
			screen->settings->name, text);
	if (!hint->was_logged) {
		log_warning(NULL, "%s", hint->trouble.text);
	}
	hint->was_logged = true;
}

void legacy_screen_publish(struct legacy_screen *screen) {
	if (screen->changed_at == NEVER) {
		return;
	}
	struct error claim;
	bool kept_out = !mirror_send(&screen->session, &screen->shown, screen->drawn,
				     screen->stated, &claim);
	if (!kept_out) {
		hub_clear_trouble(&screen->kept_out);
	} else if (!screen->kept_out.text) {
		hub_set_trouble(screen->session.hub, &screen->kept_out,
				"listener %s is kept out: %s", screen->settings->name,
				claim.message);
		log_warning(NULL, "%s", screen->kept_out.text);
	}
	// What was refused goes with the till's next screen.
	screen->stated = kept_out ? screen->stated | STATED_ROWS : 0;
	if (!kept_out) {
		screen->shown = *screen->drawn;
	}
	screen->changed_at = NEVER;
	timer_set(&screen->settle, NEVER);
	set_hint(screen, &screen->utf8_hint, legacy_terminal_suspects_utf8(screen->terminal),
		 "the till's text looks like UTF-8, so set encoding = utf-8");
	set_hint(screen, &screen->wrap_hint, legacy_terminal_may_split_number(screen->terminal),
		 "the till's text wraps between two digits, so an amount may be split over two "
		 "rows");
}

static void on_settled(void *context) {
	legacy_screen_publish(context);
}

static usec_t settle_time(const struct legacy_screen *screen) {
	// The real display may have rows that `shown` does not know of.
	bool is_cleared = screen->stated & STATED_ROWS && picture_is_blank(screen->drawn);
	if (is_cleared || picture_loses_row(&screen->shown, screen->drawn)) {
		return SETTLE_ROW;
	}
	return picture_loses_cells(&screen->shown, screen->drawn) ? SETTLE_CELLS : SETTLE;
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

static void on_applied(void *context, unsigned stated) {
	struct legacy_screen *screen = context;
	bool was_printing = screen->is_printing;
	screen->is_printing = legacy_terminal_is_printing(screen->terminal);
	if (was_printing && !screen->is_printing && screen->hooks.print_ended) {
		screen->hooks.print_ended(screen->hooks.context);
	}
	struct picture *next = &screen->drafts[screen->drawn == screen->drafts];
	legacy_terminal_take_picture(screen->terminal, next);
	if (!stated && picture_equal(next, screen->drawn)) {
		return;
	}
	// In a stream without pauses, the next clear is the only sign that a screen was whole.
	usec_t now = clock_steady();
	if (picture_is_blank(next) && !picture_is_blank(screen->drawn) &&
	    now - SETTLE_CELLS > screen->changed_at) {
		legacy_screen_publish(screen);
	}
	screen->drawn = next;
	screen->stated |= stated;
	screen->changed_at = MIN(screen->changed_at, now);
	screen->settles_at = MIN(now + settle_time(screen), screen->changed_at + LAG_MAX);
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

void legacy_screen_flush(struct legacy_screen *screen) {
	legacy_terminal_flush(screen->terminal);
	schedule_publish(screen);
}

static void on_silence(void *context) {
	legacy_screen_flush(context);
}

static bool in_image(const struct legacy_screen *screen) {
	return screen->hooks.in_image && screen->hooks.in_image(screen->hooks.context);
}

// A till does not notice a restart of poled, and may go on by rewriting one digit of its total.
static void take_up_restored_screen(struct legacy_screen *screen) {
	const struct hub *hub = screen->session.hub;
	for (size_t i = 0; i < hub->display_count; i++) {
		const struct scene *scene = display_scene(hub->displays[i]);
		if (!scene->revision || scene->revision != scene->restored_revision ||
		    !policy_reaches(screen->session.policy, display_name(hub->displays[i]))) {
			continue;
		}
		for (unsigned row = 0; row < ROWS_MAX; row++) {
			if (scene->main.lines[row].kind == LINE_TEXT) {
				legacy_terminal_preset_row(screen->terminal, row,
							   &scene->main.lines[row].text);
			}
		}
		legacy_terminal_take_picture(screen->terminal, screen->drawn);
		screen->shown = *screen->drawn;
		return;
	}
}

static void feed(struct legacy_screen *screen, const uint8_t *bytes, size_t length, bool is_utf8) {
	if (!screen->has_begun) {
		screen->has_begun = true;
		take_up_restored_screen(screen);
	}
	for (size_t i = 0; i < length; i++) {
		// A real unit would obey a select code that happens to be among a logo's dots.
		if (in_image(screen)) {
			on_printed(screen, &bytes[i], 1);
			continue;
		}
		legacy_terminal_put(screen->terminal, bytes[i], is_utf8);
		// With both devices selected, the terminal saw the image begin and sees no more.
		if (in_image(screen)) {
			legacy_terminal_flush(screen->terminal);
		}
	}
	schedule_publish(screen);
	timer_set(&screen->silence, clock_steady() + COMMAND_PATIENCE);
}

void legacy_screen_feed(struct legacy_screen *screen, const uint8_t *bytes, size_t length) {
	feed(screen, bytes, length, false);
}

void legacy_screen_feed_utf8(struct legacy_screen *screen, const uint8_t *bytes, size_t length) {
	feed(screen, bytes, length, true);
}

struct legacy_screen *legacy_screen_create(const struct listener_settings *settings,
					   struct hub *hub, struct policy *policy,
					   const struct legacy_screen_hooks *hooks) {
	struct legacy_screen *screen = alloc_zeroed(sizeof(*screen));
	screen->settings = settings;
	screen->hooks = *hooks;
	screen->changed_at = NEVER;
	screen->terminal = legacy_terminal_create(
		listener_settings_till_set(settings)->name, &settings->legacy_unit,
		&(struct legacy_terminal_hooks){screen, on_applied, on_skipped, on_printed,
						on_replied});
	screen->drawn = screen->drafts;
	legacy_terminal_take_picture(screen->terminal, screen->drawn);
	screen->shown = *screen->drawn;
	session_init(&screen->session, hub, policy, "local", NULL);
	timer_init(&screen->settle, hub->loop, on_settled, screen);
	timer_init(&screen->silence, hub->loop, on_silence, screen);
	return screen;
}

bool legacy_screen_take_over(struct legacy_screen *screen, struct legacy_screen *old) {
	legacy_screen_publish(old);
	if (!legacy_terminal_take_over(screen->terminal, old->terminal)) {
		return false;
	}
	screen->is_printing = old->is_printing;
	screen->has_begun = old->has_begun;
	screen->stated = old->stated;
	screen->shown = old->shown;
	legacy_terminal_take_picture(screen->terminal, screen->drawn);
	timer_set(&screen->silence, old->silence.deadline);
	return true;
}

void legacy_screen_destroy(struct legacy_screen *screen) {
	legacy_screen_publish(screen);
	hub_clear_trouble(&screen->kept_out);
	hub_clear_trouble(&screen->utf8_hint.trouble);
	hub_clear_trouble(&screen->wrap_hint.trouble);
	timer_finish(&screen->settle);
	timer_finish(&screen->silence);
	session_finish(&screen->session);
	legacy_terminal_destroy(screen->terminal);
	free(screen);
}
