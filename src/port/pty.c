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

// A user may have only a few inotify instances. If this fails, the pty still works.
static void watch_slave(struct pty *pty) {
	pty->watcher = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	inotify_add_watch(pty->watcher, pty->name, IN_CLOSE);
}

void pty_init(struct pty *pty) {
	*pty = (struct pty){.master = -1, .slave = -1, .watcher = -1};
}

bool pty_open(struct pty *pty, struct error *error) {
	if (!open_pair(pty)) {
		error_format(error, ERROR_BAD_REQUEST, "cannot make a pty: %s", strerror(errno));
		pty_finish(pty);
		return false;
	}
	watch_slave(pty);
	return true;
}

void pty_adopt_side(struct pty *pty, int fd) {
	if (pty->master < 0 && ptsname_r(fd, pty->name, sizeof(pty->name)) == 0) {
		pty->master = fd;
		fcntl(fd, F_SETFL, O_NONBLOCK);
		watch_slave(pty);
	} else if (pty->slave < 0 && isatty(fd)) {
		pty->slave = fd;
		ioctl(fd, TIOCNXCL); // a till that set this may have gone while nobody was watching
	} else {
		close(fd);
	}
}

// Another program may have taken the path since.
static bool owns_link(const struct pty *pty) {
	char target[sizeof(pty->name)] = "";
	return pty->link && readlink(pty->link, target, sizeof(target) - 1) > 0 &&
	       strcmp(target, pty->name) == 0;
}

bool pty_make_link(struct pty *pty, const char *link, struct error *error) {
	struct stat status;
	pty->link = link;
	if (owns_link(pty)) {
		return true;
	}
	bool is_link = lstat(link, &status) == 0 && S_ISLNK(status.st_mode);
	return ((!is_link || unlink(link) == 0) && symlink(pty->name, link) == 0) ||
	       error_set(error, "cannot make the link %s: %s", link, strerror(errno));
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
	pty_init(pty);
}

// A real port forgets TIOCEXCL at its last close. Here that never comes, as `slave` stays open.
void pty_tidy(struct pty *pty) {
	struct inotify_event event;
	while (read(pty->watcher, &event, sizeof(event)) > 0) {
		ioctl(pty->slave, TIOCNXCL);
	}
}
