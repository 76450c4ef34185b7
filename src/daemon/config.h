// The daemon's configuration, once it has been checked.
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

// These two add all that they find wrong to `findings`, and return whether that is free of errors.
// They open no port and no socket. The caller finishes `config` even if they fail.
bool config_read(struct config *config, const char *path, struct findings *findings);
bool config_build(struct config *config, const struct sections *sections,
		  struct findings *findings);
// Like config_read, for a reload: it logs the warnings, or sums up the errors in `error`.
bool config_load(struct config *config, const char *path, struct error *error);
// Makes poled's run folder, if the configuration puts a file there.
bool config_prepare_folders(const struct config *config, struct error *error);
void config_finish(struct config *config);

// For config.c: each adds one section to `config`, whose array has room for it. Listeners come
// after all displays, and are checked against them if those are valid.
bool config_add_display(struct config *config, const struct section *section,
			struct findings *findings);
void config_add_listener(struct config *config, const struct section *section,
			 bool displays_are_valid, struct findings *findings);
