// A port, as the configuration describes it.
#pragma once

#include "base/clock.h"
#include "port/endpoint.h"
#include "port/usb_id.h"

enum flow { FLOW_AUTO, FLOW_DSR, FLOW_CTS, FLOW_XONXOFF, FLOW_NONE };

// The name of each enum flow, and then NULL.
extern const char *const flow_names[];

static inline bool flow_uses_modem_lines(enum flow flow) {
	return flow == FLOW_AUTO || flow == FLOW_DSR || flow == FLOW_CTS;
}

struct port_settings {
	char *name; // as configured
	const struct transport_kind *kind;
	struct endpoint endpoint; // of a remote port
	struct usb_id usb;	  // of a `usb:` port
	unsigned baud, data_bits, stop_bits;
	char parity; // N, E or O
	enum flow flow;
};

// 9600 8N1 with `flow = auto`, and no port yet.
void port_settings_init(struct port_settings *settings);
void port_settings_finish(struct port_settings *settings);
// Finds the kind of port from its name, too.
bool port_settings_set_name(struct port_settings *settings, const char *name, struct error *error);
bool port_settings_equal(const struct port_settings *a, const struct port_settings *b);

// How long one byte takes on the line.
static inline usec_t port_settings_byte_time(const struct port_settings *settings) {
	usec_t bits = 1 + settings->data_bits + (settings->parity != 'N') + settings->stop_bits;
	return (bits * SECOND + settings->baud - 1) / settings->baud;
}
