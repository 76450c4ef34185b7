// Reads a saved state, and puts it back on the displays.
#include <string.h>

#include "api/commands.h"
#include "base/log.h"
#include "daemon/state.h"

// A change is one line that holds a whole display, with all of its glyphs.
#define LINE_VALUES_MAX (2 * JSON_VALUES_MAX)
#define TTL_MAX (24 * 3600 * SECOND)

static bool read_header(struct saved_state *saved, json_object *line, struct error *error) {
	json_object *stopped = json_get(line, "stopped");
	saved->first_line = json_object_get(line);
	saved->header = (struct state_header){
		.journal = json_get_string(line, "journal"),
		.is_stopped = stopped != NULL,
		.stopped_at = {json_get_number(stopped, "steady"),
			       json_get_number(stopped, "wall")},
	};
	return strcmp(json_get_string(line, "version"), "1") == 0 ||
	       error_set(error, "expected version %d, got \"%.20s\"", STATE_VERSION,
			 json_get_string(line, "version"));
}

static bool check_request(json_object *request, struct error *error) {
	static const char *const saved_commands[] = {"attention",  "glyph",  "idle",  "show",
						     "brightness", "blink",  "marks", "window",
						     "mode",	   "cursor", NULL};
	return choice_index(saved_commands, json_get_string(request, "cmd")) >= 0 ||
	       error_set(error, "not a saved request");
}

static bool read_request(struct saved_state *saved, json_object *line, struct error *error) {
	const char *name = json_get_string(line, "display");
	if (!json_get(saved->displays, name)) {
		json_object_object_add(saved->displays, name, json_object_new_array());
	}
	json_append(json_get(saved->displays, name), json_object_get(line));
	return check_request(line, error);
}

static bool read_change(struct saved_state *saved, json_object *line, struct error *error) {
	json_object *requests = json_get(line, "requests");
	bool valid = json_object_is_type(requests, json_type_array) ||
		     error_set(error, "not a saved change");
	for (size_t i = 0; valid && i < json_length(requests); i++) {
		valid = check_request(json_object_array_get_idx(requests, i), error);
	}
	json_object_object_add(saved->displays, json_get_string(line, "display"),
			       json_object_get(requests));
	return valid;
}

// A last change without its newline is ignored. The crash came while it was being written, so it
// was neither answered nor drawn.
static bool read_lines(struct saved_state *saved, const char *text, size_t length,
		       struct error *error) {
	bool is_whole = false;
	size_t number = 1;
	for (const char *end; (end = memchr(text, '\n', length)); number++) {
		size_t size = (size_t)(end - text) + 1;
		if (number > 1 && size == strlen(STATE_END_LINE) &&
		    memcmp(text, STATE_END_LINE, size) == 0) {
			is_whole = true;
		} else {
			json_object *line =
				json_parse_object(text, size - 1, LINE_VALUES_MAX, error);
			bool valid = line && (number == 1 ? read_header(saved, line, error)
					      : is_whole  ? read_change(saved, line, error)
							  : read_request(saved, line, error));
			json_object_put(line);
			if (!valid) {
				return error_prefix(error, "line %zu", number);
			}
		}
		text += size;
		length -= size;
	}
	return is_whole || error_set(error, "it is cut short in line %zu", number);
}

bool saved_state_init(struct saved_state *saved, const char *text, size_t length,
		      struct error *error) {
	*saved = (struct saved_state){.displays = json_object_new_object()};
	if (!read_lines(saved, text, length, error)) {
		saved_state_finish(saved);
		return false;
	}
	return true;
}

void saved_state_finish(struct saved_state *saved) {
	json_object_put(saved->first_line);
	json_object_put(saved->displays);
	*saved = (struct saved_state){0};
}

struct restoration {
	struct session session;
	enum state_scope scope;
	bool was_stopped;
	usec_t now;
};

static void restore_attention(struct display *display, const char *code) {
	if (profile_has_action(display_profile(display), ACTION_ATTENTION) &&
	    attention_is_valid(code)) {
		display_set_attention(display, code);
	}
}

static bool restore_update(struct session *session, struct display *display, json_object *request,
			   usec_t ttl, struct error *error) {
	const struct command *command = command_find(json_get_string(request, "cmd"));
	struct update update = {0};
	bool parsed =
		fields_check(request, command->fields, command_common_fields(command), error) &&
		command->parse(&update, request, error);
	update.ttl = ttl;
	bool restored = parsed && session_update(session, display, &update, error);
	update_finish(&update);
	return restored;
}

// Without `at_edge`, the next `write` would overwrite a full line's last character.
static bool restore_cursor(struct session *session, struct display *display, json_object *request,
			   struct error *error) {
	bool at_edge = json_get_bool(request, "at_edge");
	json_object_object_del(request, "at_edge");
	bool restored = restore_update(session, display, request, 0, error);
	display_scene(display)->terminal.at_edge = restored && at_edge;
	return restored;
}

// Takes a time out of a request, whose command has no such field. Returns 0 if there is none.
static usec_t take_time(json_object *request, const char *key) {
	usec_t time = json_get_number(request, key);
	json_object_object_del(request, key);
	return MAX(time, 0);
}

// Sets `updated` to the time of the display's last update, if the request has it.
static bool restore_request(struct restoration *restoration, struct display *display,
			    json_object *request, usec_t *updated, struct error *error) {
	const char *command = json_get_string(request, "cmd");
	if (strcmp(command, "attention") == 0) {
		if (!restoration->was_stopped) { // a clean stop gives the unit its usual code back
			restore_attention(display, json_get_string(request, "code"));
		}
		return true;
	}
	if (strcmp(command, "cursor") == 0) {
		return restore_cursor(&restoration->session, display, request, error);
	}
	usec_t ttl = 0;
	if (strcmp(command, "show") == 0) {
		usec_t until = take_time(request, "until");
		*updated = *updated ? *updated : take_time(request, "updated");
		ttl = until ? until - restoration->now : 0;
		if (restoration->scope == STATE_SETTINGS || (until && ttl <= 0)) {
			return true;
		}
	}
	return restore_update(&restoration->session, display, request, MIN(ttl, TTL_MAX), error);
}

static void restore_display(struct restoration *restoration, const char *name,
			    json_object *requests) {
	struct display *display = hub_find(restoration->session.hub, name);
	if (display && display_get_status(display).counters.updates > 0) {
		return;
	}
	usec_t updated = 0;
	for (size_t i = 0; i < json_length(requests); i++) {
		json_object *request = json_object_array_get_idx(requests, i);
		struct error error;
		bool restored =
			display ? restore_request(restoration, display, request, &updated, &error)
				: error_set(&error, "there is no display \"%.60s\"", name);
		if (!restored) {
			log_warning(NULL, "the state file's %s no longer applies: %s",
				    json_get_string(request, "cmd"), error.message);
		}
	}
	if (display) {
		display_scene(display)->restored_revision = display_scene(display)->revision;
	}
	if (updated) {
		display_scene(display)->last_update = MIN(updated, restoration->now);
	}
}

void saved_state_restore(const struct saved_state *saved, struct hub *hub, enum state_scope scope) {
	struct policy policy = {.access = ACCESS_WRITE};
	struct restoration restoration = {
		.scope = scope, .was_stopped = saved->header.is_stopped, .now = clock_steady()};
	session_init(&restoration.session, hub, &policy, "local", NULL);
	json_object_object_foreach(saved->displays, name, requests) {
		restore_display(&restoration, name, requests);
	}
	session_finish(&restoration.session);
}
