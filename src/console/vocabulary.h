// The words that a person may type although the protocol does not have them, and their typos.
#pragma once

#include "api/commands.h"

// Returns the command that `word` names or stands for, or NULL.
const struct command *vocabulary_command(const char *word);
// Returns the FIELD=VALUE that `word` stands for in this command, such as "level=4", or NULL.
const char *vocabulary_value(const struct command *command, const char *word);
// Refuses an unknown command, and names the nearest one. `own_commands` are offered too.
bool vocabulary_refuse(const char *word, const struct names *own_commands, struct error *error);
