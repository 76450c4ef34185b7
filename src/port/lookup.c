#include "port/lookup.h"

#include <event2/dns.h>
#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"

#define SHORTEST_LIFETIME SECOND
#define LONGEST_LIFETIME (16 * SECOND)

// It outlives whoever cancels it, because libevent calls back even then.
struct lookup {
	struct loop *loop;
	struct evdns_base *resolver;
	struct evdns_getaddrinfo_request *request;
	struct lookup_answer *answer; // NULL once cancelled
	void (*done)(void *context);
	void *context;
};

// The port says once what is wrong; libevent would say it at every attempt.
static void log_quietly(int is_warning MAYBE_UNUSED, const char *message) {
	log_debug(NULL, "DNS: %s", message);
}

// Each look-up has a resolver of its own, which reads the system's files anew: at boot the name
// servers may become known after poled has started.
static struct evdns_base *create_resolver(struct loop *loop) {
	evdns_set_log_fn(log_quietly);
	struct evdns_base *resolver = alloc_check(evdns_base_new(loop->base, 0));
	evdns_base_set_option(resolver, "timeout", "2");
	// Not every shop's router repeats a name in the letter case that it was asked in.
	evdns_base_set_option(resolver, "randomize-case", "0");
	evdns_base_resolv_conf_parse(resolver, DNS_OPTIONS_ALL, "/etc/resolv.conf");
	// libevent tests a silent name server by asking it for google.com. This puts that off until
	// long after the resolver is gone.
	evdns_base_set_option(resolver, "initial-probe-timeout", "3600");
	return resolver;
}

static void destroy(evutil_socket_t fd MAYBE_UNUSED, short what MAYBE_UNUSED, void *context) {
	struct lookup *lookup = context;
	evdns_base_free(lookup->resolver, 0);
	free(lookup);
}

static void keep(struct lookup_answer *answer, const struct addrinfo *found, const char *failure) {
	answer->count = 0;
	for (; found && answer->count < LOOKUP_ADDRESSES_MAX; found = found->ai_next) {
		memcpy(&answer->addresses[answer->count++], found->ai_addr, found->ai_addrlen);
	}
	answer->failure = failure;
	answer->expires_at = clock_steady() + answer->lifetime;
}

static void on_answer(int result, struct addrinfo *found, void *context) {
	struct lookup *lookup = context;
	if (lookup->answer) {
		bool is_unknown = result == EVUTIL_EAI_NONAME || result == EVUTIL_EAI_NODATA;
		keep(lookup->answer, found,
		     is_unknown ? "no such name" : "the name server gives no answer");
		lookup->done(lookup->context);
	}
	if (found) {
		evutil_freeaddrinfo(found);
	}
	// libevent is not done with the resolver until its other callbacks of this turn have run.
	event_base_once(lookup->loop->base, -1, EV_TIMEOUT, destroy, lookup, NULL);
}

static bool take_as_number(struct lookup_answer *answer, const char *host, const char *service,
			   struct addrinfo hints) {
	struct addrinfo *found = NULL;
	hints.ai_flags = EVUTIL_AI_NUMERICHOST;
	if (evutil_getaddrinfo(host, service, &hints, &found) != 0) {
		return false;
	}
	keep(answer, found, NULL);
	evutil_freeaddrinfo(found);
	return true;
}

struct lookup *lookup_start(struct loop *loop, const struct endpoint *endpoint,
			    struct lookup_answer *answer, void (*done)(void *context),
			    void *context) {
	char service[16];
	snprintf(service, sizeof(service), "%u", endpoint->port);
	struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_protocol = IPPROTO_TCP};
	usec_t overdue = clock_steady() - answer->expires_at;
	if (overdue < 0 || take_as_number(answer, endpoint->host, service, hints)) {
		done(context);
		return NULL;
	}
	// If nobody has asked for that long, the port was open, and this is a new absence.
	bool is_first = answer->lifetime == 0 || overdue > LONGEST_LIFETIME;
	answer->lifetime =
		is_first ? SHORTEST_LIFETIME : MIN(2 * answer->lifetime, LONGEST_LIFETIME);

	struct lookup *lookup = alloc_zeroed(sizeof(*lookup));
	*lookup = (struct lookup){.loop = loop,
				  .resolver = create_resolver(loop),
				  .answer = answer,
				  .done = done,
				  .context = context};
	lookup->request = evdns_getaddrinfo(lookup->resolver, endpoint->host, service, &hints,
					    on_answer, lookup);
	return lookup->request ? lookup : NULL;
}

void lookup_cancel(struct lookup *lookup) {
	keep(lookup->answer, NULL, "it takes too long");
	lookup->answer = NULL;
	evdns_getaddrinfo_cancel(lookup->request);
}
