// One display, as the configuration describes it.
#pragma once

#include "drivers/profile.h"
#include "port/transport.h"
#include "screen/scene.h"

struct display_settings {
	char *name;
	struct port_settings port;
	struct profile profile;
	usec_t refresh;	   // 0 for none
	usec_t idle_after; // 0 for never
	bool interleave;   // Updates may go out between the commands of a receipt.
	unsigned brightness;
	struct layer idle, goodbye;
	bool has_goodbye;
};

// The defaults. The port and the profile are still to be set.
void display_settings_init(struct display_settings *settings, const char *name);
void display_settings_copy(struct display_settings *copy, const struct display_settings *settings);
void display_settings_finish(struct display_settings *settings);
