#include "api/commands.h"

#include <string.h>

#include "api/help.h"
#include "api/line_json.h"

#define DAY 86400

static bool run_help(struct request *request) {
	return commands_report(request->reply, json_get_string(request->fields, "command"),
			       &request->error);
}

// clang-format off
#define FIELDS(...) (const struct field[]){__VA_ARGS__, {0}}
#define FIELDS_AND(table, ...) (const struct field[]){__VA_ARGS__, {.more = (table)}}
#define IN_LINES .min = 1, .max = ROWS_MAX, .unit = UNIT_LINES
#define IN_COLUMNS .min = 1, .max = COLUMNS_MAX, .unit = UNIT_COLUMNS
#define LINE(help) {"line", FIELD_INTEGER, help, IN_LINES}
#define COLUMN(help) {"column", FIELD_INTEGER, help, IN_COLUMNS}
#define LINES(help) {"lines", FIELD_LINE, help, .items = ROWS_MAX, .unit = UNIT_LINES}
#define TTL(help) {"ttl", FIELD_SECONDS, help, .max = DAY}
#define WINDOW(help, needed) \
	{"window", FIELD_INTEGER, help, .required = (needed), .min = 1, .max = WINDOW_COUNT}
#define JOB_FIELDS \
	{"data", FIELD_DATA, "the bytes", .required = true}, \
	{"timeout", FIELD_SECONDS, "give up after this long; by default never", .max = DAY}

static const struct field common_fields[] = {
	{"wait", FIELD_BOOL, .help = "reply once the bytes have left the port"},
	{"cmd", FIELD_NAME, .help = "the command"},
	{"id", FIELD_ID, .help = "echoed in the reply"},
	{"display", FIELD_NAME, .help = "a display's name, or * for all"},
	{"reply", FIELD_BOOL, .help = "false for no reply, whatever happens"},
	{0},
};

