// The handlers that the command table names, by the file that has them.
#pragma once

#include "api/request.h"

typedef bool handler(struct request *request, struct display *display);

// screen_commands.c
handler run_show, run_scroll, run_clock, run_clear, run_idle, run_test, run_brightness, run_blink,
	run_marks, run_glyph;

// terminal_commands.c
handler run_write, run_mode, run_cursor, run_window;
extern const char *const edge_mode_names[], *const cursor_move_names[];

// job_commands.c
handler run_print, run_cancel, run_raw;

// device_commands.c
handler run_device;
extern const struct field device_fields[];
extern const char *const action_names[];
bool attention_is_valid(const char *code);

// session_commands.c
handler run_hello, run_auth, run_help, run_quit, run_claim, run_release, run_reload;

// reports.c
handler run_status, run_read;

// watch.c
handler run_watch;
extern const char *const event_names[];
