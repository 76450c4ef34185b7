#include "port/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static bool open_pair(struct pty *pty) {
	pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 ||
	    ptsname_r(pty->master, pty->name, sizeof(pty->name)) != 0) {
		return false;
	}
	struct termios settings;
	pty->slave = open(pty->name, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (pty->slave < 0 || tcgetattr(pty->slave, &settings) != 0) {
		return false;
	}
	cfmakeraw(&settings);
	return tcsetattr(pty->slave, TCSANOW, &settings) == 0;
}

static bool make_link(struct pty *pty, const char *link) {
	struct stat status;
	if (lstat(link, &status) == 0 && S_ISLNK(status.st_mode) && unlink(link) != 0) {
		return false;
	}
	if (symlink(pty->name, link) != 0) {
		return false;
	}
	pty->link = link;
	return true;
}

bool pty_init(struct pty *pty, const char *link, struct error *error) {
	*pty = (struct pty){.master = -1, .slave = -1, .watcher = -1};
	if (!open_pair(pty)) {
		return error_set(error, "cannot make a pty: %s", strerror(errno));
	}
	// A user may have only a few inotify instances. If this fails, the pty still works.
	pty->watcher = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	inotify_add_watch(pty->watcher, pty->name, IN_CLOSE);
	return make_link(pty, link) ||
	       error_set(error, "cannot make the link %s: %s", link, strerror(errno));
}

// Another program may have taken the path since.
static bool owns_link(const struct pty *pty) {
	char target[sizeof(pty->name)] = "";
	return pty->link && readlink(pty->link, target, sizeof(target) - 1) > 0 &&
	       strcmp(target, pty->name) == 0;
}

void pty_finish(struct pty *pty) {
	if (owns_link(pty)) {
		unlink(pty->link);
	}
	const int fds[] = {pty->watcher, pty->slave, pty->master};
	for (size_t i = 0; i < COUNT_OF(fds); i++) {
		if (fds[i] >= 0) {
			close(fds[i]);
		}
	}
}

// A real port forgets TIOCEXCL at its last close. Here that never comes, as `slave` stays open.
void pty_tidy(struct pty *pty) {
	struct inotify_event event;
	while (read(pty->watcher, &event, sizeof(event)) > 0) {
		ioctl(pty->slave, TIOCNXCL);
	}
}
