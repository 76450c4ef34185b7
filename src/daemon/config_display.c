// The keys of [display NAME].
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/line_json.h"
#include "daemon/config.h"
#include "daemon/keys.h"
#include "daemon/unit_values.h"
#include "screen/render.h"

// No unit has more glyph slots than this. poled uses up to GLYPH_SLOTS_MAX of them.
#define GLYPHS_CLAIMED_MAX 224

static struct profile *profile_of(void *target) {
	return &((struct display_settings *)target)->profile;
}

static struct port_settings *port_of(void *target) {
	return &((struct display_settings *)target)->port;
}

KEY(read_port) {
	return port_settings_set_name(port_of(target), value, error);
}

KEY(read_driver) {
	const struct driver *driver = driver_find(value);
	if (!driver) {
		struct buffer names = {0};
		driver_list(&names);
		return value_refuse(value, &names, error);
	}
	profile_init(profile_of(target), model_find(driver, "generic"));
	// The keys `baud` and `framing` are read later, and override these.
	struct port_settings *port = port_of(target);
	if (driver->baud) {
		port->baud = driver->baud;
	}
	if (driver->parity) {
		port->parity = driver->parity;
	}
	return true;
}

KEY(read_model) {
	return value_model(value, profile_of(target)->driver, profile_of(target), error);
}

KEY(read_size) {
	char columns[4], rows[4], extra;
	if (sscanf(value, "%3[0-9]%*[ xX*]%3[0-9]%c", columns, rows, &extra) != 2) {
		return error_set(error, "expected COLUMNSxLINES, such as 20x2, got \"%.60s\"",
				 value);
	}
	return profile_set_size(profile_of(target), (unsigned)strtoul(columns, NULL, 10),
				(unsigned)strtoul(rows, NULL, 10), error) ||
	       as_key_conflict(error);
}

KEY(read_wiring) {
	static const char *const names[] = {"display-first", "printer-first", NULL};
	unsigned index;
	return value_choice(value, names, &index, error) &&
	       (index == 0 || profile_set_printer_first(profile_of(target), error) ||
		as_key_conflict(error));
}

KEY(read_printer) {
	struct profile *profile = profile_of(target);
	bool printer;
	if (!value_switch(value, &printer, error)) {
		return false;
	}
	if (profile->printer_is_first) {
		return printer ||
		       key_conflict(error, "with wiring = printer-first there is a printer");
	}
	return !printer || profile_set_printer(profile, error) || as_key_conflict(error);
}

KEY(read_interleave) {
	struct display_settings *display = target;
	return value_switch(value, &display->interleave, error) &&
	       (!display->interleave || display->profile.printer ||
		key_conflict(error, "it needs printer = yes"));
}

KEY(read_punctuation) {
	bool on;
	return value_switch(value, &on, error) &&
	       (!on || profile_set_punctuation(profile_of(target), error) ||
		as_key_conflict(error));
}

KEY(read_codepages) {
	return value_codepages(value, profile_of(target), error);
}

KEY(read_glyphs) {
	unsigned slots = 0;
	return (strcasecmp(value, "no") == 0 ||
		value_number(value, 0, GLYPHS_CLAIMED_MAX, &slots, error)) &&
	       (profile_set_glyphs(profile_of(target), slots, GLYPH_FORMAT_USUAL, error) ||
		as_key_conflict(error));
}

KEY(read_glyph_format) {
	struct profile *profile = profile_of(target);
	unsigned format, slots = (unsigned)profile->abilities.repertoire.glyph_slots;
	return value_choice(value, glyph_format_names, &format, error) &&
	       (profile_set_glyphs(profile, slots, format, error) || as_key_conflict(error));
}

KEY(read_baud) {
	static const char *const rates[] = {"300",   "600",   "1200",  "2400",	 "4800", "9600",
					    "19200", "38400", "57600", "115200", NULL};
	unsigned index;
	port_of(target)->baud = (unsigned)strtoul(value, NULL, 10);
	return value_choice(value, rates, &index, error);
}

KEY(read_framing) {
	char bits[2], parity[2], stop[2], extra;
	if (sscanf(value, "%1[78]%1[NEOneo]%1[12]%c", bits, parity, stop, &extra) != 3 &&
	    sscanf(value, "%1[78]%*[-, ]%1[NEOneo]%*[-, ]%1[12]%c", bits, parity, stop, &extra) !=
		    3) {
		return error_set(error,
				 "expected 7 or 8, N, E or O, and 1 or 2, as in 8N1, got \"%.60s\"",
				 value);
	}
	struct port_settings *port = port_of(target);
	port->data_bits = (unsigned)(bits[0] - '0');
	port->parity = (char)toupper(parity[0]);
	port->stop_bits = (unsigned)(stop[0] - '0');
	return port->data_bits == 8 || profile_set_7_bits(profile_of(target), error) ||
	       as_key_conflict(error);
}

KEY(read_flow) {
	struct port_settings *port = port_of(target);
	unsigned flow;
	if (!value_choice(value, flow_names, &flow, error)) {
		return false;
	}
	port->flow = flow;
	if ((flow == FLOW_DSR || flow == FLOW_CTS) && port->kind && port->kind->lacks_modem_lines) {
		return error_set(error,
				 "%s needs modem lines, and a %s: port has none; rfc2217: has",
				 flow_names[flow], port->kind->scheme);
	}
	return true;
}

