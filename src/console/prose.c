#include "console/prose.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "text/unicode.h"

#define USAGE_WIDTH 32

#define FOR_EACH(item, array)                                                              \
	for (size_t index_ = 0; index_ < json_length(array) &&                             \
				((item) = json_object_array_get_idx(array, index_), true); \
	     index_++)

// Every line goes through here, so that text from a client or a device is always cleaned.
static void say(struct buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);

static void say(struct buffer *out, const char *format, ...) {
	char line[2048];
	va_list args;
	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	unicode_add_printable(out, line, strlen(line));
	buffer_add_string(out, "\n");
}

// Joins the items of an array with commas. The result is valid until `scratch` changes.
static const char *joined(json_object *array, struct buffer *scratch) {
	json_object *item;
	scratch->length = 0;
	FOR_EACH(item, array) {
		buffer_add_item(scratch, json_object_get_string(item));
	}
	return buffer_string(scratch);
}

static void say_box(json_object *lines, struct buffer *out) {
	static const char dashes[] =
		"--------------------------------------------------------------------------------";
	json_object *line;
	int width = 0;
	FOR_EACH(line, lines) {
		const char *text = json_object_get_string(line);
		width = MAX(width, (int)unicode_count(text, strlen(text)));
	}
	say(out, "+%.*s+", width, dashes);
	FOR_EACH(line, lines) {
		const char *text = json_object_get_string(line);
		buffer_add_string(out, "|");
		size_t start = out->length;
		unicode_add_printable(out, text, strlen(text));
		unicode_keep_order(out, start);
		say(out, "%*s|", width - (int)unicode_count(text, strlen(text)), "");
	}
	say(out, "+%.*s+", width, dashes);
}

void prose_add_screen(const char *name, json_object *screen, struct buffer *out) {
	const char *state = json_get_string(screen, "state");
	bool is_dark = json_get_number(screen, "brightness") == 0;
	say(out, "%s%s%s", name,
	    strcmp(state, "absent") == 0    ? " (absent: this is what it will show)"
	    : strcmp(state, "blocked") == 0 ? " (blocked)"
					    : "",
	    is_dark ? " (dark: brightness 0)" : "");
	say_box(json_get(screen, "lines"), out);
	if (json_get(screen, "wanted") &&
	    !json_object_equal(json_get(screen, "wanted"), json_get(screen, "lines"))) {
		say(out, "waiting to be sent:");
		say_box(json_get(screen, "wanted"), out);
	}
}

static void say_screens(json_object *reply, struct buffer *out) {
	json_object *displays = json_get(reply, "displays"), *screen;
	FOR_EACH(screen, displays) {
		prose_add_screen(json_get_string(screen, "name"), screen, out);
	}
	if (json_get(reply, "lines")) {
		prose_add_screen(json_get_string(reply, "display"), reply, out);
	} else if (json_length(displays) == 0) {
		say(out, "ok");
	}
}

static void format_span(char text[32], int64_t seconds) {
	static const struct {
		int64_t seconds;
		const char *name;
	} units[] = {{86400, "days"}, {3600, "h"}, {60, "min"}, {1, "s"}};
	size_t i = 0;
	while (i + 1 < COUNT_OF(units) && seconds < 2 * units[i].seconds) {
		i++;
	}
	snprintf(text, 32, "%" PRId64 " %s", seconds / units[i].seconds, units[i].name);
}

// A unit sends nothing back, so this claims only that its port is open.
static void say_state(const char *name, json_object *state, struct buffer *out) {
	char span[32];
	format_span(span, json_get_number(state, "seconds"));
	const char *reason = json_get_string(state, "reason");
	if (strcmp(json_get_string(state, "state"), "open") == 0) {
		say(out, "%s: the port has been open for %s", name, span);
		if (reason[0]) {
			say(out, "  note: %s", reason);
		}
	} else {
		say(out, "%s: %s for %s: %s", name, json_get_string(state, "state"), span, reason);
	}
	if (json_get(state, "advice")) {
		say(out, "  try:  %s", json_get_string(state, "advice"));
	}
}

static void say_job(const char *lead, json_object *job, struct buffer *out) {
	json_object *error = json_get(job, "error");
	say(out, "%s job %s: %s, %s of %s bytes sent%s%s", lead, json_get_string(job, "job"),
	    json_get_string(job, "state"), json_get_string(job, "sent"),
	    json_get_string(job, "bytes"), error ? ": " : "", json_get_string(error, "message"));
}

