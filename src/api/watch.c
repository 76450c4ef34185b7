#include "api/watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/handlers.h"
#include "api/line_json.h"
#include "api/reports.h"
#include "base/alloc.h"

enum event_kind { EVENT_SCREEN, EVENT_STATE, EVENT_JOB, EVENT_INPUT, EVENT_WIRE, EVENT_NONE };

const char *const event_names[] = {"screen", "state", "job", "input", "wire", NULL};

#define DEFAULT_EVENTS (1U << EVENT_SCREEN | 1U << EVENT_STATE | 1U << EVENT_JOB)

struct watch {
	struct observer observer;
	struct session *session;
	int style;
	unsigned events; // It has a bit for each event_kind that is wanted.
	char *display;	 // NULL means all that the session reaches, also those added later.
};

static enum event_kind event_of(enum display_event_kind kind) {
	switch (kind) {
	case DISPLAY_SCREEN:
		return EVENT_SCREEN;
	case DISPLAY_STATE:
		return EVENT_STATE;
	case DISPLAY_JOB:
		return EVENT_JOB;
	case DISPLAY_INPUT:
		return EVENT_INPUT;
	case DISPLAY_WIRE:
		return EVENT_WIRE;
	default:
		return EVENT_NONE;
	}
}

// Says what the codes among these bytes show, where that is not ASCII. A trace cannot always know:
// the page may have been selected, or the glyph defined, before it began.
static void report_characters(json_object *object, const struct display_event *event) {
	json_object *characters = NULL;
	for (size_t i = 0; i < event->length; i++) {
		uint32_t ch = display_character(event->display, event->bytes[i]);
		bool is_ascii = ch == event->bytes[i] && ch < ASCII_END;
		if (ch != REPLACEMENT_CHARACTER && !is_ascii) {
			char code[sizeof("FF")];
			snprintf(code, sizeof(code), "%02X", event->bytes[i]);
			characters =
				characters ? characters : json_set_object(object, "characters");
			// Unlike json_set, this copies the key, and takes one that is there
			// already.
			json_object_object_add(characters, code,
					       text_to_json(&(struct text){&ch, 1}));
		}
	}
}

// A receipt may hold a name or a card's digits, so `read` access sees only its length.
static void report_bytes(json_object *object, const struct display_event *event,
			 enum access access) {
	json_set_number(object, "bytes", event->length);
	if (event->kind == DISPLAY_WIRE) {
		json_set_string(object, "driver", display_profile(event->display)->driver->name);
		json_set_string(object, "model", display_profile(event->display)->model->name);
	}
	if (event->kind == DISPLAY_WIRE && !event->job) {
		report_characters(object, event);
	}
	if (event->job) {
		json_set_number(object, "job", event->job->id);
		json_set_string(object, "kind", job_kind_name(event->job));
	}
	if (!event->job || access >= ACCESS_PRINT) {
		json_set_hex(object, "hex", event->bytes, event->length);
	}
}

// A display that a reload removed may still be stopping when a later reload reuses its name.
static bool has_successor(const struct hub *hub, const struct display *display) {
	const struct display *named =
		display_is_running(display) ? NULL : hub_find(hub, display_name(display));
	return named && named != display;
}

static bool is_wanted(const struct watch *watch, const struct display *display,
		      enum event_kind kind) {
	const struct session *session = watch->session;
	const char *name = display_name(display);
	if (!(watch->events & 1U << kind) ||
	    (kind != EVENT_JOB && has_successor(session->hub, display))) {
		return false;
	}
	return watch->display ? strcmp(watch->display, name) == 0
			      : policy_reaches(session->policy, name);
}

static void on_event(struct observer *observer, const struct display_event *event) {
	struct watch *watch = CONTAINER_OF(observer, struct watch, observer);
	struct session *session = watch->session;
	enum event_kind kind = event_of(event->kind);
	if (!is_wanted(watch, event->display, kind)) {
		return;
	}
	json_object *object = json_object_new_object();
	json_set_string(object, "event", event_names[kind]);
	json_set_string(object, "display", display_name(event->display));
	if (kind == EVENT_SCREEN) {
		report_screen(object, event->display);
	} else if (kind == EVENT_STATE) {
		report_state(object, event->display);
	} else if (kind == EVENT_JOB) {
		report_job(object, event->job);
	} else {
		report_bytes(object, event, session->access);
	}
	session->send(session, &(struct message){object, NULL, watch->style, NULL});
	json_object_put(object);
}

void watch_end(struct session *session) {
	if (session->watch) {
		LIST_REMOVE(&session->watch->observer, entry);
		free(session->watch->display);
	}
	free(session->watch);
	session->watch = NULL;
}

bool run_watch(struct request *request) {
	struct session *session = request->session;
	json_object *events = json_get(request->fields, "events");
	unsigned wanted = events ? 0 : DEFAULT_EVENTS;
	for (size_t i = 0; i < json_length(events); i++) {
		const char *name = json_object_get_string(json_object_array_get_idx(events, i));
		wanted |= 1U << (unsigned)choice_index(event_names, name);
	}
	watch_end(session);
	// Events report only changes, so the reply carries the screens as they are now.
	if (wanted & 1U << EVENT_SCREEN) {
		report_screens(request->reply, &request->displays);
	}
	if (wanted) {
		const char *name = json_get_string(request->fields, "display");
		struct watch *watch = session->watch = alloc_zeroed(sizeof(*watch));
		*watch = (struct watch){
			.observer.notify = on_event,
			.session = session,
			.style = session->style,
			.events = wanted,
			.display = name[0] && strcmp(name, "*") != 0 ? alloc_string(name) : NULL,
		};
		LIST_INSERT_HEAD(&session->hub->observers, &watch->observer, entry);
	}
	return true;
}
