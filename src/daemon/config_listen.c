// The keys of [listen NAME].
#include <grp.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "daemon/config.h"
#include "daemon/keys.h"
#include "daemon/text_file.h"
#include "net/protocol.h"
#include "protocols/protocols.h"

KEY(read_address) {
	struct listener_settings *listener = target;
	struct sockaddr_storage resolved;
	socklen_t length;
	return address_parse(&listener->address, value, error) &&
	       (listener->address.kind != ADDRESS_TCP ||
		address_resolve(&listener->address, &resolved, &length, error));
}

KEY(read_protocol) {
	struct listener_settings *listener = target;
	listener->legacy_set = driver_find(value);
	listener->protocol = listener->legacy_set ? &protocol_legacy : protocol_find(value);
	if (!listener->protocol) {
		struct buffer names = {0};
		protocol_list(&names);
		driver_list(&names);
		return value_refuse(value, &names, error);
	}
	return true;
}

KEY(read_displays) {
	struct listener_settings *listener = target;
	struct names words = {0};
	names_split(&words, value);
	bool all = words.count == 1 &&
		   (strcasecmp(words.items[0], "all") == 0 || strcmp(words.items[0], "*") == 0);
	bool valid = words.count > 0 || error_set(error, "expected all, or names of displays");
	for (size_t i = 0; i < words.count && !all; i++) {
		if (!names_contain(&listener->displays, words.items[i])) {
			names_add(&listener->displays, words.items[i]);
		}
	}
	names_finish(&words);
	return valid;
}

KEY(read_access) {
	struct listener_settings *listener = target;
	unsigned index;
	if (!value_choice(value, access_names + ACCESS_READ, &index, error)) {
		return false;
	}
	listener->access = ACCESS_READ + index;
	return true;
}

KEY(read_token_file) {
	struct listener_settings *listener = target;
	if (!listener->protocol->takes_tokens) {
		return error_set(error, "a sender of raw bytes cannot present a token: use allow");
	}
	listener->token = text_file_read_token(value, error);
	return listener->token;
}

static bool is_file(const struct listener_settings *listener) {
	return listener->address.kind == ADDRESS_UNIX || listener->address.kind == ADDRESS_PTY;
}

KEY(read_allow) {
	struct listener_settings *listener = target;
	if (is_file(listener)) {
		return error_set(error, "it is for network addresses: use mode and group here");
	}
	struct names words = {0};
	names_split(&words, value);
	listener->allow = alloc_resize(NULL, words.count, sizeof(struct network));
	bool valid = words.count > 0 || error_set(error, "expected networks like 192.0.2.0/24");
	for (size_t i = 0; i < words.count && valid; i++) {
		valid = network_parse(&listener->allow[listener->allow_count++], words.items[i],
				      error);
	}
	names_finish(&words);
	return valid;
}

static bool check_is_file(const struct listener_settings *listener, struct error *error) {
	return is_file(listener) || error_set(error, "it is only for a unix: or pty: address");
}

KEY(read_mode) {
	struct listener_settings *listener = target;
	unsigned long mode = strtoul(value, NULL, 8);
	if (value[strspn(value, "01234567")] || mode > 0777) {
		return error_set(error, "expected an octal mode such as 0660, got \"%.60s\"",
				 value);
	}
	listener->mode = (mode_t)mode;
	return check_is_file(listener, error);
}

KEY(read_group) {
	struct listener_settings *listener = target;
	const struct group *group = getgrnam(value);
	unsigned number = 0;
	if (!group && !value_number(value, 0, INT32_MAX, &number, error)) {
		return error_set(error, "there is no group \"%.60s\"", value);
	}
	listener->group = group ? group->gr_gid : number;
	return check_is_file(listener, error);
}

static bool read_web_list(const struct listener_settings *listener, const char *value,
			  struct names *names, struct error *error) {
	names_split(names, value);
	for (size_t i = 0; i < names->count; i++) {
		lower_ascii(names->items[i]);
	}
	return listener->protocol->is_web || error_set(error, "it is only for protocol = http");
}

// A browser sends SCHEME://HOST[:PORT], in lower case, with no slash and no default port.
static bool normalise_origin(char *origin, struct error *error) {
	char *host = strstr(origin, "://");
	char *path = host ? strchr(host + 3, '/') : NULL;
	if (!host || !host[3] || (path && path[1]) || strchr(origin, '*')) {
		return error_set(
			error, "expected origins like https://pos.example.com:8069, got \"%.60s\"",
			origin);
	}
	if (path) {
		*path = '\0';
	}
	char *port = strrchr(origin, ':');
	if (strcmp(port, strncmp(origin, "https:", 6) == 0 ? ":443" : ":80") == 0) {
		*port = '\0';
	}
	return true;
}

