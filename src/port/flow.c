// Flow control and pacing: when an open port may be written to, and how much.
#include "port/flow.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"

// A unit that goes busy has room for only a few more bytes. poled promises at most 16, and keeps
// two in reserve for jitter.
#define IN_FLIGHT_MAX 14
// Refilling at half keeps the line full through a late wake-up.
#define REFILL_AT 7
#define POLL_FASTEST (2 * MILLISECOND)
#define POLL_SLOWEST (50 * MILLISECOND)
#define SHORTEST_LOGGED_BLOCK (500 * MILLISECOND)
#define SHORTEST_OUTAGE SECOND
// `status` holds up the loop to show the modem lines as they are now. However many ports it covers,
// that takes at most LOOK_PATIENCE in each LOOK_PERIOD.
#define LOOK_PATIENCE (3 * MILLISECOND)
#define LOOK_PERIOD (20 * MILLISECOND)
// The display comes for a reading in the loop's next turn, unless it has nothing to send any more.
#define LINES_LIFETIME (50 * MILLISECOND)

enum { XON = 0x11, XOFF = 0x13 };

static void enter_state(struct port *port, enum port_state state, usec_t now) {
	if (port->state == PORT_BLOCKED) {
		port->counters.blocked += now - port->since;
	}
	port->state = state;
	port->since = now;
}

static int read_modem(struct port *port) {
	return port->transport->ops->modem ? port->transport->ops->modem(port->transport) : -1;
}

static bool is_usable(const struct port *port) {
	return port->state != PORT_ABSENT && !port->is_lost;
}

static void follow_dsr(struct port *port, usec_t now) {
	if (!(port->modem & MODEM_DSR)) {
		port->flow.dsr_low_since = MIN(port->flow.dsr_low_since, now);
		return;
	}
	if (port->flow.dsr_low_since != NEVER && now - port->flow.dsr_low_since > SHORTEST_OUTAGE) {
		port->flow.outage_began = port->flow.dsr_low_since;
	}
	port->flow.dsr_low_since = NEVER;
	port->flow.dsr_was_high = true;
}

bool port_may_print(const struct port *port) {
	return port->host.settings->flow != FLOW_AUTO || port->modem < 0 || port->flow.dsr_was_high;
}

// What the device's own signals say against sending, or NULL.
static const char *busy_signal(const struct port *port) {
	enum flow flow = port->host.settings->flow;
	bool by_dsr = flow == FLOW_DSR || (flow == FLOW_AUTO && port->flow.dsr_was_high);
	if (by_dsr && !(port->modem & MODEM_DSR)) {
		return "DSR is low";
	}
	if (flow == FLOW_CTS && !(port->modem & MODEM_CTS)) {
		return "CTS is low";
	}
	return port->flow.got_xoff ? "the device sent XOFF" : NULL;
}

static void explain_stall(struct port *port) {
	trouble_set(&port->trouble, "unplug the device and plug it in again",
		    "%s is not answering: %s takes too long", port->host.settings->name,
		    port->flow.stalled_in);
}

