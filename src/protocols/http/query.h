// A GET's query as a request's fields.
#pragma once

#include "protocols/http/exchange.h"

// Asks `command` with the query's `display` and `events`, which is a list. Refuses other names.
void query_ask(struct exchange *exchange, const char *command, exchange_answer *answer);
