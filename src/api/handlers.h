// The handlers of the commands that are not updates, by the file that has them.
#pragma once

#include "api/request.h"

// Returns false, with `request->error` set, for a refusal. A refusal must change nothing.
typedef bool handler(struct request *request);

// job_commands.c
#define KEY_LENGTH_MAX 128
handler run_print, run_cancel, run_raw;

// device_commands.c
handler run_device;
extern const struct field device_fields[];
// `field` is one of `device_fields`.
bool device_action_takes(enum action action, const struct field *field);
bool device_action_writes_eeprom(enum action action);
bool attention_is_valid(const char *code);

// session_commands.c
handler run_hello, run_auth, run_quit, run_claim, run_release, run_reload;

// reports.c
handler run_status, run_read;

// watch.c
handler run_watch;
extern const char *const event_names[];
