#include "fuzz/support/rig.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "daemon/state.h"
#include "port/simulated.h"
#include "support/c/fake_time.h"

// So that an input with a clock in it does the same each time.
#define WALL_CLOCK (INT64_C(1700000000) * SECOND)

struct unit {
	struct transport transport;
	LIST_ENTRY(unit) entry;
	const char *display;
	struct sim *sim;
	bool is_tainted; // a client has sent it bytes of its own, or changed how it is set up
};

static LIST_HEAD(, unit) open_units;

// NULL while its port is closed.
static struct unit *unit_of(const struct display *display) {
	struct unit *unit = LIST_FIRST(&open_units);
	while (unit && unit->display != display_name(display)) {
		unit = LIST_NEXT(unit, entry);
	}
	return unit;
}

static void on_decoded(void *context, const uint8_t *bytes, size_t length, enum sim_verdict verdict,
		       const char *name) {
	const struct unit *unit = context;
	// Nothing tells which attention code an Aedex unit has. One that has the default already
	// sees just this of the command that gives it the default.
	bool is_empty_frame = length == 3 && memcmp(bytes, "!#\r", length) == 0;
	REQUIRE(verdict != SIM_UNDEFINED || unit->is_tainted || is_empty_frame,
		"undefined on the line: %s", name);
}

static void unit_close(struct transport *transport) {
	struct unit *unit = CONTAINER_OF(transport, struct unit, transport);
	LIST_REMOVE(unit, entry);
	sim_destroy(unit->sim);
	free(unit);
}

static ssize_t unit_write(struct transport *transport, const uint8_t *bytes, size_t length) {
	sim_feed(CONTAINER_OF(transport, struct unit, transport)->sim, bytes, length);
	return (ssize_t)length;
}

static int unit_modem(struct transport *transport MAYBE_UNUSED) {
	return MODEM_DSR | MODEM_CTS;
}

static struct transport *unit_open(struct transport_host *host,
				   struct trouble *trouble MAYBE_UNUSED) {
	static const struct transport_ops ops = {
		.close = unit_close, .write = unit_write, .modem = unit_modem};
	struct unit *unit = alloc_zeroed(sizeof(*unit));
	struct sim_hooks hooks = {.context = unit, .decoded = on_decoded};
	struct error error;
	unit->transport.ops = &ops;
	unit->display = host->display;
	LIST_INSERT_HEAD(&open_units, unit, entry);
	struct sim_options options = profile_sim_options(host->profile);
	unit->sim = sim_create(&options, &hooks, &error);
	REQUIRE(unit->sim, "a valid display cannot be simulated: %s", error.message);
	return &unit->transport;
}

static void on_event(struct observer *observer MAYBE_UNUSED, const struct display_event *event) {
	if (event->kind == DISPLAY_JOB && event->job->kind != JOB_PRINT &&
	    unit_of(event->display)) {
		unit_of(event->display)->is_tainted = true;
	}
}

void rig_init_from(struct rig *rig, struct display_settings *settings, size_t count) {
	static const struct transport_kind to_unit = {.is_simulated = true, .open = unit_open};
	struct display **displays = alloc_resize(NULL, count, sizeof(struct display *));
	fake_time_set_wall(WALL_CLOCK);
	loop_init(&rig->loop);
	hub_init(&rig->hub, &rig->loop);
	rig->observer.notify = on_event;
	LIST_INSERT_HEAD(&rig->hub.observers, &rig->observer, entry);
	for (size_t i = 0; i < count; i++) {
		settings[i].port.kind = &to_unit;
		displays[i] = display_create(&settings[i], &rig->loop, &rig->hub.observers);
	}
	hub_set_displays(&rig->hub, displays, count);
}

static const struct model *any_model(const char *word) {
	size_t count = 1, sum = 0;
	while (model_at(count)) {
		count++;
	}
	for (; *word; word++) {
		sum += (uint8_t)*word;
	}
	return model_at(sum % count);
}

