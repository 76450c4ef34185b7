// Which path does what.
#pragma once

#include "protocols/http/exchange.h"

// Checks who is asking, and has the request answered.
void route_request(struct exchange *exchange);

// api.c
void serve_api(struct exchange *exchange);
void serve_status(struct exchange *exchange);
void serve_schema(struct exchange *exchange);
void serve_websocket(struct exchange *exchange);
// events.c
void serve_events(struct exchange *exchange);
// metrics.c
void serve_metrics(struct exchange *exchange);
// page.c
void serve_page(struct exchange *exchange);
void serve_page_style(struct exchange *exchange);
void serve_page_script(struct exchange *exchange);
void serve_glass_script(struct exchange *exchange);
void serve_controls_script(struct exchange *exchange);
void serve_font(struct exchange *exchange);
// odoo.c
void serve_odoo_hello(struct exchange *exchange);
void serve_odoo_handshake(struct exchange *exchange);
void serve_odoo_status(struct exchange *exchange);
void serve_odoo_text(struct exchange *exchange);
void serve_odoo_action(struct exchange *exchange);
void serve_odoo_order(struct exchange *exchange);
// dolibarr.c
void serve_dolibarr(struct exchange *exchange);
// bridge.c
void serve_bridge(struct exchange *exchange);
