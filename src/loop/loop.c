#include "loop/loop.h"

#include <event2/event.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/log.h"
#include "loop/task.h"

static void log_from_libevent(int severity, const char *message) {
	log_message(severity >= EVENT_LOG_WARN ? LOG_LEVEL_WARNING : LOG_LEVEL_DEBUG, NULL,
		    "libevent: %s", message);
}

void loop_init(struct loop *loop) {
	event_set_log_callback(log_from_libevent);
	struct event_config *config = alloc_check(event_config_new());
	// Pacing needs timers that are good to a fraction of a millisecond.
	event_config_set_flag(config,
			      EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME);
	*loop = (struct loop){.base = alloc_check(event_base_new_with_config(config))};
	event_config_free(config);
	loop->tasks = task_pool_create(loop->base);
}

void loop_finish(struct loop *loop) {
	task_pool_destroy(loop->tasks);
	if (loop->link_event) {
		int fd = event_get_fd(loop->link_event);
		event_free(loop->link_event);
		close(fd);
	}
	// Cancelled look-ups and freed connections end in callbacks of their own.
	event_base_loop(loop->base, EVLOOP_NONBLOCK);
	event_base_free(loop->base);
}
