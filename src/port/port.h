// A display's line: it keeps a transport open, paces the bytes by the clock, and honours the
// device's busy signal, which the kernel cannot do for DSR.
#pragma once

#include "loop/timer.h"
#include "port/transport.h"

enum port_state { PORT_ABSENT, PORT_OPEN, PORT_BLOCKED };

// None is called from inside port_room, port_write or port_left_at, except `state_changed`.
struct port_hooks {
	void *context;
	void (*opened)(void *context);
	void (*closed)(void *context);
	// A block that is over in a moment is not reported.
	void (*state_changed)(void *context);
	// There may be room now, earlier than port_room said.
	void (*wake)(void *context);
	void (*received)(void *context, const uint8_t *bytes, size_t length);
};

struct port_counters {
	uint64_t bytes, bytes_received, opens;
	usec_t blocked; // the time spent in blocks that have ended
};

// What flow.c knows of the open transport.
struct flow_state {
	size_t stuck; // bytes that the transport could not pass on, as last read
	bool last_write_refused, got_xoff, dsr_was_high, block_is_logged;
	const char *stalled_in;	  // what the device is slow over, or NULL
	bool awaits_lines;	  // port_room has asked for a reading of the modem lines
	usec_t lines_fresh_until; // port_room may use that reading, once, until then
	usec_t dsr_low_since;	  // or NEVER
	usec_t outage_began;	  // or NEVER
};

struct port {
	struct transport_host host;
	struct port_hooks hooks;
	struct transport *transport;
	struct timer timer; // closes a lost transport, and makes the next attempt

	enum port_state state;
	usec_t since;		// when it entered that state
	struct trouble trouble; // why it is not open; if it is, why it holds print jobs
	int modem;		// a set of modem_line as last read, or -1
	struct port_counters counters;

	usec_t byte_time;
	usec_t free_at; // when the last byte written will have left

	// These belong to port.c.
	bool is_lost;	 // the transport has said so, and is closed in the loop's next turn
	bool has_moved;	 // it was lost because its link leads to another device
	bool is_opening; // a local port's first attempt is under way, and is not slow yet
	bool absence_is_logged;
	const char *last_obstacle; // the advice for the last attempt that failed
	usec_t opened_at;
	unsigned brief_opens; // how many connections in a row did not last

	struct flow_state flow;
};

// Makes the first attempt to open. What the arguments point to must outlive the port, apart from
// `hooks`.
void port_init(struct port *port, struct loop *loop, const char *display,
	       const struct port_settings *settings, const struct profile *profile,
	       const struct port_hooks *hooks);
void port_finish(struct port *port);
// Closes it for good. It stays absent, for that reason, until it is finished.
void port_give_up(struct port *port, const char *reason);

// Whether it is absent, other than for the moment that a local port takes to open at first.
static inline bool port_is_offline(const struct port *port) {
	return port->state == PORT_ABSENT && !port->is_opening;
}

// How many bytes may be written now. Ask only while something waits: it reads the modem lines.
// Where that takes time there is no room at first, and `wake` follows.
size_t port_room(struct port *port, usec_t now);
// When to call port_room again once the room is used up, or NEVER if a hook will be called first.
usec_t port_retry_at(const struct port *port, usec_t now);
// Returns how many bytes were taken.
size_t port_write(struct port *port, const uint8_t *bytes, size_t length, usec_t now);
// When the first `count` bytes ever written will have left. A time in the future is an estimate, so
// ask again then.
usec_t port_left_at(struct port *port, uint64_t count, usec_t now);

// Brings `state` and `modem` up to date, and sends nothing. A slow device leaves them as they were.
void port_look(struct port *port, usec_t now);
// With `flow = auto` this is false until DSR was seen high, because the printer may be off.
bool port_may_print(const struct port *port);
// If DSR has come back after more than a second, returns when it dropped, and forgets that outage.
// Otherwise returns NEVER.
usec_t port_take_outage(struct port *port);

const char *port_state_name(enum port_state state);
