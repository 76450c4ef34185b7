#include "net/settings.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "net/protocol.h"

void listener_settings_init(struct listener_settings *settings, const char *name) {
	*settings = (struct listener_settings){
		.name = alloc_string(name),
		.max_clients = UINT_MAX,
		.sale_style = {-1, {"TOTAL", "DUE", "PAID", "CHANGE", "REMOVED"}},
		.mode = 0660,
		.group = (gid_t)-1,
	};
}

void listener_settings_finish(struct listener_settings *settings) {
	free(settings->name);
	free(settings->token);
	free(settings->allow);
	names_finish(&settings->displays);
	names_finish(&settings->origins);
	names_finish(&settings->hosts);
}

bool listener_settings_equal(const struct listener_settings *a, const struct listener_settings *b) {
	return strcmp(a->name, b->name) == 0 && strcmp(a->address.text, b->address.text) == 0 &&
	       a->protocol == b->protocol && a->legacy_set == b->legacy_set &&
	       a->access == b->access && names_equal(&a->displays, &b->displays) &&
	       strcmp(a->token ? a->token : "", b->token ? b->token : "") == 0 &&
	       a->allow_count == b->allow_count &&
	       (!a->allow || memcmp(a->allow, b->allow, a->allow_count * sizeof(*a->allow)) == 0) &&
	       a->job_timeout == b->job_timeout && a->mode == b->mode && a->group == b->group &&
	       names_equal(&a->origins, &b->origins) && names_equal(&a->hosts, &b->hosts) &&
	       a->compat == b->compat && a->replies == b->replies &&
	       a->max_clients == b->max_clients &&
	       legacy_unit_equal(&a->legacy_unit, &b->legacy_unit) &&
	       memcmp(&a->sale_style, &b->sale_style, sizeof(a->sale_style)) == 0;
}

const struct driver *listener_settings_till_set(const struct listener_settings *settings) {
	return settings->legacy_set ? settings->legacy_set : driver_find("epson");
}

static enum access default_access(const struct protocol *protocol, const struct sockaddr *local) {
	if (protocol->needs == ACCESS_PRINT) {
		return ACCESS_PRINT;
	}
	if (local && local->sa_family == AF_UNIX) {
		return ACCESS_ADMIN;
	}
	return !local || socket_address_is_local(local) ? ACCESS_WRITE : ACCESS_READ;
}

bool listener_settings_access(const struct listener_settings *settings,
			      const struct sockaddr *local, enum access *access,
			      struct error *error) {
	const struct protocol *protocol = settings->protocol;
	bool is_local = !local || socket_address_is_local(local);
	*access = settings->access ? settings->access : default_access(protocol, local);
	if (*access < protocol->needs) {
		return error_set(error, "this protocol needs access = %s or more, and it has %s",
				 access_names[protocol->needs], access_names[*access]);
	}
	if (!is_local && *access > ACCESS_READ && !settings->token && settings->allow_count == 0) {
		return error_set(error, "%s access beyond loopback needs %sallow",
				 access_names[*access],
				 protocol->takes_tokens ? "token_file or " : "");
	}
	return true;
}
