// Turns a GET's query into a request's fields.
#pragma once

#include "protocols/http/exchange.h"

// Runs `command` with the query's `display` and `events`. Any other name in the query is refused.
void query_ask(struct exchange *exchange, const char *command, exchange_answer *answer);