static const char *level(json_object *modem, const char *line) {
	return json_get_bool(modem, line) ? "high" : "low";
}

static void say_display_status(json_object *display, struct buffer *out) {
	json_object *modem = json_get(display, "modem"), *counters = json_get(display, "counters");
	json_object *jobs = json_get(display, "jobs"), *job;
	say_state(json_get_string(display, "name"), display, out);
	if (json_get_number(display, "brightness") == 0) {
		say(out, "  note: a client set brightness 0, so the glass is dark");
	}
	if (json_get_bool(display, "claimed")) {
		say(out, "  note: a client has claimed it, so no other may write");
	}
	if (json_get(display, "padding")) {
		say(out,
		    "  note: an image was cut, and the printer needs %s more blank bytes of it",
		    json_get_string(display, "padding"));
	}
	if (json_get(display, "open_receipt")) {
		say(out, "  note: other receipts wait until the sender of job %s cuts or closes",
		    json_get_string(display, "open_receipt"));
	}
	say(out, "  unit: %s, model %s, %sx%s%s", json_get_string(display, "driver"),
	    json_get_string(display, "model"), json_get_string(display, "columns"),
	    json_get_string(display, "rows"),
	    json_get_bool(json_get(display, "capabilities"), "printer") ? ", with a printer" : "");
	say(out, "  port: %s, %s %s, flow %s", json_get_string(display, "port"),
	    json_get_string(display, "baud"), json_get_string(display, "framing"),
	    json_get_string(display, "flow"));
	if (modem) {
		say(out, "  pins: DSR %s, CTS %s, DCD %s", level(modem, "dsr"), level(modem, "cts"),
		    level(modem, "dcd"));
	}
	say(out, "  sent: %s bytes for %s updates; %s reconnects; %s jobs done, %s failed",
	    json_get_string(counters, "bytes"), json_get_string(counters, "updates"),
	    json_get_string(counters, "reconnects"), json_get_string(counters, "jobs_done"),
	    json_get_string(counters, "jobs_failed"));
	FOR_EACH(job, jobs) {
		say_job(" ", job, out);
	}
}

static void say_status(json_object *reply, struct buffer *out) {
	json_object *displays = json_get(reply, "displays"), *display;
	char span[32];
	format_span(span, json_get_number(reply, "uptime"));
	say(out, "poled %s, up for %s; clients: %s", json_get_string(reply, "version"), span,
	    json_get_string(reply, "clients"));
	json_object *troubles = json_get(reply, "troubles"), *trouble;
	FOR_EACH(trouble, troubles) {
		say(out, "trouble: %s", json_object_get_string(trouble));
	}
	FOR_EACH(display, displays) {
		say_display_status(display, out);
	}
}

static void say_capabilities(json_object *capabilities, struct buffer *out) {
	struct buffer list = {0}, scratch = {0};
	json_object_object_foreach(capabilities, name, value) {
		if (json_length(value) > 0) {
			say(out, "  %s: %s", name, joined(value, &scratch));
		} else if (!json_object_is_type(value, json_type_array) &&
			   json_object_get_boolean(value)) {
			buffer_add_item(&list, name);
			if (json_object_is_type(value, json_type_int)) {
				buffer_add_format(&list, " (%s)", json_object_get_string(value));
			}
		}
	}
	if (list.length > 0) {
		say(out, "  has: %s", buffer_string(&list));
	}
	buffer_finish(&list);
	buffer_finish(&scratch);
}

static void say_hello(json_object *reply, struct buffer *out) {
	json_object *displays = json_get(reply, "displays"), *display;
	say(out, "poled %s, protocol %s; your access: %s", json_get_string(reply, "version"),
	    json_get_string(reply, "protocol"), json_get_string(reply, "access"));
	FOR_EACH(display, displays) {
		say(out, "%s: %s, model %s, %sx%s", json_get_string(display, "name"),
		    json_get_string(display, "driver"), json_get_string(display, "model"),
		    json_get_string(display, "columns"), json_get_string(display, "rows"));
		if (json_object_is_type(json_get(display, "capabilities"), json_type_object)) {
			say_capabilities(json_get(display, "capabilities"), out);
		}
	}
}

static void say_usage(const char *usage, const char *help, struct buffer *out) {
	if (strlen(usage) > USAGE_WIDTH) {
		say(out, "%s", usage);
		usage = "";
	}
	say(out, "%-*s %s", USAGE_WIDTH, usage, help);
}

