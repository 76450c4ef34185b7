// Describes a display, its screen and its jobs in JSON. Replies and events share these members.
#pragma once

#include "api/session.h"

// Each adds members to `object`.
void report_identity(json_object *object, const struct display *display);
void report_state(json_object *object, const struct display *display);
void report_screen(json_object *object, struct display *display);
void report_job(json_object *object, const struct job *job);
// Adds `displays`, with the name, state and screen of each.
void report_screens(json_object *object, const struct selection *displays);
