#include "protocols/http/query.h"

#include <string.h>
#include <sys/queue.h>

static void add_events(json_object *request, const char *list) {
	json_object *events = json_get(request, "events");
	events = events ? events : json_set_array(request, "events");
	struct names names = {0};
	names_split(&names, list);
	for (size_t i = 0; i < names.count; i++) {
		json_append(events, json_string(names.items[i]));
	}
	names_finish(&names);
}

static bool add_fields(struct exchange *exchange, json_object *request) {
	const struct evkeyval *pair;
	TAILQ_FOREACH(pair, &exchange->query, next) {
		if (strcmp(pair->key, "events") == 0) {
			add_events(request, pair->value);
		} else if (strcmp(pair->key, "display") != 0) {
			return exchange_refuse(exchange, HTTP_BADREQUEST, ERROR_BAD_REQUEST,
					       "%.60s: unknown in a query", pair->key);
		} else if (json_get(request, "display")) {
			return exchange_refuse(exchange, HTTP_BADREQUEST, ERROR_BAD_REQUEST,
					       "display: given twice; leave it out for all");
		} else {
			json_set_string(request, "display", pair->value);
		}
	}
	return true;
}

void query_ask(struct exchange *exchange, const char *command, exchange_answer *answer) {
	json_object *request = json_request(command, NULL);
	if (exchange_read_query(exchange) && add_fields(exchange, request)) {
		exchange_ask(exchange, request, answer);
	} else {
		json_object_put(request);
	}
}
