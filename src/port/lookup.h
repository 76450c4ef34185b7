// Finds a host's addresses without blocking: as a number, in /etc/hosts, or by DNS.
#pragma once

#include "loop/loop.h"
#include "port/endpoint.h"

struct addrinfo;
struct lookup;

// Gets either addresses, to be freed with evutil_freeaddrinfo, or the reason why there are none.
typedef void lookup_callback(void *context, struct addrinfo *addresses, const char *failure);

// Calls `found` once. Returns NULL if it has done so already; else the look-up lasts until then.
struct lookup *lookup_start(struct loop *loop, const struct endpoint *endpoint,
			    lookup_callback *found, void *context);
// `found` will not be called.
void lookup_cancel(struct lookup *lookup);
