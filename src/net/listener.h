// One configured address: it admits clients and hands them to its protocol.
#pragma once

#include "api/hub.h"
#include "net/protocol.h"
#include "net/socket.h"

// A listener that fails to accept a client waits this long before it tries again.
#define OUT_OF_DESCRIPTORS_PAUSE (250 * MILLISECOND)

struct listener {
	struct listener_settings settings;
	struct hub *hub;
	struct policy policy;
	void *state; // It belongs to the protocol.
	LIST_HEAD(, connection) connections;
	size_t clients;		  // This includes those of the protocol that are not `connections`.
	usec_t next_reset_advice; // The log advises on resets only now and then.

	LIST_ENTRY(listener) entry;
	struct inherited_sockets *inherited;
	struct listening_socket socket;
	struct event *ready; // Fires when a client can be accepted, or a till has closed the pty.
	struct timer resume; // Ends the pause after a failed accept.
	// An admin's listener gives this up to accept a client when the descriptors have run out.
	int spare_fd;
};

// Takes what `settings` owns and leaves it empty. The listener is closed at first.
struct listener *listener_create(struct listener_settings *settings, struct hub *hub,
				 struct inherited_sockets *inherited);
// Ends its clients too, after one last try at sending them their output.
void listener_destroy(struct listener *listener);

bool listener_open(struct listener *listener, struct error *error);
// Takes no more clients, and frees the address. The clients that it has stay, but a pty is no
// longer read.
void listener_close(struct listener *listener);

// Whether `allow` lets the peer in. Logs one that it does not.
bool listener_allows(const struct listener *listener, const struct sockaddr *peer);
