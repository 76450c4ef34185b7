// What clients have asked of the displays, as text that brings it back. The text is made of the
// protocol's own requests, so that every later release can read it. docs/service.md has the format.
#pragma once

#include "api/hub.h"
#include "api/json.h"

#define STATE_VERSION 1
// It follows the requests, and shows that none of them is missing.
#define STATE_END_LINE "{\"end\":true}\n"
#define STATE_BYTES_MAX (64 << 20)

// The first line of the text.
struct state_header {
	const char *journal; // the path of the writer's journal, or "" if it kept none
	bool is_stopped;     // the writer was stopping cleanly
	struct moment stopped_at;
};

// Adds the state of every display. Print jobs are no part of it.
void state_save(const struct hub *hub, const struct state_header *header, struct buffer *out);
// Adds a line that may follow such a text, and that replaces all it says about this display.
void state_save_change(const struct display *display, struct buffer *out);

// A text that was read and found whole. A zeroed one holds nothing.
struct saved_state {
	struct state_header header;
	json_object *first_line; // owns the header's strings
	json_object *displays;	 // for each display's name, an array of requests
};

// Fails, and leaves `saved` empty, if the text is damaged or of another version.
bool saved_state_init(struct saved_state *saved, const char *text, size_t length,
		      struct error *error);
void saved_state_finish(struct saved_state *saved);

// The sale is the main screen and any timed message. All else counts as settings.
enum state_scope { STATE_SETTINGS, STATE_SETTINGS_AND_SALE };

// Leaves alone a display that a client has updated since the start. A request that its display now
// refuses is logged and skipped.
void saved_state_restore(const struct saved_state *saved, struct hub *hub, enum state_scope scope);