KEY(read_origins) {
	struct listener_settings *listener = target;
	bool valid = read_web_list(listener, value, &listener->origins, error);
	for (size_t i = 0; i < listener->origins.count && valid; i++) {
		valid = normalise_origin(listener->origins.items[i], error);
	}
	return valid;
}

KEY(read_hosts) {
	struct listener_settings *listener = target;
	return read_web_list(listener, value, &listener->hosts, error) &&
	       (!strpbrk(value, ":/*") ||
		error_set(error, "expected host names, with no scheme and no port"));
}

KEY(read_compat) {
	static const char *const names[] = {"odoo", "dolibarr", NULL};
	struct listener_settings *listener = target;
	struct names words = {0};
	bool valid = read_web_list(listener, value, &words, error);
	for (size_t i = 0; i < words.count && valid; i++) {
		unsigned index;
		valid = value_choice(words.items[i], names, &index, error);
		listener->compat |= valid ? 1U << index : 0;
	}
	names_finish(&words);
	return valid;
}

// clang-format off
static const struct key keys[] = {
	{"address", read_address, .required = true},
	{"protocol", .read = read_protocol},
	{"displays", .read = read_displays},
	{"access", .read = read_access},
	{"token_file", .read = read_token_file},
	{"allow", .read = read_allow},
	{"mode", .read = read_mode},
	{"group", .read = read_group},
	{"origins", .read = read_origins},
	{"hosts", .read = read_hosts},
	{"compat", .read = read_compat},
	{0},
};
// clang-format on

static bool check_displays(const struct listener_settings *listener, const struct config *config,
			   bool is_explicit, struct error *error) {
	size_t reached = 0, printers = 0;
	bool says_all = is_explicit && listener->displays.count == 0;
	for (size_t i = 0; i < config->display_count; i++) {
		if (says_all && strcasecmp(config->displays[i].name, "all") == 0) {
			return error_set(error, "this means every display: rename [display %s]",
					 config->displays[i].name);
		}
		if (listener->displays.count == 0 ||
		    names_contain(&listener->displays, config->displays[i].name)) {
			reached++;
			printers += config->displays[i].profile.printer;
		}
	}
	for (size_t i = 0; i < listener->displays.count && reached < listener->displays.count;
	     i++) {
		size_t j = 0;
		while (j < config->display_count &&
		       strcmp(config->displays[j].name, listener->displays.items[i]) != 0) {
			j++;
		}
		if (j == config->display_count) {
			return error_set(error, "there is no [display %.60s]",
					 listener->displays.items[i]);
		}
	}
	if (listener->protocol == &protocol_printer && printers != 1) {
		return error_set(
			error,
			"a printer listener must reach exactly one display with printer = yes, "
			"and this reaches %zu",
			printers);
	}
	// These senders cannot name a display, and one lane's prices must not show on every lane.
	if ((listener->legacy_set || listener->compat) && reached != 1 && !is_explicit) {
		return error_set(error, "name the display that this till writes to");
	}
	return true;
}

// Where systemd's socket listens is checked when it is opened.
static bool check_access(const struct listener_settings *listener, struct error *error) {
	struct sockaddr_storage local;
	socklen_t length;
	enum access access;
	if (listener->address.kind == ADDRESS_SYSTEMD) {
		return true;
	}
	bool is_pty = listener->address.kind == ADDRESS_PTY;
	return (is_pty || address_resolve(&listener->address, &local, &length, error)) &&
	       listener_settings_access(listener, is_pty ? NULL : (struct sockaddr *)&local,
					&access, error);
}

bool config_read_listener(struct listener_settings *listener, const struct section *section,
			  const struct config *config, struct error *error) {
	if (!keys_read(keys, section, listener, error)) {
		return false;
	}
	if (listener->address.kind == ADDRESS_PTY && !listener->legacy_set) {
		error_format(error, ERROR_BAD_REQUEST,
			     "a pty takes legacy input: name the till's command set");
		return section_blame(section, "protocol", error);
	}
	if (!check_displays(listener, config, section_find(section, "displays"), error)) {
		return section_blame(section, "displays", error);
	}
	return check_access(listener, error) || section_blame(section, "access", error);
}