const struct command commands[] = {
	{"status", ACCESS_READ, SCOPE_REPORT, NULL,
	 "", "tell how each display is doing",
	 .run = run_status, .is_question = true,
	 .starts_group = "Finding out what is wrong"},
	{"read", ACCESS_READ, SCOPE_READ, NULL,
	 "", "tell what the glass shows",
	 .run = run_read, .is_question = true},
	{"watch", ACCESS_READ, SCOPE_REPORT,
	 FIELDS({"events", FIELD_CHOICE, "what to report; by default screen, state and job",
		 .choices = event_names, .items = 8}),
	 "events...", "report changes as they happen",
	 .run = run_watch},
	{"test", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS(TTL("how long it stays; by default 5")),
	 "ttl", "show a test pattern",
	 .parse = parse_test},
	{"hello", ACCESS_NONE, SCOPE_DAEMON, NULL,
	 "", "tell the version, the limits and what each display can do",
	 .run = run_hello, .is_question = true},

	{"show", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS_AND(line_fields,
		    LINES("the whole screen; missing lines are blank"),
		    LINE("the one line that the other fields describe; by default 1"),
		    TTL("show it this long, on top of the main screen")),
	 "line text...", "show a screen, or one line",
	 .parse = parse_show, .starts_group = "The screen"},
	{"scroll", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS_AND(line_scroll_fields,
		    LINE("the line; by default 1"),
		    {"text", FIELD_WORDINGS, "the text", .required = true}),
	 "line text...", "scroll a text on one line",
	 .parse = parse_scroll},
	{"clock", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS_AND(line_clock_fields,
		    LINE("the line; by default the last"),
		    {"format", FIELD_TEXT, .help = "a strftime format; by default %H:%M:%S"}),
	 "line format...", "show the time on one line",
	 .parse = parse_clock},
	{"clear", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS(LINE("the line; by default all")),
	 "line", "blank the screen, or one line",
	 .parse = parse_clear},
	{"idle", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS(LINES("a new idle screen")),
	 "", "go to the idle screen",
	 .parse = parse_idle},
	{"brightness", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"level", FIELD_INTEGER, "0 is dark", .required = true, .max = BRIGHTNESS_MAX}),
	 "level", "set the brightness",
	 .parse = parse_brightness},
	{"blink", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"interval", FIELD_INTEGER, "ms lit, then as long dark; 0 stops", .required = true,
		 .max = BLINK_SLOWEST_MS}),
	 "interval", "blink the whole screen",
	 .parse = parse_blink},
	{"marks", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"columns", FIELD_INTEGER, "those to be lit", .required = true, IN_COLUMNS,
		 .items = COLUMNS_MAX}),
	 "columns...", "light the small marks under these columns",
	 .parse = parse_marks},
	{"glyph", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"char", FIELD_TEXT, "one character", .required = true},
		{"rows", FIELD_NAME, "7 strings of 5, # for a lit dot", .items = SHAPE_HEIGHT},
		{"remove", FIELD_BOOL, .help = "give it its usual look again"}),
	 "char rows...", "say how a character is drawn from now on",
	 .parse = parse_glyph},

	{"write", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"text", FIELD_TEXT, "LF, CR, BS and HT move the cursor", .required = true},
		LINE("start in this line"), COLUMN("start in this column"),
		WINDOW("write in this window; line and column then count inside it", false)),
	 "text...", "write at the cursor, as on a terminal",
	 .parse = parse_write, .starts_group = "The screen as a terminal"},
	{"cursor", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"visible", FIELD_BOOL, .help = "show or hide it"},
		LINE("put it in this line"), COLUMN("put it in this column"),
		{"move", FIELD_CHOICE, "then move it", .choices = cursor_move_names}),
	 "line column move", "place, move, show or hide the cursor",
	 .parse = parse_cursor},
	{"mode", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"mode", FIELD_CHOICE, "what happens at an edge", .required = true,
		 .choices = edge_mode_names}),
	 "mode", "choose how write behaves at an edge",
	 .parse = parse_mode},
	{"window", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS(WINDOW("its number", true), LINE("its top line; by default 1"),
		COLUMN("its left column; by default 1"),
		{"width", FIELD_INTEGER, "its width; by default to the edge", IN_COLUMNS},
		{"height", FIELD_INTEGER, "its height; by default 1", IN_LINES},
		{"remove", FIELD_BOOL, .help = "forget the window"}),
	 "window line column width height", "define a region for write",
	 .parse = parse_window},

	{"print", ACCESS_PRINT, SCOPE_JOB,
	 FIELDS(JOB_FIELDS,
		{"key", FIELD_ID, "the same key within 10 minutes prints nothing more", .min = 1,
		 .max = KEY_LENGTH_MAX}),
	 "data", "send a job to the printer behind the display",
	 .run = run_print, .starts_group = "Printing"},
	{"cancel", ACCESS_PRINT, SCOPE_REPORT,
	 FIELDS({"job", FIELD_INTEGER, "its number", .required = true, .min = 1, .max = INT64_MAX}),
	 "job", "drop a job",
	 .run = run_cancel},

	{"device", ACCESS_ADMIN, SCOPE_JOB, device_fields,
	 "action", "self-test, read-back, EEPROM and set-up commands",
	 .run = run_device, .starts_group = "Maintenance"},
	{"raw", ACCESS_ADMIN, SCOPE_JOB, FIELDS(JOB_FIELDS),
	 "data", "send bytes to the display as they are",
	 .run = run_raw},
	{"reload", ACCESS_ADMIN, SCOPE_DAEMON, NULL,
	 "", "read the configuration again",
	 .run = run_reload},

	{"claim", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"idle", FIELD_BOOL, .help = "go to the idle screen when this connection ends"}),
	 "", "let only this connection write",
	 .run = run_claim, .starts_group = "The connection"},
	{"release", ACCESS_WRITE, SCOPE_EACH,
	 FIELDS({"force", FIELD_BOOL, .help = "end the claim of another client; needs admin"}),
	 "", "give up a claim",
	 .run = run_release},
	{"auth", ACCESS_NONE, SCOPE_DAEMON,
	 FIELDS({"token", FIELD_NAME, "the listener's secret", .required = true}),
	 "token...", "present the token",
	 .run = run_auth},
	{"help", ACCESS_NONE, SCOPE_DAEMON,
	 FIELDS({"command", FIELD_NAME, .help = "tell about this one alone"}),
	 "command", "list the commands, or the fields of one",
	 .run = run_help, .is_question = true},
	{"quit", ACCESS_NONE, SCOPE_DAEMON, NULL,
	 "", "close the connection",
	 .run = run_quit},
	{0},
};
// clang-format on

const struct command *command_find(const char *name) {
	for (const struct command *command = commands; command->name; command++) {
		if (strcmp(command->name, name) == 0) {
			return command;
		}
	}
	return NULL;
}

const struct command *command_of(json_object *request, struct error *error) {
	json_object *name = json_get(request, "cmd");
	const struct command *command = NULL;
	if (!name) {
		error_format(error, ERROR_BAD_REQUEST,
			     "cmd: missing; field names are in lower case, and "
			     "{\"cmd\":\"help\"} lists the commands");
	} else if (!json_object_is_type(name, json_type_string)) {
		error_format(error, ERROR_BAD_REQUEST, "cmd: expected a string, got %.60s",
			     json_object_get_string(name));
	} else if (field_check(fields_find(common_fields, "cmd"), name, error) &&
		   !(command = command_find(json_object_get_string(name)))) {
		error_format(error, ERROR_UNKNOWN_COMMAND,
			     "no command \"%.60s\"; help lists them, all in lower case",
			     json_object_get_string(name));
	}
	return command;
}

const struct field *command_common_fields(const struct command *command) {
	bool changes_glass = command->scope == SCOPE_EACH;
	return changes_glass ? common_fields : common_fields + 1;
}

bool commands_report(json_object *reply, const char *name, struct error *error) {
	const struct command *only = command_find(name);
	if (name[0] && !only) {
		return error_refuse(error, ERROR_UNKNOWN_COMMAND, "no command \"%.60s\"", name);
	}
	json_object *list = json_set_array(reply, "commands");
	const char *group = NULL;
	for (const struct command *command = commands; command->name; command++) {
		group = command->starts_group ? command->starts_group : group;
		if (!only || command == only) {
			help_describe(json_append_object(list), command, group);
		}
	}
	return true;
}
