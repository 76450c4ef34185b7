#include "net/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>

#define IPV4_OFFSET 12

static bool is_number(const char *text) {
	return text[0] && !text[strspn(text, "0123456789")];
}

// Returns what to put before a bare PORT, HOST:PORT or PATH, and NULL for any other text.
static const char *implied_prefix(const char *text) {
	const char *first_colon = strchr(text, ':'), *slash = strchr(text, '/');
	if (slash) {
		return !first_colon || slash < first_colon ? "unix:" : NULL;
	}
	if (first_colon) {
		return is_number(strrchr(text, ':') + 1) ? "tcp:" : NULL;
	}
	return is_number(text) ? "tcp:127.0.0.1:" : NULL;
}

// Returns what follows the scheme, or NULL if there is none.
static const char *read_scheme(const char *text, enum address_kind *kind) {
	static const char *const schemes[] = {[ADDRESS_UNIX] = "unix",
					      [ADDRESS_TCP] = "tcp",
					      [ADDRESS_PTY] = "pty",
					      [ADDRESS_SYSTEMD] = "systemd"};
	for (size_t i = 0; i < COUNT_OF(schemes); i++) {
		const char *rest = after_scheme(text, schemes[i]);
		if (rest) {
			*kind = (enum address_kind)i;
			return rest;
		}
	}
	return NULL;
}

bool address_parse(struct address *address, const char *text, struct error *error) {
	*address = (struct address){0};
	const char *prefix = read_scheme(text, &address->kind) ? "" : implied_prefix(text);
	char whole[PATH_MAX];
	snprintf(whole, sizeof(whole), "%s%s", prefix ? prefix : "", text);
	const char *rest = read_scheme(whole, &address->kind);
	if (!rest || !rest[0]) {
		return error_set(
			error,
			"expected unix:PATH, tcp:HOST:PORT, pty:PATH or systemd:NAME, got \"%s\"",
			text);
	}
	snprintf(address->text, sizeof(address->text), "%.*s", (int)sizeof(address->text) - 1,
		 whole);
	if (address->kind == ADDRESS_TCP) {
		return endpoint_parse(&address->endpoint, rest, error);
	}
	size_t room = address->kind == ADDRESS_UNIX ? sizeof((struct sockaddr_un){0}.sun_path)
						    : sizeof(address->path);
	if (strlen(rest) >= room) {
		return error_set(error, "the path has at most %zu bytes, got %zu", room - 1,
				 strlen(rest));
	}
	memcpy(address->path, rest, strlen(rest));
	return true;
}

bool address_resolve(const struct address *address, struct sockaddr_storage *socket_address,
		     socklen_t *length, struct error *error) {
	*socket_address = (struct sockaddr_storage){0};
	if (address->kind == ADDRESS_UNIX) {
		struct sockaddr_un *local = (struct sockaddr_un *)socket_address;
		local->sun_family = AF_UNIX;
		memcpy(local->sun_path, address->path, strlen(address->path));
		*length = sizeof(*local);
		return true;
	}
	const char *host = address->endpoint.host;
	host = strcasecmp(host, "localhost") == 0 ? "127.0.0.1"
	       : strcmp(host, "*") == 0		  ? "0.0.0.0"
						  : host;
	struct sockaddr_in *four = (struct sockaddr_in *)socket_address;
	struct sockaddr_in6 *six = (struct sockaddr_in6 *)socket_address;
	if (inet_pton(AF_INET, host, &four->sin_addr) == 1) {
		four->sin_family = AF_INET;
		four->sin_port = htons((uint16_t)address->endpoint.port);
		*length = sizeof(*four);
	} else if (inet_pton(AF_INET6, host, &six->sin6_addr) == 1) {
		six->sin6_family = AF_INET6;
		six->sin6_port = htons((uint16_t)address->endpoint.port);
		*length = sizeof(*six);
	} else {
		return error_set(error,
				 "expected an IP address, localhost or * as the host, got \"%s\"",
				 host);
	}
	return true;
}

