// The paths that were chosen when poled was built, and the folders in which it puts files.
#pragma once

#include "base/error.h"

#define DEFAULT_TCP_ADDRESS "tcp:127.0.0.1:5220"

extern const char default_config_path[];
// The socket that the shipped configuration names, in poled's run folder.
extern const char default_socket_address[];

// Makes poled's run folder if `path` lies in it. A reboot may have removed that folder, and without
// systemd nobody else makes it. Any other folder is the admin's to make.
bool path_prepare_folder(const char *path, struct error *error);
// Fails if the folder of `path` is missing and path_prepare_folder could not mend that, or if
// `path` is a folder itself.
bool path_check_folder(const char *path, struct error *error);
