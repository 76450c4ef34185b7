// Tells when a symbolic link is replaced or removed, at no cost while it is not.
#pragma once

#include "loop/loop.h"

struct link_watch {
	LIST_ENTRY(link_watch) entry;
	int descriptor;
	const char *path;
	void (*changed)(struct link_watch *watch);
};

// `path` must outlive the watch. If it is no link, or inotify is used up, `changed` is never
// called. `changed` must not finish a watch.
void link_watch_init(struct link_watch *watch, struct loop *loop, const char *path,
		     void (*changed)(struct link_watch *watch));
void link_watch_finish(struct link_watch *watch, struct loop *loop);
