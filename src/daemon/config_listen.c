// The keys of [listen NAME].
#include <grp.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "daemon/config.h"
#include "daemon/config_legacy.h"
#include "daemon/keys.h"
#include "daemon/text_file.h"
#include "net/overlap.h"
#include "net/protocol.h"
#include "protocols/protocols.h"

KEY(read_address) {
	struct listener_settings *listener = target;
	struct sockaddr_storage resolved;
	socklen_t length;
	struct address address;
	if (!address_parse(&address, value, error) ||
	    (address.kind == ADDRESS_TCP &&
	     !address_resolve(&address, &resolved, &length, error))) {
		return false;
	}
	listener->address = address;
	return true;
}

KEY(read_protocol) {
	struct listener_settings *listener = target;
	listener->legacy_set = driver_find(value);
	const struct protocol *protocol =
		listener->legacy_set ? &protocol_legacy : protocol_find(value);
	if (!protocol) {
		struct buffer names = {0};
		protocol_list(&names);
		driver_list(&names);
		return value_refuse(value, &names, error);
	}
	listener->protocol = protocol;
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
		return key_conflict(error,
				    "a sender of raw bytes cannot present a token: use allow");
	}
	listener->token = text_file_read_token(value, error);
	return listener->token;
}

KEY(read_allow) {
	struct listener_settings *listener = target;
	if (address_is_file(&listener->address)) {
		return key_conflict(error, "it is for network addresses: use mode and group here");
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
	return address_is_file(&listener->address) ||
	       key_conflict(error, "it is only for a unix: or pty: address");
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
	return listener->protocol->is_web || key_conflict(error, "it is only for protocol = http");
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
	static const char *const names[] = {"odoo", "dolibarr", "bridge", NULL};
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

static bool check_is_odoo(const struct listener_settings *listener, struct error *error) {
	return (listener->compat & COMPAT_ODOO) ||
	       key_conflict(error, "it is only for compat = odoo");
}

KEY(read_decimals) {
	static const char *const choices[] = {"auto", "0", "1", "2", "3", NULL};
	struct listener_settings *listener = target;
	unsigned index;
	if (!value_choice(value, choices, &index, error)) {
		return false;
	}
	listener->sale_style.decimals = (int)index - 1;
	return check_is_odoo(listener, error);
}

static bool read_word(struct listener_settings *listener, enum sale_word word, const char *value,
		      struct error *error) {
	size_t size = sizeof(listener->sale_style.words[word]);
	if (strlen(value) >= size) {
		return error_set(error, "a word has at most %zu bytes", size - 1);
	}
	memset(listener->sale_style.words[word], 0, size);
	memcpy(listener->sale_style.words[word], value, strlen(value) + 1);
	return check_is_odoo(listener, error);
}

KEY(read_word_total) {
	return read_word(target, WORD_TOTAL, value, error);
}

KEY(read_word_due) {
	return read_word(target, WORD_DUE, value, error);
}

KEY(read_word_paid) {
	return read_word(target, WORD_PAID, value, error);
}

KEY(read_word_change) {
	return read_word(target, WORD_CHANGE, value, error);
}

KEY(read_word_removed) {
	return read_word(target, WORD_REMOVED, value, error);
}

KEY(read_max_clients) {
	struct listener_settings *listener = target;
	return value_number(value, 1, 1000000, &listener->max_clients, error) &&
	       (listener->address.kind != ADDRESS_PTY ||
		key_conflict(error, "a pty has no connections to count"));
}

KEY(read_replies) {
	static const char *const names[] = {
		[REPLIES_ALL] = "all", [REPLIES_ERRORS] = "errors", [REPLIES_NONE] = "none", NULL};
	struct listener_settings *listener = target;
	unsigned index;
	if (!value_choice(value, names, &index, error)) {
		return false;
	}
	listener->replies = (enum replies)index;
	return listener->protocol == &protocol_json ||
	       key_conflict(error, "it is only for protocol = json");
}

KEY(read_job_timeout) {
	struct listener_settings *listener = target;
	return value_seconds(value, &listener->job_timeout, error) &&
	       (listener->protocol == &protocol_printer || listener->legacy_set ||
		key_conflict(error, "it is only for protocol = printer and for legacy input; "
				    "a print request has its own timeout"));
}

// clang-format off
static const struct key keys[] = {
	{"address", read_address, .required = true, .is_basis = true},
	{"protocol", .read = read_protocol, .is_basis = true},
	{"displays", .read = read_displays},
	{"access", .read = read_access},
	{"token_file", .read = read_token_file},
	{"allow", .read = read_allow},
	{"max_clients", .read = read_max_clients},
	{"replies", .read = read_replies},
	{"job_timeout", .read = read_job_timeout},
	{"mode", .read = read_mode},
	{"group", .read = read_group},
	{"origins", .read = read_origins},
	{"hosts", .read = read_hosts},
	{"compat", .read = read_compat, .is_basis = true},
	{"model", .read = read_legacy_model, .is_basis = true},
	{"codepages", .read = read_legacy_codepages},
	{"encoding", .read = read_legacy_encoding},
	{"wrap", .read = read_legacy_wrap},
	{"decimals", .read = read_decimals},
	{"word_total", .read = read_word_total},
	{"word_due", .read = read_word_due},
	{"word_paid", .read = read_word_paid},
	{"word_change", .read = read_word_change},
	{"word_removed", .read = read_word_removed},
	{0},
};
// clang-format on

static bool has_display(const struct config *config, const char *name) {
	for (size_t i = 0; i < config->display_count; i++) {
		if (strcmp(config->displays[i].name, name) == 0) {
			return true;
		}
	}
	return false;
}

static bool check_display_names(const struct listener_settings *listener,
				const struct config *config, const struct section *section,
				struct findings *findings) {
	size_t errors_before = findings->error_count;
	for (size_t i = 0; i < listener->displays.count; i++) {
		if (!has_display(config, listener->displays.items[i])) {
			section_add_error(section, "displays", findings,
					  "there is no [display %.60s]",
					  listener->displays.items[i]);
		}
	}
	bool says_all = section_find(section, "displays") && listener->displays.count == 0;
	for (size_t i = 0; says_all && i < config->display_count; i++) {
		if (strcasecmp(config->displays[i].name, "all") == 0) {
			section_add_error(section, "displays", findings,
					  "this means every display: rename [display %s]",
					  config->displays[i].name);
		}
	}
	return findings->error_count == errors_before;
}

// Some senders cannot name a display, so their listener must leave no doubt which one is meant.
static bool check_one_target(const struct listener_settings *listener, const struct config *config,
			     const struct section *section, struct error *error) {
	size_t reached = 0, printers = 0;
	for (size_t i = 0; i < config->display_count; i++) {
		if (listener->displays.count == 0 ||
		    names_contain(&listener->displays, config->displays[i].name)) {
			reached++;
			printers += config->displays[i].profile.printer;
		}
	}
	if (listener->protocol == &protocol_printer && printers != 1) {
		return error_set(
			error,
			"a printer listener must reach exactly one display with printer = yes, "
			"and this reaches %zu",
			printers);
	}
	// One lane's prices must not show on every lane unless the admin asks for that.
	if ((listener->legacy_set || listener->compat) && reached != 1 &&
	    !section_find(section, "displays")) {
		return error_set(error, "name the display that this till writes to");
	}
	return true;
}

// A socket from systemd is checked later, when its address is known.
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

static void check_address_is_free(const struct config *config,
				  const struct listener_settings *listener,
				  const struct section *section, struct findings *findings) {
	if (!listener->address.text[0]) {
		return;
	}
	for (const struct listener_settings *other = config->listeners; other < listener; other++) {
		if (other->address.text[0] &&
		    addresses_overlap(&other->address, &listener->address)) {
			section_add_error(section, "address", findings,
					  "listener %s has this address already, as %s",
					  other->name, other->address.text);
			return;
		}
	}
}

void config_add_listener(struct config *config, const struct section *section,
			 bool displays_are_valid, struct findings *findings) {
	struct listener_settings *listener = &config->listeners[config->listener_count++];
	listener_settings_init(listener, section->name);
	listener->protocol = &protocol_json;
	bool keys_are_valid = keys_read(keys, section, listener, findings);
	bool names_are_valid = check_display_names(listener, config, section, findings);
	check_address_is_free(config, listener, section, findings);
	if (!keys_are_valid) {
		return; // the checks below would only repeat that in other words
	}
	struct error error;
	if (listener->address.kind == ADDRESS_PTY && !listener->legacy_set) {
		section_add_error(section, "protocol", findings,
				  "a pty takes legacy input: name the till's command set");
	}
	if (displays_are_valid && names_are_valid &&
	    !check_one_target(listener, config, section, &error)) {
		section_add_error(section, "displays", findings, "%s", error.message);
	}
	if (!check_access(listener, &error)) {
		section_add_error(section, "access", findings, "%s", error.message);
	}
}
