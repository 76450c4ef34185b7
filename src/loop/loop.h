// The event loop, and what its users share.
#pragma once

#include <sys/queue.h>

#include "base/clock.h"

struct loop {
	struct event_base *base;
	struct task_pool *tasks;
	// One inotify instance serves every link: a user may have only 128.
	struct event *link_event;
	LIST_HEAD(, link_watch) link_watches;
	LIST_HEAD(, node) closing_nodes; // devices whose close has not returned yet
	usec_t looks_began;		 // when `status` last began to wait for modem lines
	void *held_ports; // a tsearch tree of the ports that have a transport, by name
};

void loop_init(struct loop *loop);
// Whatever used the loop must be gone.
void loop_finish(struct loop *loop);
