#include "base/permission.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME_BYTES 33
#define RECORD_BYTES 16384 // a group's record lists all its members

static void name_group(gid_t id, char name[NAME_BYTES]) {
	struct group group, *found = NULL;
	char record[RECORD_BYTES];
	getgrgid_r(id, &group, record, sizeof(record), &found);
	if (found) {
		snprintf(name, NAME_BYTES, "%s", group.gr_name);
	} else {
		snprintf(name, NAME_BYTES, "%u", id);
	}
}

static void name_user(uid_t id, char name[NAME_BYTES]) {
	struct passwd user, *found = NULL;
	char record[RECORD_BYTES];
	getpwuid_r(id, &user, record, sizeof(record), &found);
	snprintf(name, NAME_BYTES, "%s", found ? user.pw_name : "USER");
}

void permission_advise(const char *path, char advice[PERMISSION_ADVICE_MAX]) {
	int cause = errno;
	char copy[PATH_MAX], group[NAME_BYTES], user[NAME_BYTES];
	snprintf(copy, sizeof(copy), "%s", path);

	// If the file cannot even be seen, the obstacle is a folder on the way to it.
	char *obstacle = copy;
	mode_t needed = S_IRGRP | S_IWGRP;
	struct stat info = {0};
	while (stat(obstacle, &info) < 0 && strlen(obstacle) > 1) {
		obstacle = dirname(obstacle);
		needed = S_IXGRP;
	}
	name_group(info.st_gid, group);
	name_user(geteuid(), user);
	if ((info.st_mode & needed) != needed || info.st_gid == 0) {
		snprintf(advice, PERMISSION_ADVICE_MAX,
			 "%.90s has mode %04o and the group %s; it must be opened to an ordinary "
			 "group",
			 obstacle, info.st_mode & ALLPERMS, group);
	} else if (info.st_gid == getegid() || group_member(info.st_gid)) {
		snprintf(advice, PERMISSION_ADVICE_MAX,
			 "%s is in its group %s already, so a sandbox may be in the way", user,
			 group);
	} else {
		snprintf(advice, PERMISSION_ADVICE_MAX,
			 "join the group %s with \"sudo usermod -aG %s %s\", then log in again",
			 group, group, user);
	}
	errno = cause;
}
