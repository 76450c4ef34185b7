// HOST:PORT, as ports, listeners and polectl spell it.
#pragma once

#include "base/error.h"

struct endpoint {
	char host[256];
	unsigned port;
};

// An IPv6 host stands in brackets, which are taken off.
bool endpoint_parse(struct endpoint *endpoint, const char *text, struct error *error);

// What follows "SCHEME:", in any letter case, or NULL if `text` does not start so.
const char *after_scheme(const char *text, const char *scheme);
