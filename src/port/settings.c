#include "port/settings.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "port/transport.h"

const char *const flow_names[] = {"auto", "dsr", "cts", "xonxoff", "none", NULL};

static const struct transport_kind *const named_kinds[] = {&transport_sim, &transport_tcp,
							   &transport_rfc2217, &transport_usb};

void port_settings_init(struct port_settings *settings) {
	*settings =
		(struct port_settings){.baud = 9600, .data_bits = 8, .parity = 'N', .stop_bits = 1};
}

void port_settings_finish(struct port_settings *settings) {
	free(settings->name);
}

static const struct transport_kind *find_kind(const char *name) {
	for (size_t i = 0; i < COUNT_OF(named_kinds); i++) {
		const struct transport_kind *kind = named_kinds[i];
		if (kind->is_remote || kind->is_usb ? after_scheme(name, kind->scheme) != NULL
						    : strcasecmp(name, kind->scheme) == 0) {
			return kind;
		}
	}
	return strchr(name, '/') && !strstr(name, "://") ? &transport_device : NULL;
}

bool port_settings_set_name(struct port_settings *settings, const char *name, struct error *error) {
	const struct transport_kind *kind = find_kind(name);
	if (!kind) {
		return error_set(error,
				 "expected a device's path, usb:VID:PID, tcp:HOST:PORT, "
				 "rfc2217:HOST:PORT or sim, got \"%s\"",
				 name);
	}
	if (kind->is_remote &&
	    !endpoint_parse(&settings->endpoint, after_scheme(name, kind->scheme), error)) {
		return false;
	}
	if (kind->is_usb &&
	    !usb_id_parse(&settings->usb, after_scheme(name, kind->scheme), error)) {
		return false;
	}
	free(settings->name);
	settings->name = alloc_string(name);
	settings->kind = kind;
	return true;
}

bool port_settings_equal(const struct port_settings *a, const struct port_settings *b) {
	return strcmp(a->name, b->name) == 0 && a->baud == b->baud &&
	       a->data_bits == b->data_bits && a->parity == b->parity &&
	       a->stop_bits == b->stop_bits && a->flow == b->flow;
}
