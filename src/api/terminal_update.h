// The updates that treat the display as a terminal: write, mode, cursor and window.
#pragma once

#include "api/update.h"

bool terminal_update_check(const struct update *update, const struct scene *scene,
			   struct error *error);
// Returns the rows that it changed, or that the cursor is in.
unsigned terminal_update_apply(const struct update *update, struct scene *scene);

// Refuses a line or a column, counted from 1, that lies beyond `count`.
bool position_check(const char *name, unsigned position, unsigned count, struct error *error);
