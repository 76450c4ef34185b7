#include "port/port.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "port/flow.h"

#define RETRY_INTERVAL (500 * MILLISECOND)
// After this many brief connections in a row, an open is logged only once it has lasted.
#define BRIEF_OPENS_MAX 3
#define LASTING_CONNECTION (10 * SECOND)

static struct port *port_of(struct transport_host *host) {
	return CONTAINER_OF(host, struct port, host);
}

const char *port_state_name(enum port_state state) {
	return state == PORT_OPEN ? "open" : state == PORT_BLOCKED ? "blocked" : "absent";
}

// Ports of the same name are equal, except that each simulated one is a unit of its own.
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
	port->is_lost = port->is_opening = false;
	flow_stop(port);
}

// An absent port is normal, so it is logged once, and again only if the obstacle changes.
static void report_absence(struct port *port, bool attempt_failed) {
	bool changed = port->last_obstacle && port->last_obstacle != port->trouble.advice;
	bool is_news = !port->absence_is_logged || (attempt_failed && changed);
	if (is_news) {
		log_warning(port->host.display, "absent: %s%s", port->trouble.reason,
			    port->brief_opens == BRIEF_OPENS_MAX ? "; no connection lasts" : "");
	}
	if (is_news || !attempt_failed) {
		port->hooks.state_changed(port->hooks.context);
	}
	port->absence_is_logged = true;
	port->last_obstacle = attempt_failed ? port->trouble.advice : NULL;
	timer_set(&port->timer, clock_steady() + RETRY_INTERVAL);
}

static void report_presence(struct port *port) {
	log_info(port->host.display, "opened %s", port->host.settings->name);
	port->absence_is_logged = false;
	port->last_obstacle = NULL;
}

static void on_lost(struct transport_host *host, const struct trouble *trouble) {
	struct port *port = port_of(host);
	if (!port->is_lost) {
		port->is_lost = true;
		port->has_moved = !trouble;
		port->trouble = trouble ? *trouble : port->trouble;
		timer_set(&port->timer, 0);
	}
}

static void on_connected(struct transport_host *host) {
	struct port *port = port_of(host);
	struct trouble trouble = {0};
	if (port->is_lost || !flow_start(port, &trouble)) {
		on_lost(host, &trouble);
		return;
	}
	port->counters.opens++;
	port->opened_at = clock_steady();
	port->is_opening = false;
	if (port->brief_opens < BRIEF_OPENS_MAX) {
		report_presence(port);
	} else {
		timer_set(&port->timer, port->opened_at + LASTING_CONNECTION);
	}
	port->hooks.opened(port->hooks.context);
	port->hooks.state_changed(port->hooks.context);
}

static void try_to_open(struct port *port) {
	open_transport(port);
	if (!port->transport) {
		report_absence(port, true);
	} else if (!port->transport->connecting) {
		on_connected(&port->host);
	}
}

static void on_timer(void *context) {
	struct port *port = context;
	bool was_open = port->state != PORT_ABSENT;
	if (!port->is_lost) {
		if (was_open) {
			report_presence(port); // this connection has lasted
		} else {
			try_to_open(port);
		}
		return;
	}
	if (port->is_opening) {
		port->hooks.wake(port->hooks.context);
	}
	close_transport(port);
	if (was_open) {
		bool brief = port->host.settings->kind->is_remote &&
			     port->since - port->opened_at < LASTING_CONNECTION;
		port->brief_opens = brief ? port->brief_opens + 1 : 0;
		port->hooks.closed(port->hooks.context);
	}
	if (port->has_moved) {
		try_to_open(port);
	} else {
		report_absence(port, !was_open);
	}
}

static void on_signalled(struct transport_host *host) {
	flow_signalled(port_of(host));
}

static void on_stalled(struct transport_host *host, const char *activity) {
	struct port *port = port_of(host);
	if (port->is_lost) {
		return;
	}
	flow_stalled(port, activity);
	port->is_opening = false;
	if (activity && port->state == PORT_ABSENT && !port->absence_is_logged) {
		port->absence_is_logged = true;
		log_warning(host->display, "absent: %s", port->trouble.reason);
		port->hooks.state_changed(port->hooks.context);
	}
}

static void on_received(struct transport_host *host, const uint8_t *bytes, size_t length) {
	flow_received(port_of(host), bytes, length);
}

void port_init(struct port *port, struct loop *loop, const char *display,
	       const struct port_settings *settings, const struct profile *profile,
	       const struct port_hooks *hooks) {
	usec_t byte_time = port_settings_byte_time(settings);
	*port = (struct port){
		.host = {loop, display, settings, profile, on_connected, on_received, on_signalled,
			 on_lost, on_stalled, NULL},
		.hooks = *hooks,
		.since = clock_steady(),
		.modem = -1,
		// An adapter's clock may run a little slow, and a long job would pile up inside it.
		.byte_time = byte_time + byte_time / 400,
	};
	trouble_set(&port->trouble, NULL, "connecting to %s", settings->name);
	timer_init(&port->timer, loop, on_timer, port);
	try_to_open(port);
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
	port->hooks.closed(port->hooks.context);
	port->hooks.state_changed(port->hooks.context);
}
