// Where a listener listens and polectl connects, and the networks that may connect to it.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "port/endpoint.h"

enum address_kind { ADDRESS_UNIX, ADDRESS_TCP, ADDRESS_PTY, ADDRESS_SYSTEMD };

struct address {
	enum address_kind kind;
	char text[300];		  // as configured
	char path[256];		  // or systemd's name for the socket
	struct endpoint endpoint; // for TCP
};

// IPv4 is held as mapped IPv6.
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

bool address_parse(struct address *address, const char *text, struct error *error);
// For a Unix or TCP address. Looks up no name: the host is a number, `localhost`, or `*` for all.
bool address_resolve(const struct address *address, struct sockaddr_storage *socket_address,
		     socklen_t *length, struct error *error);
// Whether listening at one may keep from listening at the other.
bool address_may_clash(const struct address *a, const struct address *b);

// A Unix socket counts as local.
bool socket_address_is_local(const struct sockaddr *address);
// "192.0.2.7", or "local" on a Unix socket.
void socket_address_name(const struct sockaddr *address, char name[INET6_ADDRSTRLEN]);

// "192.0.2.0/24", or one host.
bool network_parse(struct network *network, const char *text, struct error *error);
bool network_holds(const struct network *network, const struct sockaddr *address);
