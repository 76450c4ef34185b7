#include "polectl/direct_port.h"

#include <event2/event.h>

// How long a port may take to open, or go without taking a byte.
#define PATIENCE (5 * SECOND)
#define POLL (5 * MILLISECOND)

// direct_port_send looks at the port after every turn of the loop, so it needs no callback.
static void ignore(void *context MAYBE_UNUSED) {
}

static void ignore_bytes(void *context MAYBE_UNUSED, const uint8_t *bytes MAYBE_UNUSED,
			 size_t length MAYBE_UNUSED) {
}

void direct_port_open(struct direct_port *direct, const struct port_settings *settings) {
	static const struct port_hooks hooks = {.opened = ignore,
						.closed = ignore,
						.state_changed = ignore,
						.wake = ignore,
						.received = ignore_bytes};
	direct_port_close(direct);
	*direct = (struct direct_port){.settings = *settings, .is_open = true};
	loop_init(&direct->loop);
	timer_init(&direct->timer, &direct->loop, ignore, NULL);
	port_init(&direct->port, &direct->loop, "polectl", &direct->settings, NULL, &hooks);
}

void direct_port_close(struct direct_port *direct) {
	if (direct->is_open) {
		port_finish(&direct->port);
		timer_finish(&direct->timer);
		loop_finish(&direct->loop);
		direct->is_open = false;
	}
}

static void run_loop(struct direct_port *direct) {
	timer_set(&direct->timer, clock_steady() + POLL);
	event_base_loop(direct->loop.base, EVLOOP_ONCE);
}

// A port that is still connecting has a transport.
static bool has_failed(const struct port *port) {
	return port_is_offline(port) && !port->transport;
}

static bool fail(const struct direct_port *direct, struct error *error) {
	const struct trouble *trouble = &direct->port.trouble;
	const char *reason = trouble->reason[0] ? trouble->reason : "the port takes no bytes";
	return trouble->advice ? error_set(error, "%s; %s", reason, trouble->advice)
			       : error_set(error, "%s", reason);
}

bool direct_port_send(struct direct_port *direct, const void *bytes, size_t length, usec_t pause,
		      struct error *error) {
	struct port *port = &direct->port;
	usec_t progress_at = clock_steady();
	for (size_t sent = 0;; run_loop(direct)) {
		usec_t now = clock_steady();
		if (has_failed(port) || now > progress_at + PATIENCE) {
			return fail(direct, error);
		}
		if (port->state == PORT_ABSENT) {
			continue;
		}
		size_t room = sent < length ? port_room(port, now) : 0;
		size_t count = MIN(room, length - sent);
		size_t taken =
			count ? port_write(port, (const uint8_t *)bytes + sent, count, now) : 0;
		sent += taken;
		progress_at = taken ? now : progress_at;
		if (sent == length && port_left_at(port, port->counters.bytes, now) <= now &&
		    now >= port->free_at + pause) {
			return true;
		}
	}
}
