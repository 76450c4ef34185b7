#include "polectl/watch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CURSOR_HOME "\033[H"
#define ERASE_LINE_END "\033[K"
#define ERASE_BELOW "\033[J"
#define EVENTS_SHOWN 4
#define REDRAW_DELAY (20 * MILLISECOND)

struct live_view {
	json_object *screens; // the latest screen of each display, by its name
	json_object *events;  // the last few other events
};

static void live_view_update(struct live_view *view, json_object *message) {
	json_object *displays = json_get(message, "displays");
	for (size_t i = 0; i < json_length(displays); i++) {
		json_object *screen = json_object_array_get_idx(displays, i);
		json_object_object_add(view->screens, json_get_string(screen, "name"),
				       json_object_get(screen));
	}
	const char *event = json_get_string(message, "event"),
		   *name = json_get_string(message, "display");
	json_object *screen = json_get(view->screens, name);
	if (strcmp(event, "state") == 0 && screen) {
		json_object_object_add(screen, "state",
				       json_object_get(json_get(message, "state")));
	}
	if (strcmp(event, "screen") == 0) {
		json_object_object_add(view->screens, name, json_object_get(message));
	} else if (event[0]) {
		json_append(view->events, json_object_get(message));
	}
	if (json_length(view->events) > EVENTS_SHOWN) {
		json_object_array_del_idx(view->events, 0, 1);
	}
}

static size_t terminal_rows(void) {
	struct winsize size = {0};
	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	return size.ws_row ? size.ws_row : SIZE_MAX;
}

// Writes over the last picture, because clearing first would flicker. It never scrolls.
static enum polectl_exit live_view_draw(const struct live_view *view, struct prose *prose) {
	struct buffer text = {0}, out = {0};
	json_object_object_foreach(view->screens, name, screen) {
		prose_add_screen(name, screen, &text);
	}
	for (size_t i = 0; i < json_length(view->events); i++) {
		prose_add(prose, NULL, json_object_array_get_idx(view->events, i), &text);
	}
	buffer_add_string(&out, CURSOR_HOME);
	const char *line = buffer_string(&text);
	for (size_t room = terminal_rows() - 1; *line && room > 0; room--) {
		size_t length = strcspn(line, "\n");
		buffer_add_format(&out, "%.*s" ERASE_LINE_END "\n", (int)length, line);
		line += length + 1;
	}
	buffer_add_string(&out,
			  *line ? "(more than fits: name a display)" ERASE_BELOW : ERASE_BELOW);
	buffer_finish(&text);
	return polectl_write(&out);
}

static bool can_redraw(void) {
	const char *terminal = getenv("TERM");
	return isatty(STDOUT_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
}

enum polectl_exit polectl_watch(struct link *link, json_object *request, bool json) {
	bool live = !json && !json_get(request, "events") && can_redraw();
	struct live_view view = {json_object_new_object(), json_object_new_array()};
	struct prose prose = {0};
	enum polectl_exit status = POLECTL_DONE;
	link_send(link, request);
	for (usec_t draw_at = NEVER; status == POLECTL_DONE;) {
		json_object *message;
		struct error error;
		if (!link_receive(link, draw_at, &message, &error)) {
			status = polectl_fail(POLECTL_UNREACHABLE, &error);
		} else if (!message) {
			status = live_view_draw(&view, &prose);
			draw_at = NEVER;
		} else if (live && (json_get(message, "event") || json_get_bool(message, "ok"))) {
			live_view_update(&view, message);
			draw_at = MIN(draw_at, clock_steady() + REDRAW_DELAY);
		} else {
			status = polectl_print_message(
				&prose, json, json_get(message, "event") ? NULL : "watch", message);
		}
		json_object_put(message);
	}
	prose_finish(&prose);
	json_object_put(view.screens);
	json_object_put(view.events);
	return status;
}
