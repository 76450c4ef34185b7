// The port's gate: flow control and pacing.
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "port/port_private.h"

// A unit that goes busy has room for few more bytes. Two under the promised 16 allow for jitter.
#define IN_FLIGHT 14
// Refilling at half keeps the line full through a late wake-up.
#define REFILL_AT 7
#define POLL_FASTEST (2 * MILLISECOND)
#define POLL_SLOWEST (50 * MILLISECOND)
#define BLOCK_WORTH_TELLING (500 * MILLISECOND)
#define OUTAGE SECOND
// `status` holds up the loop for so long, at most, to show the modem lines as they are now.
#define LOOK_PATIENCE (2 * MILLISECOND)

static void follow_dsr(struct port *port, usec_t now) {
	if (!(port->modem & MODEM_DSR)) {
		port->dsr_low_since = MIN(port->dsr_low_since, now);
		return;
	}
	if (port->dsr_low_since != NEVER && now - port->dsr_low_since > OUTAGE) {
		port->outage_began = port->dsr_low_since;
	}
	port->dsr_low_since = NEVER;
	port->dsr_seen = true;
}

bool port_may_print(const struct port *port) {
	return port->host.settings->flow != FLOW_AUTO || port->modem < 0 || port->dsr_seen;
}

// What the device's own signals say against sending, or NULL.
static const char *busy_signal(const struct port *port) {
	enum flow flow = port->host.settings->flow;
	bool by_dsr = flow == FLOW_DSR || (flow == FLOW_AUTO && port->dsr_seen);
	if (by_dsr && !(port->modem & MODEM_DSR)) {
		return "DSR is low";
	}
	if (flow == FLOW_CTS && !(port->modem & MODEM_CTS)) {
		return "CTS is low";
	}
	return port->xoff ? "the device sent XOFF" : NULL;
}

void port_explain_stall(struct port *port) {
	trouble_set(&port->trouble, "unplug the device and plug it in again",
		    "%s is not answering: %s takes too long", port->host.settings->name,
		    port->stalled_in);
}

// Says in `trouble` what stops the line, if anything does.
static bool is_stopped(struct port *port) {
	const char *signal = busy_signal(port);
	bool is_full = port->refused_bytes || port->stuck >= IN_FLIGHT;
	if (port->stalled_in) {
		port_explain_stall(port);
	} else if (signal) {
		trouble_set(
			&port->trouble,
			"check the display's power and cable, and the printer's paper and cover",
			"%s", signal);
	} else if (is_full) {
		trouble_set(&port->trouble, "check whatever is at the other end of the port",
			    "the port takes no more bytes");
	} else if (!port_may_print(port)) {
		trouble_set(&port->trouble,
			    "check the display's power; on a cable without DSR, set flow = none",
			    "DSR has never been high: the screen is sent anyway, and print jobs "
			    "are held");
	} else {
		port->trouble.reason[0] = '\0';
		port->trouble.advice = NULL;
	}
	return signal || is_full ||
	       (port->stalled_in && flow_uses_modem_lines(port->host.settings->flow));
}

static size_t queued(struct port *port) {
	return port->transport->ops->queued ? port->transport->ops->queued(port->transport) : 0;
}

void port_update(struct port *port, usec_t now) {
	if (port->state == PORT_ABSENT || port->lost) {
		return;
	}
	enum flow flow = port->host.settings->flow;
	port->modem = port_read_modem(port);
	port->stuck = queued(port);
	if (port->modem >= 0 && (flow == FLOW_AUTO || flow == FLOW_DSR)) {
		follow_dsr(port, now);
	}
	enum port_state state = is_stopped(port) ? PORT_BLOCKED : PORT_OPEN;
	if (state != port->state) {
		port_enter(port, state, now);
	}

	bool long_block = state == PORT_BLOCKED && now - port->since >= BLOCK_WORTH_TELLING;
	if (long_block != port->announced_block) {
		port->announced_block = long_block;
		if (long_block) {
			log_warning(port->host.display, "blocked: %s", port->trouble.reason);
		} else {
			log_info(port->host.display, "no longer blocked");
		}
		port->hooks.state_changed(port->hooks.context);
	}
}

