#include "port/port.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "port/port_private.h"

#define RETRY (500 * MILLISECOND)
// After so many connections in a row that did not last, the log hears only of one that does.
#define BRIEF_OPENS_MAX 3
#define LASTING (10 * SECOND)
// The display comes for a reading in the loop's next turn, unless it has nothing to send any more.
#define LINES_LIFETIME (50 * MILLISECOND)

enum { XON = 0x11, XOFF = 0x13 };

static struct port *port_of(struct transport_host *host) {
	return CONTAINER_OF(host, struct port, host);
}

const char *port_state_name(enum port_state state) {
	return state == PORT_OPEN ? "open" : state == PORT_BLOCKED ? "blocked" : "absent";
}

void port_enter(struct port *port, enum port_state state, usec_t now) {
	if (port->state == PORT_BLOCKED) {
		port->counters.blocked += now - port->since;
	}
	port->state = state;
	port->since = now;
}

static int compare_ports(const void *a, const void *b) {
	const struct port_settings *first = ((const struct port *)a)->host.settings;
	const struct port_settings *second = ((const struct port *)b)->host.settings;
	int order = strcmp(first->name, second->name);
	return order == 0 && first->kind->is_simulated ? (a > b) - (a < b) : order;
}

// After a reload the port's last display may still be printing or saying goodbye, and a device
// server has no lock to keep two of them apart.
static void open_transport(struct port *port) {
	void **held = &port->host.loop->held_ports;
	const struct port *const *holder = alloc_check(tsearch(port, held, compare_ports));
	if (*holder != port) {
		trouble_set(&port->trouble, "wait a moment", "display %s is still using %s",
			    (*holder)->host.display, port->host.settings->name);
		return;
	}
	port->transport = port->host.settings->kind->open(&port->host, &port->trouble);
	if (!port->transport) {
		tdelete(port, held, compare_ports);
	}
}

static void close_transport(struct port *port) {
	if (port->transport) {
		port->transport->ops->close(port->transport);
		tdelete(port, &port->host.loop->held_ports, compare_ports);
	}
	port->transport = NULL;
	port->lost = false;
	port->modem = -1;
	port->stalled_in = NULL;
	port->is_opening = port->awaits_lines = false;
	port->lines_fresh_until = 0;
}

// An absent port is normal: one line says so, and another only if the obstacle changes.
static void note_absence(struct port *port, bool was_attempt) {
	bool changed = port->failed_with && port->failed_with != port->trouble.advice;
	bool is_news = !port->logged_absent || (was_attempt && changed);
	if (is_news) {
		log_warning(port->host.display, "absent: %s%s", port->trouble.reason,
			    port->brief_opens == BRIEF_OPENS_MAX ? "; no connection lasts" : "");
	}
	if (is_news || !was_attempt) {
		port->hooks.state_changed(port->hooks.context);
	}
	port->logged_absent = true;
	port->failed_with = was_attempt ? port->trouble.advice : NULL;
	timer_set(&port->timer, clock_steady() + RETRY);
}

static void note_presence(struct port *port) {
	log_info(port->host.display, "opened %s", port->host.settings->name);
	port->logged_absent = false;
	port->failed_with = NULL;
}

int port_read_modem(struct port *port) {
	return port->transport->ops->modem ? port->transport->ops->modem(port->transport) : -1;
}

static void on_lost(struct transport_host *host, const struct trouble *trouble) {
	struct port *port = port_of(host);
	if (!port->lost) {
		port->lost = true;
		port->moved = !trouble;
		port->trouble = trouble ? *trouble : port->trouble;
		timer_set(&port->timer, 0);
	}
}

static void on_connected(struct transport_host *host) {
	struct port *port = port_of(host);
	const struct port_settings *settings = host->settings;
	if (port->lost) {
		return;
	}
	if ((settings->flow == FLOW_DSR || settings->flow == FLOW_CTS) &&
	    port_read_modem(port) < 0) {
		struct trouble trouble;
		trouble_set(&trouble, "set flow = auto or none",
			    "flow = %s needs modem lines, and %s has none",
			    flow_names[settings->flow], settings->name);
		on_lost(host, &trouble);
		return;
	}
	usec_t now = clock_steady();
	port_enter(port, PORT_OPEN, now);
	port->counters.opens++;
	port->free_at = now;
	port->opened_at = now;
	port->announced_block = port->is_opening = false;
	port->stalled_in = NULL;
	port->dsr_seen = port->xoff = port->refused_bytes = false;
	port->dsr_low_since = port->outage_began = NEVER;
	port_update(port, now);

	if (port->brief_opens < BRIEF_OPENS_MAX) {
		note_presence(port);
	} else {
		timer_set(&port->timer, now + LASTING);
	}
	port->hooks.opened(port->hooks.context);
	port->hooks.state_changed(port->hooks.context);
}

