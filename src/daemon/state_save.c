// Writes the displays' state as text.
#include <string.h>

#include "api/line_json.h"
#include "api/update_json.h"
#include "daemon/state.h"

struct writer {
	const struct display *display;
	json_object *requests; // an array
};

static json_object *add_request(struct writer writer, const char *command) {
	return json_append(writer.requests, json_request(command, display_name(writer.display)));
}

static json_object *save_layer(struct writer writer, const char *command,
			       const struct layer *layer) {
	json_object *request = add_request(writer, command);
	json_object *lines = json_set_array(request, "lines");
	for (unsigned row = 0; row < display_profile(writer.display)->abilities.rows; row++) {
		json_append(lines, line_to_json(&layer->lines[row]));
	}
	return request;
}

// The times go with the screens, so that a restart makes neither last longer.
static void save_sale(struct writer writer, const struct scene *scene) {
	if (!scene->is_idle) {
		json_set_number(save_layer(writer, "show", &scene->main), "updated",
				(uint64_t)scene->last_update);
	}
	for (unsigned row = 0; row < ROWS_MAX; row++) {
		if (scene->message_until[row] > clock_steady()) {
			json_object *request = json_append(
				writer.requests, line_to_json(&scene->message.lines[row]));
			json_set_string(request, "cmd", "show");
			json_set_string(request, "display", display_name(writer.display));
			json_set_number(request, "line", row + 1);
			json_set_number(request, "until", (uint64_t)scene->message_until[row]);
		}
	}
}

static void save_glyphs(struct writer writer, const struct glyphs *glyphs) {
	for (size_t i = 0; i < glyphs->count; i++) {
		json_object *request = add_request(writer, "glyph");
		json_set(request, "char", text_to_json(&(struct text){&glyphs->items[i].ch, 1}));
		json_set(request, "rows", shape_to_json(&glyphs->items[i].shape));
	}
}

static void save_terminal(struct writer writer, const struct terminal *terminal) {
	for (unsigned i = 0; i < WINDOW_COUNT; i++) {
		const struct window *window = &terminal->windows[i];
		if (window->width > 0) {
			json_object *request = add_request(writer, "window");
			json_set_number(request, "window", i + 1);
			json_set_number(request, "line", window->row + 1);
			json_set_number(request, "column", window->column + 1);
			json_set_number(request, "width", window->width);
			json_set_number(request, "height", window->height);
		}
	}
	if (terminal->mode != EDGE_OVERWRITE) {
		json_object *request = add_request(writer, "mode");
		json_set_string(request, "mode", edge_mode_names[terminal->mode]);
	}
	if (terminal->visible || terminal->row > 0 || terminal->column > 0 || terminal->at_edge) {
		json_object *request = add_request(writer, "cursor");
		json_set_bool(request, "visible", terminal->visible);
		json_set_number(request, "line", terminal->row + 1);
		json_set_number(request, "column", terminal->column + 1);
		if (terminal->at_edge) {
			json_set_bool(request, "at_edge", true);
		}
	}
}

// The protocol has no such request. The unit remembers a changed attention code, and would ignore a
// poled that did not know it.
static void save_attention(struct writer writer) {
	const struct profile *profile = display_profile(writer.display);
	if (memcmp(profile->abilities.attention, profile->driver->attention, 2) != 0) {
		json_object *request = add_request(writer, "attention");
		json_set(request, "code",
			 json_object_new_string_len(profile->abilities.attention, 2));
	}
}

// Returns the requests that bring the display back, as an array that the caller puts. Values that
// equal the configuration's are left out, so that an edit of the configuration takes effect.
static json_object *save_display(const struct display *display) {
	struct writer writer = {display, json_object_new_array()};
	const struct scene *scene = display_scene(display);
	save_attention(writer);
	save_glyphs(writer, &scene->glyphs);
	if (!layer_equal(&scene->idle, &display_settings(display)->idle)) {
		save_layer(writer, "idle", &scene->idle);
	}
	save_sale(writer, scene);
	if (scene->brightness != display_settings(display)->brightness) {
		json_set_number(add_request(writer, "brightness"), "level", scene->brightness);
	}
	if (scene->blink_ms) {
		json_set_number(add_request(writer, "blink"), "interval", scene->blink_ms);
	}
	if (scene->marks) {
		json_set(add_request(writer, "marks"), "columns", marks_to_json(scene->marks));
	}
	save_terminal(writer, &scene->terminal);
	return writer.requests;
}

static void add_line(struct buffer *out, json_object *line) {
	json_add_text(out, line);
	BUFFER_ADD(out, '\n');
}

static void save_header(const struct state_header *header, struct buffer *out) {
	json_object *line = json_object_new_object();
	json_set_number(line, "version", STATE_VERSION);
	json_set_string(line, "journal", header->journal);
	if (header->is_stopped) {
		json_object *stopped = json_set_object(line, "stopped");
		json_set_number(stopped, "steady", (uint64_t)header->stopped_at.steady);
		json_set_number(stopped, "wall", (uint64_t)header->stopped_at.wall);
	}
	add_line(out, line);
	json_object_put(line);
}

void state_save(const struct hub *hub, const struct state_header *header, struct buffer *out) {
	save_header(header, out);
	for (size_t i = 0; i < hub->display_count; i++) {
		json_object *requests = save_display(hub->displays[i]);
		for (size_t j = 0; j < json_length(requests); j++) {
			add_line(out, json_object_array_get_idx(requests, j));
		}
		json_object_put(requests);
	}
	buffer_add_string(out, STATE_END_LINE);
}

void state_save_change(const struct display *display, struct buffer *out) {
	json_object *line = json_object_new_object();
	json_set_string(line, "display", display_name(display));
	json_set(line, "requests", save_display(display));
	add_line(out, line);
	json_object_put(line);
}
