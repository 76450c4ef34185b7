#include "port/link_watch.h"

#include <errno.h>
#include <event2/event.h>
#include <stdbool.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"

static void arm(struct link_watch *watch, int fd) {
	watch->descriptor = inotify_add_watch(
		fd, watch->path, IN_DONT_FOLLOW | IN_ATTRIB | IN_DELETE_SELF | IN_MOVE_SELF);
}

// Changes are rare, so every watch is told, whichever link changed.
static void on_change(evutil_socket_t fd, short what MAYBE_UNUSED, void *context) {
	struct loop *loop = context;
	char events[4096];
	while (read(fd, events, sizeof(events)) > 0) {
	}
	struct link_watch *watch;
	LIST_FOREACH(watch, &loop->link_watches, entry) {
		if (watch->descriptor >= 0) {
			arm(watch, fd);
			watch->changed(watch);
		}
	}
}

static bool start_inotify(struct loop *loop) {
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (fd < 0) {
		log_warning(NULL, "cannot watch links for changes: %s", strerror(errno));
		return false;
	}
	loop->link_event =
		alloc_check(event_new(loop->base, fd, EV_READ | EV_PERSIST, on_change, loop));
	event_add(loop->link_event, NULL);
	return true;
}

void link_watch_init(struct link_watch *watch, struct loop *loop, const char *path,
		     void (*changed)(struct link_watch *watch)) {
	*watch = (struct link_watch){.descriptor = -1, .path = path, .changed = changed};
	LIST_INSERT_HEAD(&loop->link_watches, watch, entry);
	struct stat info;
	if (lstat(path, &info) == 0 && S_ISLNK(info.st_mode) &&
	    (loop->link_event || start_inotify(loop))) {
		arm(watch, event_get_fd(loop->link_event));
	}
}

void link_watch_finish(struct link_watch *watch, struct loop *loop) {
	LIST_REMOVE(watch, entry);
	if (watch->descriptor >= 0) {
		inotify_rm_watch(event_get_fd(loop->link_event), watch->descriptor);
	}
}