static struct in6_addr map_ipv4(const struct in_addr *four) {
	struct in6_addr six = {.s6_addr = {[10] = 0xff, [11] = 0xff}};
	memcpy(&six.s6_addr[IPV4_OFFSET], four, sizeof(*four));
	return six;
}

static struct in6_addr ip_of(const struct sockaddr *address) {
	return address->sa_family == AF_INET
		       ? map_ipv4(&((const struct sockaddr_in *)address)->sin_addr)
		       : ((const struct sockaddr_in6 *)address)->sin6_addr;
}

bool address_refuse(int cause, struct error *error) {
	switch (cause) {
	case EADDRINUSE:
		return error_set(error, "the address is in use; is another poled running?");
	case EADDRNOTAVAIL:
		return error_set(error, "this machine does not have that address");
	case ENOENT:
		return error_set(error, "its folder does not exist");
	default:
		return error_set(error, "%s", strerror(cause));
	}
}

bool socket_address_is_local(const struct sockaddr *address) {
	if (address->sa_family != AF_INET && address->sa_family != AF_INET6) {
		return address->sa_family == AF_UNIX;
	}
	struct in6_addr ip = ip_of(address);
	return IN6_IS_ADDR_LOOPBACK(&ip) ||
	       (IN6_IS_ADDR_V4MAPPED(&ip) && ip.s6_addr[IPV4_OFFSET] == 127);
}

void socket_address_name(const struct sockaddr *address, char name[INET6_ADDRSTRLEN]) {
	if (address->sa_family != AF_INET && address->sa_family != AF_INET6) {
		snprintf(name, INET6_ADDRSTRLEN, "local");
		return;
	}
	struct in6_addr ip = ip_of(address);
	bool is_ipv4 = IN6_IS_ADDR_V4MAPPED(&ip);
	inet_ntop(is_ipv4 ? AF_INET : AF_INET6, &ip.s6_addr[is_ipv4 ? IPV4_OFFSET : 0], name,
		  INET6_ADDRSTRLEN);
}

void peer_init(struct peer *peer, int fd) {
	struct sockaddr_storage address = {0};
	getpeername(fd, (struct sockaddr *)&address, &(socklen_t){sizeof(address)});
	socket_address_name((struct sockaddr *)&address, peer->name);
	peer->connected_at = clock_steady();
}

bool network_parse(struct network *network, const char *text, struct error *error) {
	char host[INET6_ADDRSTRLEN + 1];
	size_t length = strcspn(text, "/");
	snprintf(host, sizeof(host), "%.*s", (int)MIN(length, sizeof(host)), text);

	struct in_addr four;
	bool is_ipv4 = inet_pton(AF_INET, host, &four) == 1;
	unsigned most = is_ipv4 ? 32 : 128;
	const char *digits = text[length] ? text + length + 1 : NULL;
	unsigned long bits = digits ? strtoul(digits, NULL, 10) : most;
	bool valid = bits <= most && (!digits || is_number(digits));
	if (is_ipv4) {
		network->prefix = map_ipv4(&four);
	}
	if (!valid || (!is_ipv4 && inet_pton(AF_INET6, host, &network->prefix) != 1)) {
		return error_set(error,
				 "expected networks like 192.0.2.0/24 or 2001:db8::/32, got \"%s\"",
				 text);
	}
	network->bits = (unsigned)bits + 128 - most;
	return true;
}

bool network_holds(const struct network *network, const struct sockaddr *address) {
	struct in6_addr ip = ip_of(address);
	for (unsigned bit = 0; bit < network->bits; bit++) {
		if ((ip.s6_addr[bit / 8] ^ network->prefix.s6_addr[bit / 8]) & 0x80 >> bit % 8) {
			return false;
		}
	}
	return true;
}
