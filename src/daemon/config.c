#include "daemon/config.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "api/hub.h"
#include "base/alloc.h"
#include "base/file.h"
#include "daemon/keys.h"
#include "daemon/paths.h"

#define CONFIG_BYTES_MAX (1 << 20)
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
	free(config->state_file); // in case [daemon] is repeated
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

static bool check_heading(const struct sections *sections, const struct section *section,
			  struct error *error) {
	const char *name = section->name;
	bool needs_name = is_kind(section, "display") || is_kind(section, "listen");
	bool is_known = needs_name ? name[0] != '\0' : is_kind(section, "daemon") && !name[0];
	if (!is_known) {
		return error_set(error, "expected [daemon], [display NAME] or [listen NAME]");
	}
	if (name[strspn(name, NAME_CHARACTERS)] || strlen(name) > NAME_BYTES_MAX) {
		return error_set(error, "a name has at most %d ASCII letters, digits, _ . and -",
				 NAME_BYTES_MAX);
	}
	for (const struct section *other = sections->items; other < section; other++) {
		if (strcmp(other->name, name) == 0 && is_kind(other, section->kind)) {
			return error_set(error, "repeated; it already stands in line %u",
					 other->line);
		}
	}
	return true;
}

// Returns NULL if the listener's address is not a file.
static const char *listener_file(const struct listener_settings *listener) {
	return address_is_file(&listener->address) ? listener->address.path : NULL;
}

// This is only a warning, because systemd may make the folder when it starts the service.
static void check_folder(const char *path, const struct section *section, const char *key,
			 struct findings *findings) {
	struct error error;
	if (path && !path_check_folder(path, &error)) {
		section_add_warning(section, key, findings, "%s", error.message);
	}
}

static void check_is_useful(const struct config *config, const char *file,
			    struct findings *findings) {
	struct error note;
	if (config->display_count + config->listener_count == 0 && findings->error_count == 0) {
		// A reload must not mistake a half-saved file for the wish to serve nothing.
		error_format(&note, ERROR_BAD_REQUEST,
			     "%s: there is no [display NAME] and no [listen NAME]", file);
		findings_add_error(findings, 0, note.message);
	} else if (config->display_count > 0 && config->listener_count == 0) {
		error_format(&note, ERROR_BAD_REQUEST,
			     "%s: there is no [listen NAME], so no till can reach poled", file);
		findings_add_warning(findings, UINT_MAX, note.message);
	}
}

bool config_build(struct config *config, const struct sections *sections,
		  struct findings *findings) {
	*config = (struct config){.log_level = LOG_LEVEL_INFO, .max_clients = DEFAULT_MAX_CLIENTS};
	size_t displays = 0, listeners = 0;
	for (size_t i = 0; i < sections->count; i++) {
		const struct section *section = &sections->items[i];
		struct error error;
		if (!check_heading(sections, section, &error)) {
			section_add_error(section, NULL, findings, "%s", error.message);
		}
		displays += is_kind(section, "display");
		listeners += is_kind(section, "listen");
	}
	config->displays = alloc_resize(NULL, displays, sizeof(*config->displays));
	config->listeners = alloc_resize(NULL, listeners, sizeof(*config->listeners));

	bool displays_are_valid = true;
	for (size_t i = 0; i < sections->count; i++) {
		const struct section *section = &sections->items[i];
		if (is_kind(section, "display")) {
			displays_are_valid &= config_add_display(config, section, findings);
		} else if (is_kind(section, "daemon")) {
			keys_read(daemon_keys, section, config, findings);
			check_folder(config->state_file, section, "state_file", findings);
		}
	}
	for (size_t i = 0; i < sections->count; i++) {
		const struct section *section = &sections->items[i];
		if (is_kind(section, "listen")) {
			config_add_listener(config, section, displays_are_valid, findings);
			check_folder(listener_file(&config->listeners[config->listener_count - 1]),
				     section, "address", findings);
		}
	}
	check_is_useful(config, sections->file, findings);
	return findings->error_count == 0;
}

bool config_read(struct config *config, const char *path, struct findings *findings) {
	struct buffer text = {0};
	struct sections sections = {.file = path};
	struct error error;
	if (file_read(path, CONFIG_BYTES_MAX, &text, &error)) {
		sections_parse(&sections, &text, findings);
	} else {
		findings_add_error(findings, 0, error.message);
	}
	bool valid = config_build(config, &sections, findings);
	sections_finish(&sections);
	buffer_finish(&text);
	return valid;
}

bool config_load(struct config *config, const char *path, struct error *error) {
	struct findings findings = {0};
	bool valid = config_read(config, path, &findings);
	if (valid) {
		findings_log(&findings);
	} else {
		findings_summarize(&findings, error);
	}
	findings_finish(&findings);
	return valid;
}

bool config_prepare_folders(const struct config *config, struct error *error) {
	for (size_t i = 0; i < config->listener_count; i++) {
		const char *path = listener_file(&config->listeners[i]);
		if (path && !path_prepare_folder(path, error)) {
			return false;
		}
	}
	return !config->state_file || path_prepare_folder(config->state_file, error);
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
