// Turns the fields of a request into an update. Nothing here depends on the display.
#pragma once

#include "api/fields.h"
#include "api/update.h"

// The values of `mode` and of `move`, in the order of their enums and NULL-terminated.
extern const char *const edge_mode_names[], *const cursor_move_names[];

// `fields` have passed the command's table, and `update` is zeroed but for its warnings. The caller
// finishes the update even if the parser fails.
typedef bool update_parser(struct update *update, json_object *fields, struct error *error);

update_parser parse_show, parse_scroll, parse_clock, parse_clear, parse_idle, parse_test,
	parse_brightness, parse_blink, parse_marks, parse_glyph, parse_write, parse_mode,
	parse_cursor, parse_window;