// Says in `trouble` what stops the line, if anything does.
static bool is_stopped(struct port *port) {
	const char *signal = busy_signal(port);
	bool is_full = port->flow.last_write_refused || port->flow.stuck >= IN_FLIGHT_MAX;
	if (port->flow.stalled_in) {
		explain_stall(port);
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
	       (port->flow.stalled_in && flow_uses_modem_lines(port->host.settings->flow));
}

static size_t queued(struct port *port) {
	return port->transport->ops->queued ? port->transport->ops->queued(port->transport) : 0;
}

// Brings the state up to date with what the transport knows.
static void update_state(struct port *port, usec_t now) {
	if (!is_usable(port)) {
		return;
	}
	enum flow flow = port->host.settings->flow;
	port->modem = read_modem(port);
	port->flow.stuck = queued(port);
	if (port->modem >= 0 && (flow == FLOW_AUTO || flow == FLOW_DSR)) {
		follow_dsr(port, now);
	}
	enum port_state state = is_stopped(port) ? PORT_BLOCKED : PORT_OPEN;
	if (state != port->state) {
		enter_state(port, state, now);
	}

	bool long_block = state == PORT_BLOCKED && now - port->since >= SHORTEST_LOGGED_BLOCK;
	if (long_block != port->flow.block_is_logged) {
		port->flow.block_is_logged = long_block;
		if (long_block) {
			log_warning(port->host.display, "blocked: %s", port->trouble.reason);
		} else {
			log_info(port->host.display, "no longer blocked");
		}
		port->hooks.state_changed(port->hooks.context);
	}
}

bool flow_start(struct port *port, struct trouble *trouble) {
	const struct port_settings *settings = port->host.settings;
	if ((settings->flow == FLOW_DSR || settings->flow == FLOW_CTS) && read_modem(port) < 0) {
		trouble_set(trouble, "set flow = auto or none",
			    "flow = %s needs modem lines, and %s has none",
			    flow_names[settings->flow], settings->name);
		return false;
	}
	usec_t now = port->free_at = clock_steady();
	port->flow = (struct flow_state){.dsr_low_since = NEVER, .outage_began = NEVER};
	enter_state(port, PORT_OPEN, now);
	update_state(port, now);
	return true;
}

void flow_stop(struct port *port) {
	port->modem = -1;
	if (port->state != PORT_ABSENT) {
		enter_state(port, PORT_ABSENT, clock_steady());
	}
}

void flow_signalled(struct port *port) {
	usec_t now = clock_steady();
	if (port->flow.awaits_lines) {
		port->flow.awaits_lines = false;
		port->flow.lines_fresh_until = now + LINES_LIFETIME;
	}
	update_state(port, now);
	port->hooks.wake(port->hooks.context);
}

// With `flow = xonxoff` those two bytes are taken out, and the runs between them are passed on.
void flow_received(struct port *port, const uint8_t *bytes, size_t length) {
	port->counters.bytes_received += length;
	for (size_t start = 0, end = 0; start < length; start = ++end) {
		while (end < length && (port->host.settings->flow != FLOW_XONXOFF ||
					(bytes[end] != XON && bytes[end] != XOFF))) {
			end++;
		}
		if (end > start) {
			port->hooks.received(port->hooks.context, bytes + start, end - start);
		}
		if (end < length) {
			port->flow.got_xoff = bytes[end] == XOFF;
			flow_signalled(port);
		}
	}
}

void flow_stalled(struct port *port, const char *activity) {
	port->flow.stalled_in = activity;
	if (activity) {
		explain_stall(port);
	}
	update_state(port, clock_steady());
	port->hooks.wake(port->hooks.context);
}

static bool start_look(struct port *port, usec_t patience) {
	return port->transport->ops->look && port->transport->ops->look(port->transport, patience);
}

void port_look(struct port *port, usec_t now) {
	if (is_usable(port)) {
		update_state(port, now);
		usec_t *began = &port->host.loop->looks_began;
		*began = now - *began < LOOK_PERIOD ? *began : now;
		start_look(port, *began + LOOK_PATIENCE - now);
	}
}

usec_t port_take_outage(struct port *port) {
	usec_t began = port->flow.outage_began;
	port->flow.outage_began = NEVER;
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
	if (!is_usable(port) || in_flight(port, now) > REFILL_AT) {
		return 0;
	}
	update_state(port, now);
	// Every write needs a reading of its own. The device may have gone busy just after it
	// began, so whatever was in flight at that moment counts.
	usec_t looked_at = now;
	if (now < port->flow.lines_fresh_until) {
		port->flow.lines_fresh_until = 0;
		looked_at = port->transport->looked_at;
	} else if (flow_uses_modem_lines(port->host.settings->flow) && start_look(port, 0)) {
		port->flow.awaits_lines = true;
		return 0;
	}
	// A port that refused bytes is offered more: only a write shows that it has recovered.
	size_t used = MAX(in_flight(port, looked_at), port->flow.stuck);
	return !busy_signal(port) && used < IN_FLIGHT_MAX ? IN_FLIGHT_MAX - used : 0;
}

// Polls are frequent at first, so that a slow printer loses no time, and rarer as the wait goes on.
static usec_t next_poll(usec_t since, usec_t now) {
	return now + MIN(MAX((now - since) / 8, POLL_FASTEST), POLL_SLOWEST);
}

usec_t port_retry_at(const struct port *port, usec_t now) {
	if (!is_usable(port)) {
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
	// `now` may be old if the process was held up, and the line would seem freer than it is.
	usec_t written_at = clock_steady();
	port->free_at = MAX(port->free_at, written_at) + taken * port->byte_time;
	port->counters.bytes += (uint64_t)taken;
	if (port->flow.last_write_refused != (taken == 0)) {
		port->flow.last_write_refused = taken == 0;
		update_state(port, now);
	}
	return (size_t)taken;
}

usec_t port_left_at(struct port *port, uint64_t count, usec_t now) {
	if (!is_usable(port) || count > port->counters.bytes) {
		return NEVER;
	}
	uint64_t written_after = port->counters.bytes - count;
	usec_t by_clock =
		port->free_at - (usec_t)MIN(written_after, IN_FLIGHT_MAX) * port->byte_time;
	by_clock = written_after > IN_FLIGHT_MAX ? MIN(by_clock, now) : by_clock;
	return by_clock <= now && unconfirmed(port) > written_after ? next_poll(by_clock, now)
								    : by_clock;
}