static void read_unit(struct profile *profile, struct span span) {
	char word[64], set[16] = "", name[16] = "", columns[3] = "20", rows[2] = "2";
	snprintf(word, sizeof(word), "%.*s", (int)span.length, span.data);
	sscanf(word, "%15[^/]/%15[^/+]/%2[0-9]x%1[0-9]", set, name, columns, rows);
	const struct driver *driver = driver_find(set);
	const struct model *model = driver ? model_find(driver, name) : NULL;
	profile_init(profile, model ? model : any_model(word));

	struct profile changed = *profile;
	struct error ignored;
	if (profile_set_size(&changed, (unsigned)strtoul(columns, NULL, 10),
			     (unsigned)strtoul(rows, NULL, 10), &ignored) &&
	    (!strchr(word, '+') || profile_set_printer(&changed, &ignored))) {
		*profile = changed;
	}
}

void rig_init(struct rig *rig, struct span units) {
	struct display_settings settings[RIG_DISPLAYS_MAX];
	size_t count = 0;
	do {
		display_settings_init(&settings[count], (char[]){(char)('a' + count), '\0'});
		settings[count].port.name = alloc_string("sim");
		settings[count].refresh = SECOND;
		read_unit(&settings[count].profile, span_take(&units, " "));
	} while (++count < RIG_DISPLAYS_MAX && units.length > 0);
	rig_init_from(rig, settings, count);
	for (size_t i = 0; i < count; i++) {
		display_settings_finish(&settings[i]);
	}
}

void rig_finish(struct rig *rig) {
	hub_finish(&rig->hub);
	loop_finish(&rig->loop);
}

// Only ASCII is compared: units differ in how they spell the rest.
static void require_true_glass(struct display *display) {
	if (display_has_stopped(display)) {
		return; // the unit went with the port
	}
	const struct unit *unit = unit_of(display);
	if (unit->is_tainted || !display_get_status(display).is_settled) {
		return;
	}
	const struct frame *frame = &display_target(display)->frame;
	const struct glass *glass = sim_glass(unit->sim);
	REQUIRE(glass->display_selected, "%s is left unselected", display_name(display));
	for (unsigned i = 0; i < frame->rows * frame->columns; i++) {
		struct cell wanted = frame->cells[i];
		const struct glass_cell *shown =
			&glass->cells[i / frame->columns][i % frame->columns];
		REQUIRE(wanted.ch > '~' || wanted.attributes & (CELL_HIDDEN | CELL_CARET) ||
				shown->is_glyph || shown->ch == wanted.ch,
			"%s shows U+%04X in cell %u, not U+%04X", display_name(display), shown->ch,
			i, wanted.ch);
	}
}

static bool look_at_displays(void *context) {
	const struct hub *hub = context;
	for (size_t i = 0; i < hub->display_count; i++) {
		require_true_glass(hub->displays[i]);
	}
	return false;
}

void rig_run(struct rig *rig, usec_t duration) {
	event_base_loop(rig->loop.base, EVLOOP_NONBLOCK);
	fake_time_pass_until(look_at_displays, &rig->hub, duration);
}

void rig_save(const struct rig *rig, struct buffer *out) {
	state_save(&rig->hub, &(struct state_header){.journal = ""}, out);
}

bool rig_restore(struct rig *rig, const char *text, size_t length, struct error *error) {
	struct saved_state saved;
	if (!saved_state_init(&saved, text, length, error)) {
		return false;
	}
	saved_state_restore(&saved, &rig->hub, STATE_SETTINGS_AND_SALE);
	saved_state_finish(&saved);
	return true;
}

void rig_require_state_survives(const struct rig *rig, struct span units) {
	struct buffer before = {0}, after = {0};
	struct rig fresh;
	struct error error;
	rig_save(rig, &before);
	rig_init(&fresh, units);
	REQUIRE(rig_restore(&fresh, buffer_string(&before), before.length, &error), "%s in\n%s",
		error.message, buffer_string(&before));
	rig_save(&fresh, &after);
	REQUIRE(strcmp(buffer_string(&before), buffer_string(&after)) == 0,
		"the state\n%scame back as\n%s", buffer_string(&before), buffer_string(&after));
	rig_finish(&fresh);
	buffer_finish(&before);
	buffer_finish(&after);
}
