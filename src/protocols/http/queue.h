// Requests that have arrived whole but must not be served yet: a wrong token has just come from
// their address, or an older request or batch must go first. They keep their order, and are served
// even if their client leaves meanwhile.
#pragma once

#include "protocols/http/exchange.h"

struct http_queue {
	TAILQ_HEAD(, queued_request) requests;
	struct timer timer;
};

void http_queue_init(struct http_queue *queue, struct loop *loop);
// Its requests must have been served or forgotten.
void http_queue_finish(struct http_queue *queue);
// Has the request served, inside this call if nothing holds it up.
void http_queue_add(struct http_queue *queue, struct exchange *exchange);
// Call it before an exchange is finished.
void http_queue_forget(struct http_queue *queue, const struct exchange *exchange);
