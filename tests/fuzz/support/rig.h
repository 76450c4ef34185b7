// The daemon's displays on simulated time, each wired to a strict simulated unit. The run fails if
// a unit gets a byte that its manual does not define, or shows something other than the frame.
#pragma once

#include "api/hub.h"
#include "fuzz/support/fuzz.h"

#define RIG_DISPLAYS_MAX 3

struct rig {
	struct loop loop;
	struct hub hub;
	struct observer observer;
};

// `units` describes the displays a, b and c, as in "epson/dm-d110/40x2+ aedex/generic", where +
// adds a printer. A word that is no model stands for one all the same.
void rig_init(struct rig *rig, struct span units);
// Whatever port the settings name, it is not opened.
void rig_init_from(struct rig *rig, struct display_settings *settings, size_t count);
void rig_finish(struct rig *rig);

void rig_run(struct rig *rig, usec_t duration);
void rig_save(const struct rig *rig, struct buffer *out);
// Changes nothing if the text is refused.
bool rig_restore(struct rig *rig, const char *text, size_t length, struct error *error);
// Fresh displays of the same kind, given the saved state, must save the same again.
void rig_require_state_survives(const struct rig *rig, struct span units);
