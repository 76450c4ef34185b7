#include "daemon/paths.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define RUN_FOLDER RUNSTATEDIR "/poled"

const char default_config_path[] = SYSCONFDIR "/poled/poled.conf";
const char default_socket_address[] = "unix:" RUN_FOLDER "/poled.sock";

static bool is_in_run_folder(const char *path) {
	size_t length = strlen(RUN_FOLDER "/");
	return strncmp(path, RUN_FOLDER "/", length) == 0 && !strchr(path + length, '/');
}

static bool is_missing(const char *path) {
	return access(path, F_OK) < 0 && errno == ENOENT;
}

bool path_prepare_folder(const char *path, struct error *error) {
	if (!is_in_run_folder(path)) {
		return true;
	}
	char folder[] = RUN_FOLDER "/";
	for (char *slash = folder; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		if (is_missing(folder) && mkdir(folder, 0755) < 0) {
			return error_set(error, "cannot make the folder %s: %s", folder,
					 strerror(errno));
		}
	}
	return true;
}

bool path_check_folder(const char *path, struct error *error) {
	struct stat info;
	if (stat(path, &info) == 0 && S_ISDIR(info.st_mode)) {
		return error_set(error, "%s is a folder; expected the name of a file", path);
	}
	char copy[PATH_MAX];
	snprintf(copy, sizeof(copy), "%s", path);
	char *folder = dirname(copy);
	if (!is_missing(folder)) {
		return true;
	}
	if (!is_in_run_folder(path)) {
		return error_set(error, "the folder %s does not exist", folder);
	}
	while (is_missing(folder)) {
		folder = dirname(folder);
	}
	return access(folder, W_OK) == 0 ||
	       error_set(error, "the folder %s does not exist, and this user cannot make it",
			 RUN_FOLDER);
}
