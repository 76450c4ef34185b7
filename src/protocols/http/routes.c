#include "protocols/http/routes.h"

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
	const char *path;
	const struct methods *methods;
	void (*serve)(struct exchange *exchange);
	enum compat compat; // The setting that turns the route on, or 0 if it is always on.
} routes[] = {
	{"/api", &post, .serve = serve_api},
	{"/api/status", &get_or_head, .serve = serve_status},
	{"/api/events", &get, .serve = serve_events},
	{"/metrics", &get_or_head, .serve = serve_metrics},

	{"/", &get_or_head, .serve = serve_page},
	{"/page.css", &get_or_head, .serve = serve_page_style},
	{"/page.js", &get_or_head, .serve = serve_page_script},
	{"/glass.js", &get_or_head, .serve = serve_glass_script},
	{"/font.json", &get_or_head, .serve = serve_font},

	{"/hw_proxy/hello", &get_or_head, serve_odoo_hello, COMPAT_ODOO},
	{"/hw_proxy/handshake", &post, serve_odoo_handshake, COMPAT_ODOO},
	{"/hw_proxy/status_json", &post, serve_odoo_status, COMPAT_ODOO},
	{"/hw_proxy/send_text_customer_display", &post, serve_odoo_text, COMPAT_ODOO},
	{"/hw_proxy/display_show", &post, serve_odoo_action, COMPAT_ODOO},

	{"/display/index.php", &get, serve_dolibarr, COMPAT_DOLIBARR},
};
// clang-format on

static const struct route *route_find(const char *path) {
	for (size_t i = 0; i < COUNT_OF(routes); i++) {
		if (strcmp(routes[i].path, path) == 0) {
			return &routes[i];
		}
	}
	return NULL;
}

void route_request(struct exchange *exchange) {
	if (exchange->client->phase == HTTP_DROPPED || !guard_host(exchange) ||
	    !guard_origin(exchange)) {
		return;
	}
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(exchange->request));
	const struct route *route = route_find(path ? path : "");
	enum evhttp_cmd_type method = evhttp_request_get_command(exchange->request);
	if (!route) {
		exchange_refuse(exchange, HTTP_NOTFOUND, ERROR_BAD_REQUEST,
				"no such path; there are /, /api, /api/status, /api/events and "
				"/metrics");
	} else if (route->compat & ~exchange->settings->compat) {
		exchange_refuse(exchange, HTTP_NOTFOUND, ERROR_UNSUPPORTED,
				"%s is off: this listener needs compat = %s", route->path,
				route->compat == COMPAT_ODOO ? "odoo" : "dolibarr");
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
