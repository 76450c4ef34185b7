#include "api/commands.h"

#include <ctype.h>
#include <string.h>

#include "api/handlers.h"
#include "api/line_json.h"

#define DAY 86400

// clang-format off
#define FIELDS(...) (const struct field[]){__VA_ARGS__, {0}}
#define FIELDS_AND(table, ...) (const struct field[]){__VA_ARGS__, {.more = (table)}}
#define LINE(help) {"line", FIELD_INTEGER, help, .min = 1, .max = ROWS_MAX}
#define COLUMN(help) {"column", FIELD_INTEGER, help, .min = 1, .max = COLUMNS_MAX}
#define LINES(help) {"lines", FIELD_LINE, help, .items = ROWS_MAX}
#define TTL(help) {"ttl", FIELD_SECONDS, help, .max = DAY}
#define WINDOW(help, needed) \
	{"window", FIELD_INTEGER, help, .required = (needed), .min = 1, .max = WINDOW_COUNT}
#define JOB_FIELDS \
	FIELDS({"data", FIELD_DATA, "the bytes", .required = true}, \
	       {"timeout", FIELD_SECONDS, "give up after this long; never", .max = DAY})

static const struct field common_fields[] = {
	{"wait", FIELD_BOOL, .help = "reply once the bytes have left the port"},
	{"cmd", FIELD_NAME, .help = "the command"},
	{"id", FIELD_ID, .help = "echoed in the reply"},
	{"display", FIELD_NAME, .help = "a display's name, or * for all"},
	{"reply", FIELD_BOOL, .help = "false for no reply, whatever happens"},
	{0},
};

