#include "protocols/http/routes.h"

#include <fnmatch.h>
#include <string.h>

#include "protocols/http/guard.h"

struct methods {
	unsigned set;
	const char *names;
};

static const struct methods get_or_head = {EVHTTP_REQ_GET | EVHTTP_REQ_HEAD, "GET, HEAD"};
static const struct methods get = {EVHTTP_REQ_GET, "GET"};
static const struct methods post = {EVHTTP_REQ_POST, "POST"};

// clang-format off
static const struct route {
	const char *path; // A * in it stands for any name.
	const struct methods *methods;
	void (*serve)(struct exchange *exchange);
	enum compat compat; // The setting that turns the route on, or 0 if it is always on.
} routes[] = {
	{"/api", &post, .serve = serve_api},
	{"/api/status", &get_or_head, .serve = serve_status},
	{"/api/schema", &get_or_head, .serve = serve_schema},
	{"/api/events", &get, .serve = serve_events},
	{"/api/ws", &get, .serve = serve_websocket},
	{"/metrics", &get_or_head, .serve = serve_metrics},

	{"/", &get_or_head, .serve = serve_page},
	{"/page.css", &get_or_head, .serve = serve_page_style},
	{"/page.js", &get_or_head, .serve = serve_page_script},
	{"/glass.js", &get_or_head, .serve = serve_glass_script},
	{"/controls.js", &get_or_head, .serve = serve_controls_script},
	{"/font.json", &get_or_head, .serve = serve_font},

	{"/hw_proxy/hello", &get_or_head, serve_odoo_hello, COMPAT_ODOO},
	{"/hw_proxy/handshake", &post, serve_odoo_handshake, COMPAT_ODOO},
	{"/hw_proxy/status_json", &post, serve_odoo_status, COMPAT_ODOO},
	{"/hw_proxy/send_text_customer_display", &post, serve_odoo_text, COMPAT_ODOO},
	{"/hw_proxy/display_show", &post, serve_odoo_action, COMPAT_ODOO},
	{"/hw_proxy/customer_facing_display", &post, serve_odoo_order, COMPAT_ODOO},

	{"/display/index.php", &get, serve_dolibarr, COMPAT_DOLIBARR},
	{"/serial/*", &get, serve_bridge, COMPAT_BRIDGE},
};
// clang-format on

// A till adds its own path to an address that the shop typed, which may end in a slash.
static void add_path(struct buffer *out, struct evhttp_request *request) {
	// evhttp's parser would take what follows two leading slashes for a host.
	const char *target = evhttp_request_get_uri(request);
	if (target[0] != '/') {
		target = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
	}
	for (const char *at = target; at && *at && *at != '?' && *at != '#'; at++) {
		if (at[0] != '/' || at[1] != '/') {
			buffer_add(out, at, 1);
		}
	}
}

static const struct route *route_find(struct evhttp_request *request) {
	struct buffer path = {0};
	add_path(&path, request);
	const struct route *found = NULL;
	for (size_t i = 0; i < COUNT_OF(routes) && !found; i++) {
		found = fnmatch(routes[i].path, buffer_string(&path), 0) == 0 ? &routes[i] : NULL;
	}
	buffer_finish(&path);
	return found;
}

void route_request(struct exchange *exchange) {
	if (exchange->client->phase == HTTP_DROPPED || !guard_host(exchange) ||
	    !guard_origin(exchange)) {
		return;
	}
	const struct route *route = route_find(exchange->request);
	enum evhttp_cmd_type method = evhttp_request_get_command(exchange->request);
	if (!route) {
		exchange_refuse(exchange, HTTP_NOTFOUND, ERROR_BAD_REQUEST,
				"no such path; there are /, /api, /api/status, /api/events, "
				"/api/schema, /api/ws and /metrics");
	} else if (route->compat & ~exchange->settings->compat) {
		exchange_refuse(exchange, HTTP_NOTFOUND, ERROR_UNSUPPORTED,
				"%s is off: this listener needs compat = %s", route->path,
				route->compat == COMPAT_ODOO	 ? "odoo"
				: route->compat == COMPAT_BRIDGE ? "bridge"
								 : "dolibarr");
	} else if (method == EVHTTP_REQ_OPTIONS) {
		guard_answer_preflight(exchange, route->methods->names);
	} else if (!(method & route->methods->set)) {
		exchange_set_header(exchange, "Allow", route->methods->names);
		exchange_refuse(exchange, HTTP_BADMETHOD, ERROR_BAD_REQUEST, "%s takes only %s",
				route->path, route->methods->names);
	} else if (guard_token(exchange)) {
		route->serve(exchange);
	}
}
