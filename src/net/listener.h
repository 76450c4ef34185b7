// One configured address: it admits clients and hands them to its protocol.
#pragma once

#include "api/hub.h"
#include "net/protocol.h"
#include "net/socket.h"

// How long a listener stops accepting when it cannot.
#define OUT_OF_DESCRIPTORS_PAUSE (250 * MILLISECOND)

struct listener {
	struct listener_settings settings;
	struct hub *hub;
	struct policy policy;
	void *state; // the protocol's
	LIST_HEAD(, connection) connections;
	usec_t next_reset_advice; // The log advises on resets only now and then.

	const struct inherited_sockets *inherited;
	struct listening_socket socket;
	struct event *ready; // for a client to be accepted, or for a pty to be tidied
	struct timer resume; // after the descriptors ran out
};

// Takes what `settings` owns and leaves it empty. The listener is closed at first.
struct listener *listener_create(struct listener_settings *settings, struct hub *hub,
				 const struct inherited_sockets *inherited);
// Ends its clients too, with one last try at what they were yet to be sent.
void listener_destroy(struct listener *listener);

bool listener_open(struct listener *listener, struct error *error);
// Takes no more clients, and frees the address. The clients that it has stay.
void listener_close(struct listener *listener);

// Whether `allow` lets the peer in. Logs one that it does not.
bool listener_allows(const struct listener *listener, const struct sockaddr *peer);
// Whether `max_clients` leaves room for one more. Logs if it does not.
bool listener_has_room(const struct listener *listener);
