// What happens after a `device` action: poled notes how the unit has changed, or reports its
// answer.
#pragma once

#include "api/request.h"

#define PTE105_BAUD_COUNT 6

// Both lists are in the order of the unit's own tables. The second ends with NULL.
extern const unsigned pte105_bauds[PTE105_BAUD_COUNT];
extern const char *const pte105_sets[];

void keep_macro(struct display *display, const struct job *job);
void follow_attention(struct display *display, const struct job *job);
void follow_baud(struct display *display, const struct job *job);
void follow_command_set(struct display *display, const struct job *job);

job_completer answer_identify, answer_read_back;
