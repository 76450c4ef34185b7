// One way of getting bytes to a display. A transport neither paces nor reconnects: the port does.
#pragma once

#include <sys/types.h>

#include "loop/loop.h"
#include "port/settings.h"

struct profile;

enum modem_line {
	MODEM_DSR = 1 << 0,
	MODEM_CTS = 1 << 1,
	MODEM_DCD = 1 << 2,
	MODEM_RI = 1 << 3,
};

// What is wrong with a port and what to try, as `status` shows them.
struct trouble {
	char reason[320];
	const char
		*advice; // a literal or NULL; troubles with the same one count as the same obstacle
};

void trouble_set(struct trouble *trouble, const char *advice, const char *format, ...)
	PRINTF_LIKE(3, 4);

// The port, as a transport sees it. It outlives the transport. No callback closes the transport
// before it returns, and none may be made from inside `open`.
struct transport_host {
	struct loop *loop;
	const char *display; // its name, for the log
	const struct port_settings *settings;
	const struct profile *profile; // what kind of unit is at the other end
	void (*connected)(struct transport_host *host);
	void (*received)(struct transport_host *host, const uint8_t *bytes, size_t length);
	// The modem lines may have changed.
	void (*signalled)(struct transport_host *host);
	// The device is gone. If `trouble` is NULL, the port's link now leads to another device.
	void (*lost)(struct transport_host *host, const struct trouble *trouble);
	// The device is slow over `activity`, a literal such as "opening it". NULL: it is quick
	// again.
	void (*stalled)(struct transport_host *host, const char *activity);
	// A remote transport leaves this for the next one. It is on the heap, and the port frees
	// it.
	struct lookup_answer *lookup;
};

struct transport {
	const struct transport_ops *ops;
	bool connecting;  // `open` returned early, and `connected` or `lost` will follow
	usec_t looked_at; // when the last `look` began
};

// None of these blocks.
struct transport_ops {
	// Drops what was not sent yet.
	void (*close)(struct transport *transport);
	// Returns how many bytes it took, which may be none; or -1 and errno if the port is lost.
	ssize_t (*write)(struct transport *transport, const uint8_t *bytes, size_t length);
	// Optional: how many of the bytes taken are known to be stuck on this side.
	size_t (*queued)(struct transport *transport);
	// Optional: how many may not have reached the device yet. The default is `queued`.
	size_t (*unconfirmed)(struct transport *transport);
	// Optional: a set of modem_line, or -1 if there are none.
	int (*modem)(struct transport *transport);
	// Optional, where `modem` gives only the last reading: starts a new one, unless one is
	// under way, and waits for it no longer than `patience`. `signalled` or `lost` follows,
	// perhaps inside this call. False if there are no lines to read.
	bool (*look)(struct transport *transport, usec_t patience);
};

struct transport_kind {
	const char *scheme;	// NULL for a path
	bool is_remote;		// HOST:PORT follows the scheme
	bool is_usb;		// a usb_id follows the scheme
	bool is_simulated;	// every port is a unit of its own, whatever its name
	bool lacks_modem_lines; // known before it is opened
	// Returns NULL, and sets `trouble`, if the port is not there.
	struct transport *(*open)(struct transport_host *host, struct trouble *trouble);
};

extern const struct transport_kind transport_device, transport_sim, transport_tcp,
	transport_rfc2217, transport_usb;
