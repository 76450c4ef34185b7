// The daemon's side of plain words.
#pragma once

#include "api/session.h"

// Carries out a line of plain words, or refuses it, through the session.
void console_handle_line(struct session *session, const char *line, size_t length);
