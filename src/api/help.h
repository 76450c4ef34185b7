// A row of the command table as `help` describes it.
#pragma once

#include "api/commands.h"

// Adds "show DISPLAY LINE TEXT...".
void help_add_usage(const struct command *command, struct buffer *out);
// Adds the command's name, group, access level, usage and fields to `object`.
void help_describe(json_object *object, const struct command *command, const char *group);
