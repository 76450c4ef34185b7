// The daemon's configuration, checked.
#pragma once

#include "base/log.h"
#include "daemon/sections.h"
#include "display/settings.h"
#include "net/settings.h"

struct config {
	enum log_level log_level;
	unsigned max_clients;
	char *state_file; // or NULL
	struct display_settings *displays;
	size_t display_count;
	struct listener_settings *listeners;
	size_t listener_count;
};

// These two initialise `config`, which is the caller's to finish even if they fail. Neither opens
// a port or a socket.
bool config_load(struct config *config, const char *path, struct error *error);
bool config_build(struct config *config, const struct sections *sections, struct error *error);
void config_finish(struct config *config);

// For config.c: each reads one section into settings that were initialised. The displays are
// read first.
bool config_read_display(struct display_settings *display, const struct section *section,
			 struct error *error);
bool config_read_listener(struct listener_settings *listener, const struct section *section,
			  const struct config *config, struct error *error);
