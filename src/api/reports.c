#include "api/reports.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/counters.h"
#include "api/handlers.h"
#include "api/line_json.h"
#include "base/log.h"
#include "screen/local_time.h"
#include "text/romanise.h"

static void report_capabilities(json_object *object, const struct profile *profile) {
	const struct abilities *abilities = &profile->abilities;
	json_set_bool(object, "brightness", abilities->can & CAN_DIM);
	json_set_bool(object, "reverse", abilities->can & CAN_REVERSE);
	json_set_bool(object, "marks", abilities->can & CAN_MARK);
	json_set_bool(object, "punctuation", abilities->repertoire.punctuation);
	json_set_bool(object, "printer", profile->printer);
	json_set_number(object, "glyphs", abilities->repertoire.glyph_slots);
	json_set_number(object, "native_scroll", abilities->marquee_max);
	json_set_bool(object, "native_clock", abilities->can & CAN_SHOW_CLOCK);
	if (abilities->digits) {
		json_set_number(object, "digits", abilities->digits);
	}

	json_object *pages = json_set_array(object, "codepages");
	for (size_t i = 0; i < abilities->repertoire.page_count; i++) {
		json_append(pages,
			    json_string(codepage_name(abilities->repertoire.pages[i].codepage)));
	}
	json_object *actions = json_set_array(object, "actions");
	for (enum action action = 0; action < ACTION_COUNT; action++) {
		if (profile_has_action(profile, action)) {
			json_append(actions, json_string(action_names[action]));
		}
	}
}

void report_identity(json_object *object, const struct display *display) {
	const struct profile *profile = display_profile(display);
	json_set_string(object, "name", display_name(display));
	json_set_string(object, "driver", profile->driver->name);
	json_set_string(object, "model", profile->model->name);
	json_set_number(object, "columns", profile->abilities.columns);
	json_set_number(object, "rows", profile->abilities.rows);
	report_capabilities(json_set_object(object, "capabilities"), profile);
}

void report_state(json_object *object, const struct display *display) {
	struct display_status status = display_get_status(display);
	struct moment now = clock_now();
	json_set_string(object, "state", port_state_name(status.state));
	if (status.reason[0]) {
		json_set_string(object, "reason", status.reason);
	}
	if (status.advice) {
		json_set_string(object, "advice", status.advice);
	}
	char since[40];
	struct tm local = local_time(now.wall - (now.steady - status.since));
	size_t length = strftime(since, sizeof(since), "%FT%T", &local);
	long minutes = local.tm_gmtoff / 60;
	snprintf(since + length, sizeof(since) - length, "%c%02d:%02d", minutes < 0 ? '-' : '+',
		 (int)(labs(minutes) / 60 % 100), (int)(labs(minutes) % 60));
	json_set_string(object, "since", since);
	json_set_duration(object, "seconds", now.steady - status.since);
}

static json_object *cells_to_json(const struct cell *cells, size_t count) {
	struct buffer utf8 = {0};
	cells_add_utf8(cells, count, &utf8);
	json_object *value = json_string(buffer_string(&utf8));
	buffer_finish(&utf8);
	return value;
}

static void report_attributes(json_object *object, const struct scene *scene,
			      const struct frame *frame) {
	json_set_number(object, "brightness", frame->brightness);
	if (scene->revision) {
		json_set_number(object, "revision", scene->revision);
	}
	if (scene->blink_ms) {
		json_set_number(object, "blink", scene->blink_ms);
	}
	for (unsigned row = 0; row < frame->rows; row++) {
		if (frame->cells[row * frame->columns].attributes & CELL_REVERSE) {
			json_append_to(object, "reverse_lines", json_object_new_uint64(row + 1));
		}
		if (scene_visible_line(scene, row)->blink) {
			json_append_to(object, "blink_lines", json_object_new_uint64(row + 1));
		}
	}
	if (frame->marks) {
		json_set(object, "marks", marks_to_json(frame->marks));
	}
	json_object *cursor = json_set_object(object, "cursor");
	json_set_number(cursor, "line", scene->terminal.row + 1);
	json_set_number(cursor, "column", scene->terminal.column + 1);
	json_set_bool(cursor, "visible", scene->terminal.visible);
}

static void report_glyphs(json_object *object, const struct scene *scene) {
	for (size_t i = 0; i < scene->palette.glyph_count; i++) {
		struct glyph glyph = scene->palette.glyphs[i];
		json_object *entry = json_append_to(object, "glyphs", json_object_new_object());
		json_set(entry, "char", text_to_json(&(struct text){&glyph.ch, 1}));
		json_set(entry, "rows", shape_to_json(&glyph.shape));
	}
}

void report_screen(json_object *object, struct display *display) {
	const struct frame *frame = &display_target(display)->frame;
	json_object *lines = json_set_array(object, "lines");
	json_object *wanted = display_is_held_up(display) ? json_set_array(object, "wanted") : NULL;
	for (unsigned row = 0; row < frame->rows; row++) {
		struct cell cells[COLUMNS_MAX];
		display_row(display, row, cells);
		json_append(lines, cells_to_json(cells, frame->columns));
		if (wanted) {
			json_append(wanted, cells_to_json(&frame->cells[row * frame->columns],
							  frame->columns));
		}
	}
	json_set_number(object, "columns", frame->columns);
	json_set_string(object, "state", port_state_name(display_get_status(display).state));
	report_attributes(object, display_scene(display), frame);
	report_glyphs(object, display_scene(display));
}

