#include "port/endpoint.h"

#include <stdlib.h>
#include <string.h>

const char *after_scheme(const char *text, const char *scheme) {
	size_t length = strlen(scheme);
	return strncasecmp(text, scheme, length) == 0 && text[length] == ':' ? text + length + 1
									     : NULL;
}

bool endpoint_parse(struct endpoint *endpoint, const char *text, struct error *error) {
	const char *colon = strrchr(text, ':');
	const char *host = text;
	size_t length = colon ? (size_t)(colon - text) : 0;
	bool bracketed = length > 2 && host[0] == '[' && host[length - 1] == ']';
	if (bracketed) {
		host++;
		length -= 2;
	}
	if (length == 0 || length >= sizeof(endpoint->host) ||
	    strcspn(host, bracketed ? "[]/ \t" : ":[]/ \t") < length) {
		return error_set(error,
				 "expected HOST:PORT, with an IPv6 address in brackets, got \"%s\"",
				 text);
	}
	const char *digits = colon + 1;
	unsigned long port =
		strspn(digits, "0123456789") == strlen(digits) ? strtoul(digits, NULL, 10) : 0;
	if (port < 1 || port > 65535) {
		return error_set(error, "expected a port number from 1 to 65535, got \"%s\"",
				 digits);
	}
	*endpoint = (struct endpoint){.port = (unsigned)port};
	memcpy(endpoint->host, host, length);
	return true;
}
