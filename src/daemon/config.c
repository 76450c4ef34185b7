#include "daemon/config.h"

#include <stdlib.h>
#include <string.h>

#include "api/hub.h"
#include "base/alloc.h"
#include "base/file.h"
#include "daemon/keys.h"
#include "protocols/protocols.h"

#define CONFIG_BYTES_MAX (1 << 20)
#define SECTIONS_MAX 4096
#define NAME_BYTES_MAX 48
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"

KEY(read_log_level) {
	static const char *const names[] = {"error", "warning", "info", "debug", NULL};
	static const enum log_level levels[] = {LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO,
						LOG_LEVEL_DEBUG};
	struct config *config = target;
	unsigned index;
	if (!value_choice(value, names, &index, error)) {
		return false;
	}
	config->log_level = levels[index];
	return true;
}

KEY(read_max_clients) {
	struct config *config = target;
	return value_number(value, 1, 1000000, &config->max_clients, error);
}

KEY(read_state_file) {
	struct config *config = target;
	config->state_file = alloc_string(value);
	return true;
}

static const struct key daemon_keys[] = {
	{"log_level", .read = read_log_level},
	{"max_clients", .read = read_max_clients},
	{"state_file", .read = read_state_file},
	{0},
};

static bool is_kind(const struct section *section, const char *kind) {
	return strcmp(section->kind, kind) == 0;
}

static bool check_heading(const struct sections *sections, size_t index, struct error *error) {
	const struct section *section = &sections->items[index];
	const char *name = section->name;
	bool is_named = is_kind(section, "display") || is_kind(section, "listen");
	if (is_named ? !name[0] : !is_kind(section, "daemon") || name[0]) {
		return error_set(error, "expected [daemon], [display NAME] or [listen NAME]");
	}
	if (name[strspn(name, NAME_CHARACTERS)] || strlen(name) > NAME_BYTES_MAX) {
		return error_set(error, "a name has at most %d ASCII letters, digits, _ . and -",
				 NAME_BYTES_MAX);
	}
	if (index == SECTIONS_MAX) {
		return error_set(error, "a file has at most %d sections", SECTIONS_MAX);
	}
	for (const struct section *other = sections->items; other < section; other++) {
		if (strcmp(other->name, name) == 0 && is_kind(other, section->kind)) {
			return error_set(error, "repeated; it already stands in line %u",
					 other->line);
		}
	}
	return true;
}

static bool add_display(struct config *config, const struct section *section, struct error *error) {
	struct display_settings *display = &config->displays[config->display_count++];
	display_settings_init(display, section->name);
	if (!config_read_display(display, section, error)) {
		return false;
	}
	for (const struct display_settings *other = config->displays; other < display; other++) {
		if (!display->port.kind->is_simulated &&
		    strcmp(other->port.name, display->port.name) == 0) {
			error_format(error, ERROR_BAD_REQUEST, "display %s has this port already",
				     other->name);
			return section_blame(section, "port", error);
		}
	}
	return true;
}

static bool add_listener(struct config *config, const struct section *section,
			 struct error *error) {
	struct listener_settings *listener = &config->listeners[config->listener_count++];
	listener_settings_init(listener, section->name);
	listener->protocol = &protocol_json;
	if (!config_read_listener(listener, section, config, error)) {
		return false;
	}
	for (const struct listener_settings *other = config->listeners; other < listener; other++) {
		if (strcmp(other->address.text, listener->address.text) == 0) {
			error_format(error, ERROR_BAD_REQUEST,
				     "listener %s has this address already", other->name);
			return section_blame(section, "address", error);
		}
	}
	return true;
}

bool config_build(struct config *config, const struct sections *sections, struct error *error) {
	*config = (struct config){.log_level = LOG_LEVEL_INFO, .max_clients = DEFAULT_MAX_CLIENTS};
	size_t displays = 0, listeners = 0;
	for (size_t i = 0; i < sections->count; i++) {
		if (!check_heading(sections, i, error)) {
			return section_blame(&sections->items[i], NULL, error);
		}
		displays += is_kind(&sections->items[i], "display");
		listeners += is_kind(&sections->items[i], "listen");
	}
	// A reload must not take a file that is half saved for the wish to serve nothing.
	if (displays + listeners == 0) {
		return error_set(error, "%s: there is no [display NAME] and no [listen NAME]",
				 sections->file);
	}
	config->displays = alloc_resize(NULL, displays, sizeof(*config->displays));
	config->listeners = alloc_resize(NULL, listeners, sizeof(*config->listeners));

	bool valid = true;
	for (size_t i = 0; i < sections->count && valid; i++) {
		const struct section *section = &sections->items[i];
		if (is_kind(section, "display")) {
			valid = add_display(config, section, error);
		} else if (is_kind(section, "daemon")) {
			valid = keys_read(daemon_keys, section, config, error);
		}
	}
	for (size_t i = 0; i < sections->count && valid; i++) {
		valid = !is_kind(&sections->items[i], "listen") ||
			add_listener(config, &sections->items[i], error);
	}
	return valid;
}

bool config_load(struct config *config, const char *path, struct error *error) {
	struct buffer text = {0};
	struct sections sections = {.file = path};
	*config = (struct config){0};
	bool valid = file_read(path, CONFIG_BYTES_MAX, &text, error) &&
		     sections_parse(&sections, &text, error) &&
		     config_build(config, &sections, error);
	sections_finish(&sections);
	buffer_finish(&text);
	return valid;
}

void config_finish(struct config *config) {
	for (size_t i = 0; i < config->display_count; i++) {
		display_settings_finish(&config->displays[i]);
	}
	for (size_t i = 0; i < config->listener_count; i++) {
		listener_settings_finish(&config->listeners[i]);
	}
	free(config->displays);
	free(config->listeners);
	free(config->state_file);
}
