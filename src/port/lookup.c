#include "port/lookup.h"

#include <event2/dns.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/log.h"

#define RESOLV_CONF "/etc/resolv.conf"
#define HOSTS "/etc/hosts"

// It outlives whoever cancels it, because libevent calls back even then.
struct lookup {
	struct loop *loop;
	struct evdns_getaddrinfo_request *request;
	lookup_callback *found; // NULL once cancelled
	void *context;
};

// The port says once what is wrong; libevent would say it at every attempt.
static void log_quietly(int is_warning MAYBE_UNUSED, const char *message) {
	log_debug(NULL, "DNS: %s", message);
}

static usec_t changed_at(const char *path) {
	struct stat info;
	return stat(path, &info) == 0 ? info.st_ctim.tv_sec * SECOND + info.st_ctim.tv_nsec / 1000
				      : 0;
}

// At boot the name servers may become known after poled has started, so the files are read again
// when they change.
static struct evdns_base *resolver(struct loop *loop) {
	usec_t version = changed_at(RESOLV_CONF) + changed_at(HOSTS);
	if (loop->dns && loop->lookups == 0 && version != loop->dns_version) {
		evdns_base_free(loop->dns, 0);
		loop->dns = NULL;
	}
	if (!loop->dns) {
		evdns_set_log_fn(log_quietly);
		loop->dns = alloc_check(evdns_base_new(loop->base, 0));
		loop->dns_version = version;
		evdns_base_set_option(loop->dns, "timeout", "2");
		// Not every shop's router repeats a name in the letter case that it was asked in.
		evdns_base_set_option(loop->dns, "randomize-case", "0");
		evdns_base_resolv_conf_parse(loop->dns, DNS_OPTIONS_ALL, RESOLV_CONF);
	}
	return loop->dns;
}

static void on_answer(int result, struct addrinfo *addresses, void *context) {
	struct lookup lookup = *(struct lookup *)context;
	free(context);
	lookup.loop->lookups--;
	if (lookup.found) {
		lookup.found(lookup.context, addresses,
			     result == EVUTIL_EAI_NONAME || result == EVUTIL_EAI_NODATA
				     ? "no such name"
				     : "the name server gives no answer");
	} else if (addresses) {
		evutil_freeaddrinfo(addresses);
	}
}

struct lookup *lookup_start(struct loop *loop, const struct endpoint *endpoint,
			    lookup_callback *found, void *context) {
	char service[16];
	snprintf(service, sizeof(service), "%u", endpoint->port);
	struct addrinfo *addresses = NULL;
	struct addrinfo hints = {.ai_flags = EVUTIL_AI_NUMERICHOST,
				 .ai_socktype = SOCK_STREAM,
				 .ai_protocol = IPPROTO_TCP};
	if (evutil_getaddrinfo(endpoint->host, service, &hints, &addresses) == 0) {
		found(context, addresses, NULL);
		return NULL;
	}
	hints.ai_flags = 0;
	struct evdns_base *dns = resolver(loop);
	struct lookup *lookup = alloc_zeroed(sizeof(*lookup));
	*lookup = (struct lookup){.loop = loop, .found = found, .context = context};
	loop->lookups++;
	struct evdns_getaddrinfo_request *request =
		evdns_getaddrinfo(dns, endpoint->host, service, &hints, on_answer, lookup);
	if (!request) {
		return NULL;
	}
	lookup->request = request;
	return lookup;
}

void lookup_cancel(struct lookup *lookup) {
	lookup->found = NULL;
	evdns_getaddrinfo_cancel(lookup->request);
}
