#include "protocols/protocols.h"

#include <strings.h>

static const struct protocol *const protocols[] = {&protocol_json, &protocol_http,
						   &protocol_printer};

const struct protocol *protocol_find(const char *name) {
	for (size_t i = 0; i < COUNT_OF(protocols); i++) {
		if (strcasecmp(protocols[i]->name, name) == 0) {
			return protocols[i];
		}
	}
	return NULL;
}

void protocol_list(struct buffer *out) {
	for (size_t i = 0; i < COUNT_OF(protocols); i++) {
		buffer_add_item(out, protocols[i]->name);
	}
}