static void say_group(json_object *commands, const char *group, struct buffer *out) {
	json_object *command;
	say(out, "%s:", group);
	FOR_EACH(command, commands) {
		if (strcmp(json_get_string(command, "group"), group) != 0) {
			continue;
		}
		say_usage(json_get_string(command, "usage"), json_get_string(command, "help"), out);
		if (strcmp(json_get_string(command, "name"), "watch") == 0) {
			say_usage("trace DISPLAY", "watch the bytes on the line, with their names",
				  out);
		}
	}
	buffer_add_string(out, "\n");
}

static void say_all_commands(json_object *commands, struct buffer *out) {
	struct names groups = {0};
	json_object *command;
	FOR_EACH(command, commands) {
		const char *group = json_get_string(command, "group");
		if (!names_contain(&groups, group)) {
			names_add(&groups, group);
			say_group(commands, group, out);
		}
	}
	names_finish(&groups);
	say(out, "With only one display, DISPLAY may be left out, as in: show Hello");
	say(out, "Other fields go before any text, as in: show lane1 ttl=3 1 Thank you");
	say(out, "The words ?, version and exit stand for help, hello and quit.");
}

static void say_help(json_object *reply, struct buffer *out) {
	json_object *commands = json_get(reply, "commands"), *field;
	if (json_length(commands) != 1) {
		say_all_commands(commands, out);
		return;
	}
	json_object *command = json_object_array_get_idx(commands, 0);
	say_usage(json_get_string(command, "usage"), json_get_string(command, "help"), out);
	json_object *fields = json_get(command, "fields");
	FOR_EACH(field, fields) {
		say(out, "  %-10s %s (%s)", json_get_string(field, "name"),
		    json_get_string(field, "help"), json_get_string(field, "type"));
	}
	say(out, "It needs the access level \"%s\".", json_get_string(command, "access"));
}

static void say_result(json_object *reply, struct buffer *out) {
	struct buffer details = {0};
	static const char *const shown[] = {"job",  "bytes", "sent", "access",
					    "text", "value", "hex"};
	for (size_t i = 0; i < COUNT_OF(shown); i++) {
		if (json_get(reply, shown[i])) {
			buffer_add_format(&details, ", %s %s", shown[i],
					  json_get_string(reply, shown[i]));
		}
	}
	say(out, "ok%s%s",
	    json_get_bool(reply, "superseded") ? ", but something newer covers it" : "",
	    buffer_string(&details));
	if (json_get(reply, "lines")) {
		say_box(json_get(reply, "lines"), out);
	}
	buffer_finish(&details);
}

static void say_event(struct prose *prose, json_object *event, struct buffer *out) {
	const char *kind = json_get_string(event, "event"),
		   *display = json_get_string(event, "display");
	if (strcmp(kind, "screen") == 0) {
		prose_add_screen(display, event, out);
	} else if (strcmp(kind, "state") == 0) {
		say_state(display, event, out);
	} else if (strcmp(kind, "job") == 0) {
		say_job(display, event, out);
	} else if (strcmp(kind, "input") == 0) {
		say(out, "%s < %s", display, json_get_string(event, "hex"));
	} else if (json_get(event, "job")) {
		say(out, "%s > %-23s %s bytes of %s job %s", display, json_get_string(event, "hex"),
		    json_get_string(event, "bytes"), json_get_string(event, "kind"),
		    json_get_string(event, "job"));
	} else {
		traces_add(&prose->traces, event, out);
	}
}

void prose_add(struct prose *prose, const char *command, json_object *message, struct buffer *out) {
	static const struct {
		const char *command;
		void (*say)(json_object *reply, struct buffer *out);
	} speakers[] = {
		{"status", say_status}, {"read", say_screens}, {"watch", say_screens},
		{"hello", say_hello},	{"help", say_help},
	};
	if (!command) {
		say_event(prose, message, out);
		return;
	}
	json_object *error = json_get(message, "error"), *warnings = json_get(message, "warnings"),
		    *warning;
	size_t speaker = 0;
	while (speaker < COUNT_OF(speakers) && strcmp(speakers[speaker].command, command) != 0) {
		speaker++;
	}
	if (error) {
		say(out, "error: %s (%s)", json_get_string(error, "message"),
		    json_get_string(error, "code"));
	} else {
		(speaker < COUNT_OF(speakers) ? speakers[speaker].say : say_result)(message, out);
	}
	FOR_EACH(warning, warnings) {
		say(out, "warning: %s", json_object_get_string(warning));
	}
}

void prose_finish(struct prose *prose) {
	traces_finish(&prose->traces);
}