const struct command commands[] = {
	{"show", ACCESS_WRITE, SCOPE_EACH, run_show,
	 FIELDS_AND(line_fields,
		    LINES("the whole screen; missing lines are blank"),
		    LINE("the one line that the other fields describe"),
		    TTL("show it this long, on top of the main screen")),
	 "line text...", .help = "show a screen, or one line"},
	{"scroll", ACCESS_WRITE, SCOPE_EACH, run_scroll,
	 FIELDS_AND(line_scroll_fields,
		    LINE("the line; 1"),
		    {"text", FIELD_TEXT, "the text", .required = true}),
	 "line text...", .help = "scroll a text on one line"},
	{"clock", ACCESS_WRITE, SCOPE_EACH, run_clock,
	 FIELDS_AND(line_clock_fields,
		    LINE("the line; the last"),
		    {"format", FIELD_TEXT, .help = "a strftime format; %H:%M:%S"}),
	 "line format...", .help = "show the time on one line"},
	{"brightness", ACCESS_WRITE, SCOPE_EACH, run_brightness,
	 FIELDS({"level", FIELD_INTEGER, "0 is dark", .required = true, .max = BRIGHTNESS_MAX}),
	 "level", .help = "set the brightness"},
	{"clear", ACCESS_WRITE, SCOPE_EACH, run_clear,
	 FIELDS(LINE("the line; all")),
	 "line", .help = "blank the screen, or one line"},
	{"idle", ACCESS_WRITE, SCOPE_EACH, run_idle,
	 FIELDS(LINES("a new idle screen")),
	 "", .help = "go to the idle screen"},
	{"write", ACCESS_WRITE, SCOPE_EACH, run_write,
	 FIELDS({"text", FIELD_TEXT, "LF, CR, BS and HT move the cursor", .required = true},
		LINE("start in this line"), COLUMN("start in this column"),
		WINDOW("write in this window; line and column then count inside it", false)),
	 "text...", .help = "write at the cursor, as on a terminal"},
	{"mode", ACCESS_WRITE, SCOPE_EACH, run_mode,
	 FIELDS({"mode", FIELD_CHOICE, "what happens at an edge", .required = true,
		 .choices = edge_mode_names}),
	 "mode", .help = "choose how write behaves at an edge"},
	{"cursor", ACCESS_WRITE, SCOPE_EACH, run_cursor,
	 FIELDS({"visible", FIELD_BOOL, .help = "show or hide it"},
		LINE("put it in this line"), COLUMN("put it in this column"),
		{"move", FIELD_CHOICE, "then move it", .choices = cursor_move_names}),
	 "line column move", .help = "place, move, show or hide the cursor"},
	{"window", ACCESS_WRITE, SCOPE_EACH, run_window,
	 FIELDS(WINDOW("its number", true), LINE("its top line; 1"), COLUMN("its left column; 1"),
		{"width", FIELD_INTEGER, "in columns; to the edge", .min = 1, .max = COLUMNS_MAX},
		{"height", FIELD_INTEGER, "in lines; 1", .min = 1, .max = ROWS_MAX},
		{"remove", FIELD_BOOL, .help = "forget the window"}),
	 "window line column width height", .help = "define a region for write"},
	{"blink", ACCESS_WRITE, SCOPE_EACH, run_blink,
	 FIELDS({"interval", FIELD_INTEGER, "ms lit, then as long dark; 0 stops", .required = true,
		 .max = 12700}),
	 "interval", .help = "blink the whole screen"},
	{"marks", ACCESS_WRITE, SCOPE_EACH, run_marks,
	 FIELDS({"columns", FIELD_INTEGER, "those to be lit", .required = true, .min = 1,
		 .max = COLUMNS_MAX, .items = COLUMNS_MAX}),
	 "columns...", .help = "light annunciators"},
	{"glyph", ACCESS_WRITE, SCOPE_EACH, run_glyph,
	 FIELDS({"char", FIELD_TEXT, "one character", .required = true},
		{"rows", FIELD_NAME, "7 strings of 5, # for a lit dot", .items = SHAPE_HEIGHT},
		{"remove", FIELD_BOOL, .help = "give it its usual look again"}),
	 "char rows...", .help = "say how a character is drawn from now on"},
	{"test", ACCESS_WRITE, SCOPE_EACH, run_test,
	 FIELDS(TTL("how long it stays; 5")),
	 "ttl", .help = "show a test pattern"},
	{"claim", ACCESS_WRITE, SCOPE_EACH, run_claim,
	 FIELDS({"idle", FIELD_BOOL, .help = "go to the idle screen when this connection ends"}),
	 "", .help = "let only this connection write"},
	{"release", ACCESS_WRITE, SCOPE_EACH, run_release,
	 FIELDS({"force", FIELD_BOOL, .help = "end the claim of another client; needs admin"}),
	 "", .help = "give up a claim"},

	{"print", ACCESS_PRINT, SCOPE_JOB, run_print, JOB_FIELDS,
	 "data", .help = "send a job to the printer behind the display"},
	{"cancel", ACCESS_PRINT, SCOPE_REPORT, run_cancel,
	 FIELDS({"job", FIELD_INTEGER, "its number", .required = true, .min = 1, .max = INT64_MAX}),
	 "job", .help = "drop a job"},

	{"device", ACCESS_ADMIN, SCOPE_JOB, run_device, device_fields,
	 "action", .help = "self-test, read-back, EEPROM and set-up commands"},
	{"raw", ACCESS_ADMIN, SCOPE_JOB, run_raw, JOB_FIELDS,
	 "data", .help = "send bytes to the display as they are"},
	{"reload", ACCESS_ADMIN, SCOPE_DAEMON, run_reload, NULL,
	 "", .help = "read the configuration again"},

	{"status", ACCESS_READ, SCOPE_REPORT, run_status, NULL,
	 "", .help = "tell how each display is doing",
	 .is_question = true},
	{"read", ACCESS_READ, SCOPE_READ, run_read, NULL,
	 "", .help = "tell what the glass shows",
	 .is_question = true},
	{"watch", ACCESS_READ, SCOPE_REPORT, run_watch,
	 FIELDS({"events", FIELD_CHOICE, "what to report; screen, state and job",
		 .choices = event_names, .items = 8}),
	 "events...", .help = "report changes as they happen"},

	{"hello", ACCESS_NONE, SCOPE_DAEMON, run_hello, NULL,
	 "", .help = "tell the version, the limits and what each display can do",
	 .is_question = true},
	{"auth", ACCESS_NONE, SCOPE_DAEMON, run_auth,
	 FIELDS({"token", FIELD_NAME, "the listener's secret", .required = true}),
	 "token...", .help = "present the token"},
	{"help", ACCESS_NONE, SCOPE_DAEMON, run_help,
	 FIELDS({"command", FIELD_NAME, .help = "tell about this one alone"}),
	 "command", .help = "list the commands, or the fields of one",
	 .is_question = true},
	{"quit", ACCESS_NONE, SCOPE_DAEMON, run_quit, NULL,
	 "", .help = "close the connection"},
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

const struct field *command_common_fields(const struct command *command) {
	bool changes_glass = command->scope == SCOPE_EACH;
	return changes_glass ? common_fields : common_fields + 1;
}

void command_add_usage(const struct command *command, struct buffer *out) {
	buffer_add_format(out, "%s%s%s", command->name,
			  command->scope == SCOPE_DAEMON ? "" : " DISPLAY",
			  command->words[0] ? " " : "");
	for (const char *at = command->words; *at; at++) {
		BUFFER_ADD(out, (uint8_t)toupper(*at));
	}
}
