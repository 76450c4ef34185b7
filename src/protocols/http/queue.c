#include "protocols/http/queue.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "net/batch.h"
#include "protocols/http/guard.h"
#include "protocols/http/routes.h"

// Each wrong token costs its address half a second, so the queue must not grow without end.
#define WAITING_TOKENS_MAX 16

struct queued_request {
	struct exchange *exchange;
	usec_t since;
	TAILQ_ENTRY(queued_request) entry;
};

// When its token may be tried, or 0 if it has none to try.
static usec_t attempt_at(const struct exchange *exchange) {
	const struct http_client *client = exchange->client;
	return guard_has_untried_token(exchange)
		       ? policy_next_attempt(&client->listener->policy, client->peer.name)
		       : 0;
}

// Returns 0 if the request may be served now, and otherwise when to look again.
static usec_t held_until(const struct queued_request *request, usec_t now) {
	const struct http_client *client = request->exchange->client;
	const struct listener *listener = client->listener;
	usec_t attempt = attempt_at(request->exchange);
	if (attempt > now) {
		return attempt;
	}
	bool is_behind = batch_holds_up(listener, &client->peer, request->since) ||
			 http_client_is_behind(client);
	return is_behind ? now + BATCH_RETRY : 0;
}

static void serve_due(void *context) {
	struct http_queue *queue = context;
	// One reading of the clock serves all, or a later request could overtake an earlier one.
	usec_t now = clock_steady(), again = NEVER;
	struct queued_request *request = TAILQ_FIRST(&queue->requests), *next;
	for (; request; request = next) {
		next = TAILQ_NEXT(request, entry);
		usec_t later = held_until(request, now);
		if (later) {
			again = MIN(again, later);
			continue;
		}
		TAILQ_REMOVE(&queue->requests, request, entry);
		route_request(request->exchange);
		free(request);
	}
	timer_set(&queue->timer, again);
}

void http_queue_init(struct http_queue *queue, struct loop *loop) {
	TAILQ_INIT(&queue->requests);
	timer_init(&queue->timer, loop, serve_due, queue);
}

void http_queue_finish(struct http_queue *queue) {
	timer_finish(&queue->timer);
}

// Only different tokens count, because each is tried once however many requests carry it.
static bool is_full_for(const struct http_queue *queue, const char *peer) {
	const char *tokens[WAITING_TOKENS_MAX];
	size_t count = 0;
	const struct queued_request *request;
	TAILQ_FOREACH(request, &queue->requests, entry) {
		const struct exchange *waiting = request->exchange;
		const char *token = guard_offered_token(waiting);
		bool is_new = strcmp(waiting->session.peer, peer) == 0 &&
			      guard_has_untried_token(waiting);
		for (size_t i = 0; is_new && i < count; i++) {
			is_new = !token_equals(tokens[i], token);
		}
		if (is_new) {
			tokens[count++] = token;
		}
		if (count == WAITING_TOKENS_MAX) {
			return true;
		}
	}
	return false;
}

// A request goes before those that have waited for it, but never into the line for a token's trial.
static void insert(struct http_queue *queue, struct queued_request *request) {
	usec_t began = request->exchange->client->request_began;
	struct queued_request *later = TAILQ_FIRST(&queue->requests);
	while (later && later->exchange->client->request_began <= began) {
		later = TAILQ_NEXT(later, entry);
	}
	if (later && attempt_at(request->exchange) <= request->since) {
		TAILQ_INSERT_BEFORE(later, request, entry);
	} else {
		TAILQ_INSERT_TAIL(&queue->requests, request, entry);
	}
}

// The refusal must not depend on whether the token is right, or it would answer a guess at once.
void http_queue_add(struct http_queue *queue, struct exchange *exchange) {
	if (!exchange->client->had_right_token && guard_has_untried_token(exchange) &&
	    is_full_for(queue, exchange->session.peer)) {
		exchange_set_header(exchange, "Retry-After", "1");
		exchange_refuse(exchange, HTTP_STATUS_TOO_MANY_REQUESTS, ERROR_DENIED,
				"too many tokens from this address are waiting to be tried");
		return;
	}
	struct queued_request *request = alloc_zeroed(sizeof(*request));
	*request = (struct queued_request){.exchange = exchange, .since = clock_steady()};
	insert(queue, request);
	http_client_enter(exchange->client, HTTP_QUEUED);
	serve_due(queue);
}

void http_queue_forget(struct http_queue *queue, const struct exchange *exchange) {
	struct queued_request *request;
	TAILQ_FOREACH(request, &queue->requests, entry) {
		if (request->exchange == exchange) {
			TAILQ_REMOVE(&queue->requests, request, entry);
			free(request);
			return;
		}
	}
}
