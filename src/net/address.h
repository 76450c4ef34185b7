// Where a listener listens and polectl connects, and the networks that may connect to it.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "port/endpoint.h"

enum address_kind { ADDRESS_UNIX, ADDRESS_TCP, ADDRESS_PTY, ADDRESS_SYSTEMD };

struct address {
	enum address_kind kind;
	char text[300];		  // As it was configured.
	char path[256];		  // A file's path, or systemd's name for the socket.
	struct endpoint endpoint; // Only for TCP.
};

static inline bool address_is_file(const struct address *address) {
	return address->kind == ADDRESS_UNIX || address->kind == ADDRESS_PTY;
}

// An IPv4 network is kept as the IPv6 network that maps it.
struct network {
	struct in6_addr prefix;
	unsigned bits;
};

// Who is at the other end of a connection.
struct peer {
	char name[INET6_ADDRSTRLEN]; // "192.0.2.7", or "local" where there is no IP address.
	usec_t connected_at;
};

void peer_init(struct peer *peer, int fd);

// Without a scheme, a number is a port on loopback, HOST:PORT is TCP, and a path is a Unix socket.
bool address_parse(struct address *address, const char *text, struct error *error);
// Takes a Unix or TCP address. No name is looked up: the host is a number, `localhost` or `*`.
bool address_resolve(const struct address *address, struct sockaddr_storage *socket_address,
		     socklen_t *length, struct error *error);
// Explains why an address cannot be listened on. `cause` is an errno value. Returns false.
bool address_refuse(int cause, struct error *error);

// A Unix socket counts as local.
bool socket_address_is_local(const struct sockaddr *address);
// Writes "192.0.2.7", or "local" for a Unix socket.
void socket_address_name(const struct sockaddr *address, char name[INET6_ADDRSTRLEN]);

// Takes a network such as "192.0.2.0/24", or a single host.
bool network_parse(struct network *network, const char *text, struct error *error);
bool network_holds(const struct network *network, const struct sockaddr *address);