static bool start_look(struct port *port, usec_t patience) {
	return port->transport->ops->look && port->transport->ops->look(port->transport, patience);
}

void port_look(struct port *port, usec_t now) {
	if (port->state != PORT_ABSENT && !port->lost) {
		port_update(port, now);
		start_look(port, LOOK_PATIENCE);
	}
}

usec_t port_take_outage(struct port *port) {
	usec_t began = port->outage_began;
	port->outage_began = NEVER;
	return began;
}

static size_t unconfirmed(struct port *port) {
	const struct transport_ops *ops = port->transport->ops;
	return ops->unconfirmed ? ops->unconfirmed(port->transport) : queued(port);
}

static size_t in_flight(const struct port *port, usec_t now) {
	return (size_t)((MAX(port->free_at - now, 0) + port->byte_time - 1) / port->byte_time);
}

size_t port_room(struct port *port, usec_t now) {
	if (port->state == PORT_ABSENT || port->lost || in_flight(port, now) > REFILL_AT) {
		return 0;
	}
	port_update(port, now);
	// Every write needs a reading of its own. The device may have gone busy just after it
	// began, so whatever was in flight at that moment counts.
	usec_t looked_at = now;
	if (now < port->lines_fresh_until) {
		port->lines_fresh_until = 0;
		looked_at = port->transport->looked_at;
	} else if (flow_uses_modem_lines(port->host.settings->flow) && start_look(port, 0)) {
		port->awaits_lines = true;
		return 0;
	}
	// A port that refused bytes is offered more: only a write shows that it has recovered.
	size_t used = MAX(in_flight(port, looked_at), port->stuck);
	return !busy_signal(port) && used < IN_FLIGHT ? IN_FLIGHT - used : 0;
}

// A short wait is watched closely, so that a slow printer loses no time; a long one cheaply.
static usec_t next_poll(usec_t since, usec_t now) {
	return now + MIN(MAX((now - since) / 8, POLL_FASTEST), POLL_SLOWEST);
}

usec_t port_retry_at(const struct port *port, usec_t now) {
	if (port->state == PORT_ABSENT || port->lost) {
		return NEVER;
	}
	if (in_flight(port, now) > REFILL_AT) {
		return port->free_at - REFILL_AT * port->byte_time;
	}
	return next_poll(port->state == PORT_BLOCKED ? port->since : now, now);
}

size_t port_write(struct port *port, const uint8_t *bytes, size_t length, usec_t now) {
	ssize_t taken = port->transport->ops->write(port->transport, bytes, length);
	if (taken < 0) {
		struct trouble trouble;
		trouble_set(&trouble, "check the cable", "cannot write to %s: %s",
			    port->host.settings->name, strerror(errno));
		port->host.lost(&port->host, &trouble);
		return 0;
	}
	// Not `now`: had the process been held up since, the line would seem freer than it is.
	usec_t written_at = clock_steady();
	port->free_at = MAX(port->free_at, written_at) + taken * port->byte_time;
	port->counters.bytes += (uint64_t)taken;
	if (port->refused_bytes != (taken == 0)) {
		port->refused_bytes = taken == 0;
		port_update(port, now);
	}
	return (size_t)taken;
}

usec_t port_left_at(struct port *port, uint64_t count, usec_t now) {
	if (port->state == PORT_ABSENT || port->lost || count > port->counters.bytes) {
		return NEVER;
	}
	uint64_t later = port->counters.bytes - count;
	usec_t by_clock = port->free_at - (usec_t)MIN(later, IN_FLIGHT) * port->byte_time;
	by_clock = later > IN_FLIGHT ? MIN(by_clock, now) : by_clock;
	return by_clock <= now && unconfirmed(port) > later ? next_poll(by_clock, now) : by_clock;
}
