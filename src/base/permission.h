// Turns "Permission denied" into what the user can do about it.
#pragma once

#include "base/macros.h"

#define PERMISSION_ADVICE_MAX 200

// Says how this process's user can get to read and write `path`, which usually means joining a
// group. It may be called from any thread, and leaves errno alone.
void permission_advise(const char *path, char advice[PERMISSION_ADVICE_MAX]);
