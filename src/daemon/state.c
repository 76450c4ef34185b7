#include "daemon/state.h"

#include <string.h>

#include "api/handlers.h"
#include "api/line_json.h"
#include "base/log.h"

// One line for the version, one for each request, and one that shows that the file is whole.
#define END_LINE "{\"end\":true}"

struct writer {
	const struct display *display;
	struct buffer *out;
};

static json_object *start(struct writer writer, const char *command) {
	return json_request(command, display_name(writer.display));
}

static void finish(struct writer writer, json_object *request) {
	json_add_text(writer.out, request);
	buffer_add_string(writer.out, "\n");
	json_object_put(request);
}

static void save_number(struct writer writer, const char *command, const char *field,
			unsigned value) {
	json_object *request = start(writer, command);
	json_set_number(request, field, value);
	finish(writer, request);
}

static void save_layer(struct writer writer, const char *command, const struct layer *layer) {
	json_object *request = start(writer, command), *lines = json_set_array(request, "lines");
	for (unsigned row = 0; row < display_scene(writer.display)->abilities->rows; row++) {
		json_append(lines, line_to_json(&layer->lines[row]));
	}
	finish(writer, request);
}

static void save_glyphs(struct writer writer, const struct glyphs *glyphs) {
	for (size_t i = 0; i < glyphs->count; i++) {
		json_object *request = start(writer, "glyph");
		json_set(request, "char", text_to_json(&(struct text){&glyphs->items[i].ch, 1}));
		json_set(request, "rows", shape_to_json(&glyphs->items[i].shape));
		finish(writer, request);
	}
}

static void save_marks(struct writer writer, uint64_t marks) {
	json_object *request = start(writer, "marks");
	json_set(request, "columns", marks_to_json(marks));
	finish(writer, request);
}

static void save_terminal(struct writer writer, const struct terminal *terminal) {
	for (unsigned i = 0; i < WINDOW_COUNT; i++) {
		const struct window *window = &terminal->windows[i];
		if (window->width > 0) {
			json_object *request = start(writer, "window");
			json_set_number(request, "window", i + 1);
			json_set_number(request, "line", window->row + 1);
			json_set_number(request, "column", window->column + 1);
			json_set_number(request, "width", window->width);
			json_set_number(request, "height", window->height);
			finish(writer, request);
		}
	}
	if (terminal->mode != EDGE_OVERWRITE) {
		json_object *request = start(writer, "mode");
		json_set_string(request, "mode", edge_mode_names[terminal->mode]);
		finish(writer, request);
	}
	if (terminal->visible || terminal->row > 0 || terminal->column > 0) {
		json_object *request = start(writer, "cursor");
		json_set_bool(request, "visible", terminal->visible);
		json_set_number(request, "line", terminal->row + 1);
		json_set_number(request, "column", terminal->column + 1);
		finish(writer, request);
	}
}

// No request, but a fact about the unit: without it the unit would ignore the next poled.
static void save_attention(struct writer writer) {
	const struct profile *profile = display_profile(writer.display);
	if (memcmp(profile->abilities.attention, profile->driver->attention, 2) != 0) {
		json_object *request = start(writer, "attention");
		json_set(request, "code",
			 json_object_new_string_len(profile->abilities.attention, 2));
		finish(writer, request);
	}
}

// What is as the configuration has it is left out, so that a changed configuration counts.
static void save_display(struct writer writer) {
	const struct scene *scene = display_scene(writer.display);
	save_attention(writer);
	save_glyphs(writer, &scene->glyphs);
	if (!layer_equal(&scene->idle, &display_settings(writer.display)->idle)) {
		save_layer(writer, "idle", &scene->idle);
	}
	if (!scene->is_idle) {
		save_layer(writer, "show", &scene->main);
	}
	if (scene->brightness != display_settings(writer.display)->brightness) {
		save_number(writer, "brightness", "level", scene->brightness);
	}
	if (scene->blink_ms) {
		save_number(writer, "blink", "interval", scene->blink_ms);
	}
	if (scene->marks) {
		save_marks(writer, scene->marks);
	}
	save_terminal(writer, &scene->terminal);
}

void state_save(const struct hub *hub, struct buffer *out) {
	buffer_add_format(out, "{\"version\":%d}\n", STATE_VERSION);
	for (size_t i = 0; i < hub->display_count; i++) {
		save_display((struct writer){hub->displays[i], out});
	}
	buffer_add_string(out, END_LINE "\n");
}

static void on_reply(struct session *session MAYBE_UNUSED, const struct message *message) {
	json_object *error = json_get(message->json, "error");
	if (error) {
		log_warning(NULL, "the state file's %s no longer applies: %s", message->command,
			    json_get_string(error, "message"));
	}
}

static bool check_line(json_object *line, size_t number, struct error *error) {
	static const char *const saved[] = {"attention",  "glyph",  "idle",  "show",
					    "brightness", "blink",  "marks", "window",
					    "mode",	  "cursor", NULL};
	if (number == 1) {
		return strcmp(json_get_string(line, "version"), "1") == 0 ||
		       error_set(error, "expected version %d, got \"%.20s\"", STATE_VERSION,
				 json_get_string(line, "version"));
	}
	return choice_index(saved, json_get_string(line, "cmd")) >= 0 ||
	       error_set(error, "not a saved request");
}

static void apply_line(json_object *line, struct session *session) {
	if (strcmp(json_get_string(line, "cmd"), "attention") != 0) {
		session_handle(session, line);
		return;
	}
	struct display *display = hub_find(session->hub, json_get_string(line, "display"));
	const char *code = json_get_string(line, "code");
	if (display && profile_has_action(display_profile(display), ACTION_ATTENTION) &&
	    attention_is_valid(code)) {
		display_set_attention(display, code);
	}
}

// Without a session it only checks.
static bool read_lines(const char *text, size_t length, struct session *session,
		       struct error *error) {
	size_t number = 1;
	for (const char *end; (end = memchr(text, '\n', length)); number++) {
		size_t size = (size_t)(end - text);
		if (number > 1 && size + 1 == length && size == strlen(END_LINE) &&
		    memcmp(text, END_LINE, size) == 0) {
			return true;
		}
		json_object *line = json_parse_object(text, size, JSON_VALUES_MAX, error);
		bool valid = line && check_line(line, number, error);
		if (valid && session && number > 1) {
			apply_line(line, session);
		}
		json_object_put(line);
		if (!valid) {
			return error_prefix(error, "line %zu", number);
		}
		text += size + 1;
		length -= size + 1;
	}
	return error_set(error, "it is cut short in line %zu", number);
}

bool state_restore(struct hub *hub, const char *text, size_t length, struct error *error) {
	if (!read_lines(text, length, NULL, error)) {
		return false;
	}
	struct policy policy = {.access = ACCESS_WRITE};
	struct session session;
	session_init(&session, hub, &policy, "local", on_reply);
	read_lines(text, length, &session, error);
	session_finish(&session);
	return true;
}