void report_screens(json_object *object, const struct selection *displays) {
	json_object *list = json_set_array(object, "displays");
	for (size_t i = 0; i < displays->count; i++) {
		json_object *entry = json_append_object(list);
		json_set_string(entry, "name", display_name(displays->items[i]));
		report_screen(entry, displays->items[i]);
	}
}

void report_job(json_object *object, const struct job *job) {
	json_set_number(object, "job", job->id);
	json_set_string(object, "kind", job_kind_name(job));
	json_set_string(object, "state", job_state_name(job));
	json_set_number(object, "bytes", job->size);
	json_set_number(object, "sent", job->sent);
	if (job->state == JOB_FAILED) {
		json_object *error = json_set_object(object, "error");
		json_set_string(error, "code", error_code_name(job->error.code));
		json_set_string(error, "message", job->error.message);
	}
}

static void report_line(json_object *object, const struct display *display) {
	const struct port_settings *settings = &display_settings(display)->port;
	char framing[16];
	snprintf(framing, sizeof(framing), "%u%c%u", settings->data_bits % 10, settings->parity,
		 settings->stop_bits % 10);
	json_set_string(object, "port", settings->name);
	json_set_number(object, "baud", settings->baud);
	json_set_string(object, "framing", framing);
	json_set_string(object, "flow", flow_names[settings->flow]);

	int lines = display_get_status(display).modem;
	json_object *modem = json_set(object, "modem", lines < 0 ? NULL : json_object_new_object());
	if (modem) {
		json_set_bool(modem, "dsr", lines & MODEM_DSR);
		json_set_bool(modem, "cts", lines & MODEM_CTS);
		json_set_bool(modem, "dcd", lines & MODEM_DCD);
		json_set_bool(modem, "ri", lines & MODEM_RI);
	}
}

static void report_counters(json_object *object, const struct display *display) {
	for (enum counter counter = 0; counter < COUNTER_COUNT; counter++) {
		uint64_t value = counter_value(display, counter);
		if (counter == COUNTER_BLOCKED) {
			json_set_duration(object, counter_names[counter].member, (usec_t)value);
		} else {
			json_set_number(object, counter_names[counter].member, value);
		}
	}
}

static void report_troubles(json_object *object, const struct hub *hub) {
	const char *of_log = log_trouble();
	const struct hub_trouble *trouble;
	LIST_FOREACH(trouble, &hub->troubles, entry) {
		json_append_to(object, "troubles", json_string(trouble->text));
	}
	if (of_log) {
		json_append_to(object, "troubles", json_string(of_log));
	}
}

static void report_printer(json_object *object, const struct display *display) {
	struct display_status status = display_get_status(display);
	if (status.padding > 0) {
		json_set_number(object, "padding", status.padding);
	}
	if (status.open_receipt) {
		json_set_number(object, "open_receipt", status.open_receipt);
	}
}

bool run_status(struct request *request) {
	const struct hub *hub = request->session->hub;
	json_set_string(request->reply, "version", PACKAGE_VERSION);
	json_set_duration(request->reply, "uptime", clock_steady() - hub->started);
	json_set_number(request->reply, "clients", hub->clients);
	report_troubles(request->reply, hub);

	json_object *list = json_set_array(request->reply, "displays");
	for (size_t i = 0; i < request->displays.count; i++) {
		struct display *display = request->displays.items[i];
		json_object *entry = json_append_object(list);
		display_check_port(display);
		report_identity(entry, display);
		report_state(entry, display);
		report_line(entry, display);
		json_set_bool(entry, "claimed", display_claimant(display));
		json_set_number(entry, "brightness", display_scene(display)->brightness);
		report_counters(json_set_object(entry, "counters"), display);

		report_printer(entry, display);

		json_object *jobs = json_set_array(entry, "jobs");
		for (const struct job *job = NULL; (job = display_next_job(display, job));) {
			report_job(json_append_object(jobs), job);
		}
	}
	return true;
}

// A word is postponed only in the 15 ms after the daemon first needs to romanise one. A client that
// reads what it has just shown expects it to be there.
static void await_postponed_words(const struct selection *displays) {
	for (size_t i = 0; i < displays->count; i++) {
		display_target(displays->items[i]);
		if (display_scene(displays->items[i])->stale) {
			romanise_load();
		}
	}
}

bool run_read(struct request *request) {
	await_postponed_words(&request->displays);
	if (strcmp(json_get_string(request->fields, "display"), "*") == 0) {
		report_screens(request->reply, &request->displays);
	} else {
		json_set_string(request->reply, "display",
				display_name(request->displays.items[0]));
		report_screen(request->reply, request->displays.items[0]);
	}
	return true;
}
