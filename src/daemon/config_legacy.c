#include "daemon/config_legacy.h"

#include <string.h>
#include <strings.h>

#include "daemon/keys.h"
#include "daemon/unit_values.h"
#include "net/settings.h"

static bool check_is_legacy(const struct listener_settings *listener, struct error *error) {
	return listener->legacy_set || listener->compat & COMPAT_BRIDGE ||
	       key_conflict(error, "it is only for legacy input and for compat = bridge");
}

bool read_legacy_model(void *target, const char *value, struct error *error) {
	struct listener_settings *listener = target;
	struct profile profile;
	if (!check_is_legacy(listener, error) ||
	    !value_model(value, listener_settings_till_set(listener), &profile, error)) {
		return false;
	}
	listener->legacy_unit.model = profile.model->name;
	return true;
}

bool read_legacy_codepages(void *target, const char *value, struct error *error) {
	struct listener_settings *listener = target;
	struct legacy_unit *unit = &listener->legacy_unit;
	struct profile profile;
	if (!check_is_legacy(listener, error) ||
	    !value_model(unit->model ? unit->model : "generic",
			 listener_settings_till_set(listener), &profile, error) ||
	    !value_codepages(value, &profile, error)) {
		return false;
	}
	memcpy(unit->pages, profile.abilities.repertoire.pages, sizeof(unit->pages));
	unit->page_count = profile.abilities.repertoire.page_count;
	return true;
}

bool read_legacy_encoding(void *target, const char *value, struct error *error) {
	struct legacy_unit *unit = &((struct listener_settings *)target)->legacy_unit;
	bool is_utf8 = strcasecmp(value, "utf-8") == 0 || strcasecmp(value, "utf8") == 0;
	unit->encoding = is_utf8 ? ENCODING_UTF8 : ENCODING_ONE_PAGE;
	return (is_utf8 || value_codepage(value, "utf-8", &unit->page, error)) &&
	       check_is_legacy(target, error);
}

bool read_legacy_wrap(void *target, const char *value, struct error *error) {
	static const char *const names[] = {"early", "late", NULL};
	struct listener_settings *listener = target;
	unsigned index;
	if (!value_choice(value, names, &index, error)) {
		return false;
	}
	listener->legacy_unit.wraps_late = index == 1;
	return check_is_legacy(listener, error);
}
