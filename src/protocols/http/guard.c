#include "protocols/http/guard.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"

#define PREFLIGHT_SECONDS "600"

// Cuts the port off `host`.
static bool is_known_host(char *host, const struct names *hosts) {
	struct in6_addr address;
	if (host[0] == '[') {
		host[strcspn(host, "]")] = '\0';
		return inet_pton(AF_INET6, host + 1, &address) == 1;
	}
	host[strcspn(host, ":")] = '\0';
	return inet_pton(AF_INET, host, &address) == 1 || strcmp(host, "localhost") == 0 ||
	       names_contain(hosts, host);
}

// A browser hides the reply from the page, so the log is where an admin finds the cause.
static bool refuse(struct exchange *exchange, const char *what, const char *value,
		   const char *key) {
	log_warning(NULL, "listener %s: refused %s for the %s %.100s, which is not in %s",
		    exchange->settings->name, exchange->session.peer, what, value, key);
	return exchange_refuse(exchange, HTTP_STATUS_FORBIDDEN, ERROR_DENIED,
			       "the %s %.100s is not in this listener's %s", what, value, key);
}

bool guard_host(struct exchange *exchange) {
	const char *header = exchange_header(exchange, "Host");
	if (!header) {
		return true; // No browser leaves it out.
	}
	char *host = lower_ascii(alloc_string(header));
	bool known = is_known_host(host, &exchange->settings->hosts) ||
		     refuse(exchange, "host", host, "hosts");
	free(host);
	return known;
}

static bool is_origin_of(const char *origin, const char *scheme, const char *host) {
	size_t length = strlen(scheme);
	return strncmp(origin, scheme, length) == 0 && strcasecmp(origin + length, host) == 0;
}

// Behind a proxy the page may have come over TLS. If the proxy says so, the same host over plain
// HTTP is another origin.
static bool is_own_origin(const struct exchange *exchange, const char *origin) {
	const char *host = exchange_header(exchange, "Host");
	const char *scheme = exchange_header(exchange, "X-Forwarded-Proto");
	bool is_secure = scheme && strcasecmp(scheme, "https") == 0;
	return host && (is_origin_of(origin, "https://", host) ||
			(!is_secure && is_origin_of(origin, "http://", host)));
}

static bool check_origin(struct exchange *exchange, const char *origin) {
	return names_contain(&exchange->settings->origins, origin) ||
	       is_own_origin(exchange, origin) || refuse(exchange, "origin", origin, "origins");
}

bool guard_origin(struct exchange *exchange) {
	const char *origin = exchange_header(exchange, "Origin");
	exchange_set_header(exchange, "Vary", "Origin");
	if (!origin) {
		return true;
	}
	if (!check_origin(exchange, origin)) {
		return false;
	}
	exchange_set_header(exchange, "Access-Control-Allow-Origin", origin);
	return true;
}

bool guard_referrer(struct exchange *exchange) {
	const char *referrer = exchange_header(exchange, "Referer");
	const char *site = exchange_header(exchange, "Sec-Fetch-Site");
	if (exchange_header(exchange, "Origin")) {
		return true;
	}
	if (!referrer) {
		bool is_foreign =
			site && (strcmp(site, "cross-site") == 0 || strcmp(site, "same-site") == 0);
		return !is_foreign || refuse(exchange, "origin", "null", "origins");
	}
	const char *slashes = strstr(referrer, "//");
	const char *host = slashes ? slashes + 2 : referrer;
	char *origin = alloc_copy(referrer, (size_t)(host - referrer) + strcspn(host, "/?#"));
	bool allowed = check_origin(exchange, origin);
	free(origin);
	return allowed;
}

const char *guard_offered_token(const struct exchange *exchange) {
	static const char scheme[] = "Bearer ";
	const char *header = exchange_header(exchange, "Authorization");
	if (!exchange->settings->token || !header ||
	    strncasecmp(header, scheme, strlen(scheme)) != 0) {
		return NULL;
	}
	return header + strlen(scheme) + strspn(header + strlen(scheme), " ");
}

bool guard_has_untried_token(const struct exchange *exchange) {
	const char *token = guard_offered_token(exchange);
	return token && !policy_knows_wrong(exchange->session.policy, token);
}

bool guard_token(struct exchange *exchange) {
	struct session *session = &exchange->session;
	const char *token = guard_offered_token(exchange);
	if (!token) {
		return true;
	}
	exchange->client->had_right_token = policy_try_token(session->policy, session->peer, token);
	if (!exchange->client->had_right_token) {
		return exchange_refuse(exchange, HTTP_STATUS_UNAUTHORIZED, ERROR_DENIED,
				       "wrong token");
	}
	session->access = session->policy->access;
	return true;
}

void guard_answer_preflight(struct exchange *exchange, const char *methods) {
	const char *headers = exchange_header(exchange, "Access-Control-Request-Headers");
	exchange_set_header(exchange, "Allow", methods);
	if (exchange_header(exchange, "Origin")) {
		exchange_set_header(exchange, "Access-Control-Allow-Methods", methods);
		exchange_set_header(exchange, "Access-Control-Max-Age", PREFLIGHT_SECONDS);
		// The origin is trusted, and its toolkit may add headers of its own.
		exchange_set_header(exchange, "Access-Control-Allow-Headers",
				    headers ? headers : "Authorization, Content-Type");
		if (exchange_header(exchange, "Access-Control-Request-Private-Network")) {
			exchange_set_header(exchange, "Access-Control-Allow-Private-Network",
					    "true");
		}
	}
	exchange_send(exchange, HTTP_NOCONTENT, NULL, NULL, 0);
}