KEY(read_refresh) {
	return value_seconds(value, &((struct display_settings *)target)->refresh, error);
}

KEY(read_idle_after) {
	return value_seconds(value, &((struct display_settings *)target)->idle_after, error);
}

KEY(read_brightness) {
	struct display_settings *display = target;
	const struct abilities *abilities = &display->profile.abilities;
	if (!value_number(value, 0, BRIGHTNESS_MAX, &display->brightness, error)) {
		return false;
	}
	if (display->brightness % BRIGHTNESS_MAX != 0 && !(abilities->can & CAN_DIM)) {
		return key_conflict(error, "model %s cannot dim: expected 0 or 4", abilities->name);
	}
	return true;
}

static bool read_line(const struct abilities *abilities, struct layer *layer, unsigned row,
		      const char *value, bool quoted, struct error *error) {
	static const struct field any_line = {"text", FIELD_LINE, .help = NULL};
	if (row >= abilities->rows) {
		return key_conflict(error, "the display has %u lines", abilities->rows);
	}
	// In quotes, a value that begins with a brace is text, unless it looks like a line object.
	bool is_object = value[0] == '{' && (!quoted || value[1] == '"');
	json_object *line =
		is_object ? json_parse_object(value, strlen(value), JSON_VALUES_MAX, error)
			  : json_string(value);
	bool valid =
		line && field_check(&any_line, line, error) &&
		line_from_json(&layer->lines[row], line, ALIGN_CENTER, NULL, error) &&
		(line_check(&layer->lines[row], row, abilities, error) || as_key_conflict(error));
	json_object_put(line);
	return valid;
}

static bool read_idle(void *target, unsigned row, const char *value, bool quoted,
		      struct error *error) {
	struct display_settings *display = target;
	return read_line(&display->profile.abilities, &display->idle, row, value, quoted, error);
}

static bool read_goodbye(void *target, unsigned row, const char *value, bool quoted,
			 struct error *error) {
	struct display_settings *display = target;
	const struct line *line = &display->goodbye.lines[row];
	display->has_goodbye = true;
	if (!read_line(&display->profile.abilities, &display->goodbye, row, value, quoted, error)) {
		return false;
	}
	if ((line->kind == LINE_SCROLL || line->kind == LINE_CLOCK) && !line->native) {
		return error_set(
			error, "it would stand still once poled has stopped: add \"native\":true");
	}
	return true;
}

// clang-format off
static const struct key keys[] = {
	{"port", read_port, .required = true},
	{"driver", read_driver, .required = true, .is_basis = true},
	{"model", .read = read_model, .is_basis = true},
	{"size", .read = read_size, .is_basis = true},
	{"wiring", .read = read_wiring},
	{"printer", .read = read_printer},
	{"interleave", .read = read_interleave},
	{"codepages", .read = read_codepages},
	{"glyphs", .read = read_glyphs},
	{"glyph_format", .read = read_glyph_format},
	{"punctuation", .read = read_punctuation},
	{"baud", .read = read_baud},
	{"framing", .read = read_framing},
	{"flow", .read = read_flow},
	{"refresh", .read = read_refresh},
	{"brightness", .read = read_brightness},
	{"idle_after", .read = read_idle_after},
	{"idle", .read_line = read_idle},
	{"goodbye", .read_line = read_goodbye},
	{0},
};
// clang-format on

// Gives the warnings that a `show` of these lines would get, such as that a text is cut.
static void review_lines(const struct abilities *abilities, const struct layer *layer,
			 const char *key_stem, const struct section *section,
			 struct findings *findings) {
	struct moment now = clock_now();
	struct scene scene;
	scene_init(&scene, abilities);
	scene_set_idle(&scene, layer, now.steady);
	for (unsigned row = 0; row < abilities->rows; row++) {
		char key[32];
		snprintf(key, sizeof(key), "%s%u", key_stem, row + 1);
		struct warnings warnings = {0};
		if (section_find(section, key)) {
			render_review(&scene, layer, 1U << row, now, &warnings);
		}
		for (size_t i = 0; i < warnings.count; i++) {
			section_add_warning(section, key, findings, "%s", warnings.items[i]);
		}
		warnings_finish(&warnings);
	}
	scene_finish(&scene);
}

static void check_port_is_free(const struct config *config, const struct display_settings *display,
			       const struct section *section, struct findings *findings) {
	if (!display->port.kind || display->port.kind->is_simulated) {
		return;
	}
	for (const struct display_settings *other = config->displays; other < display; other++) {
		if (other->port.kind && strcmp(other->port.name, display->port.name) == 0) {
			section_add_error(section, "port", findings,
					  "display %s has this port already", other->name);
			return;
		}
	}
}

bool config_add_display(struct config *config, const struct section *section,
			struct findings *findings) {
	struct display_settings *display = &config->displays[config->display_count++];
	display_settings_init(display, section->name);
	// Any model will do. It lets the other keys be read even if `driver` is wrong.
	profile_init(&display->profile, model_find(driver_find("epson"), "generic"));
	bool valid = keys_read(keys, section, display, findings);
	check_port_is_free(config, display, section, findings);
	if (valid) {
		const struct abilities *abilities = &display->profile.abilities;
		review_lines(abilities, &display->idle, "idle", section, findings);
		review_lines(abilities, &display->goodbye, "goodbye", section, findings);
	}
	return valid;
}