static void attempt(struct port *port) {
	open_transport(port);
	if (!port->transport) {
		note_absence(port, true);
	} else if (!port->transport->connecting) {
		on_connected(&port->host);
	}
}

static void on_timer(void *context) {
	struct port *port = context;
	bool was_open = port->state != PORT_ABSENT;
	if (!port->lost) {
		(was_open ? note_presence : attempt)(port);
		return;
	}
	if (port->is_opening) {
		port->hooks.wake(port->hooks.context);
	}
	close_transport(port);
	if (was_open) {
		usec_t now = clock_steady();
		bool brief =
			port->host.settings->kind->is_remote && now - port->opened_at < LASTING;
		port->brief_opens = brief ? port->brief_opens + 1 : 0;
		port_enter(port, PORT_ABSENT, now);
		port->hooks.closed(port->hooks.context);
	}
	if (port->moved) {
		attempt(port);
	} else {
		note_absence(port, !was_open);
	}
}

static void on_signalled(struct transport_host *host) {
	struct port *port = port_of(host);
	usec_t now = clock_steady();
	if (port->awaits_lines) {
		port->awaits_lines = false;
		port->lines_fresh_until = now + LINES_LIFETIME;
	}
	port_update(port, now);
	port->hooks.wake(port->hooks.context);
}

static void on_stalled(struct transport_host *host, const char *activity) {
	struct port *port = port_of(host);
	port->stalled_in = activity;
	if (port->state != PORT_ABSENT) {
		port_update(port, clock_steady());
	} else if (activity && !port->lost) {
		port_explain_stall(port);
		port->is_opening = false;
		if (!port->logged_absent) {
			port->logged_absent = true;
			log_warning(host->display, "absent: %s", port->trouble.reason);
			port->hooks.state_changed(port->hooks.context);
		}
	}
	port->hooks.wake(port->hooks.context);
}

static void on_received(struct transport_host *host, const uint8_t *bytes, size_t length) {
	struct port *port = port_of(host);
	port->counters.bytes_received += length;
	for (size_t start = 0, end = 0; start < length; start = ++end) {
		while (end < length && (host->settings->flow != FLOW_XONXOFF ||
					(bytes[end] != XON && bytes[end] != XOFF))) {
			end++;
		}
		if (end > start) {
			port->hooks.received(port->hooks.context, bytes + start, end - start);
		}
		if (end < length) {
			port->xoff = bytes[end] == XOFF;
			on_signalled(host);
		}
	}
}

void port_init(struct port *port, struct loop *loop, const char *display,
	       const struct port_settings *settings, const struct sim_options *unit,
	       const struct port_hooks *hooks) {
	usec_t byte_time = port_settings_byte_time(settings);
	*port = (struct port){
		.host = {loop, display, settings, unit, on_connected, on_received, on_signalled,
			 on_lost, on_stalled, NULL},
		.hooks = *hooks,
		.since = clock_steady(),
		.modem = -1,
		// An adapter's clock may run a little slow, and a long job would pile up inside it.
		.byte_time = byte_time + byte_time / 400,
	};
	trouble_set(&port->trouble, NULL, "connecting to %s", settings->name);
	timer_init(&port->timer, loop, on_timer, port);
	attempt(port);
	port->is_opening =
		port->state == PORT_ABSENT && port->transport && !settings->kind->is_remote;
}

void port_finish(struct port *port) {
	close_transport(port);
	timer_finish(&port->timer);
	free(port->host.lookup);
}

void port_give_up(struct port *port, const char *reason) {
	close_transport(port);
	timer_set(&port->timer, NEVER);
	trouble_set(&port->trouble, NULL, "%s", reason);
	port_enter(port, PORT_ABSENT, clock_steady());
	port->hooks.closed(port->hooks.context);
	port->hooks.state_changed(port->hooks.context);
}
