#include "daemon/supervisor.h"

#include <inttypes.h>
#include <systemd/sd-daemon.h>

#define DISPLAYS_NAMED_MAX 4

static void add_status(const struct hub *hub, struct buffer *out) {
	struct buffer troubles = {0};
	size_t open = 0;
	for (size_t i = 0; i < hub->display_count; i++) {
		const struct display *display = hub->displays[i];
		if (display_get_status(display).state == PORT_OPEN) {
			open++;
		} else if (i - open < DISPLAYS_NAMED_MAX) {
			buffer_add_format(&troubles, "; %s is %s", display_name(display),
					  port_state_name(display_get_status(display).state));
		}
	}
	buffer_add_format(out, "STATUS=%zu of %zu ports open%s", open, hub->display_count,
			  buffer_string(&troubles));
	buffer_finish(&troubles);
}

static void notify(const struct supervisor *supervisor, const char *state_lines) {
	struct buffer message = {0};
	buffer_add_string(&message, state_lines);
	add_status(supervisor->hub, &message);
	sd_notify(false, buffer_string(&message));
	buffer_finish(&message);
}

static void send_status(void *context) {
	notify(context, "");
}

static void on_event(struct observer *observer, const struct display_event *event) {
	struct supervisor *supervisor = CONTAINER_OF(observer, struct supervisor, observer);
	if (event->kind == DISPLAY_STATE) {
		timer_set(&supervisor->status, 0);
	}
}

static void feed_watchdog(void *context) {
	struct supervisor *supervisor = context;
	sd_notify(false, "WATCHDOG=1");
	timer_set(&supervisor->watchdog, clock_steady() + supervisor->watchdog_interval);
}

void supervisor_init(struct supervisor *supervisor, struct hub *hub) {
	*supervisor = (struct supervisor){.hub = hub, .observer.notify = on_event};
	timer_init(&supervisor->status, hub->loop, send_status, supervisor);
	timer_init(&supervisor->watchdog, hub->loop, feed_watchdog, supervisor);
	LIST_INSERT_HEAD(&hub->observers, &supervisor->observer, entry);

	uint64_t limit;
	if (sd_watchdog_enabled(false, &limit) > 0) {
		supervisor->watchdog_interval = (usec_t)limit / 2;
		timer_set(&supervisor->watchdog, 0);
	}
}

void supervisor_finish(struct supervisor *supervisor) {
	LIST_REMOVE(&supervisor->observer, entry);
	timer_finish(&supervisor->status);
	timer_finish(&supervisor->watchdog);
}

void supervisor_ready(struct supervisor *supervisor) {
	notify(supervisor, "READY=1\n");
}

void supervisor_reloading(void) {
	sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_steady());
}

void supervisor_stopping(void) {
	sd_notify(false, "STOPPING=1");
}
