// The `device` command, for what only some models can do. Each action has one row here and one
// encoder in a driver.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "api/device_outcomes.h"
#include "api/handlers.h"
#include "api/jobs.h"
#include "text/bidi.h"

#define MACRO_MAX 80
#define STORED_SCREENS 5
#define IDENTITY_MAX 128
#define DEFAULT_TIMEOUT (5 * SECOND)
#define DEFAULT_HOLD (10 * SECOND)
// No manual says how long the unit needs to write its EEPROM.
#define EEPROM_TIME (500 * MILLISECOND)

// clang-format off
// The next two lists are in the order of the PTE105's own tables.
static const char *const national_sets[] = {
	"usa", "france", "germany", "uk", "denmark1", "sweden", "italy", "spain", "japan", "norway",
	"denmark2", "slavonic", "russia", NULL,
};
static const char *const code_tables[] = {
	"cp437", "katakana", "multilingual", "cp860", "cp863", "cp865", "slavonic", "russia",
	"turkish", NULL,
};
static const char *const identities[] = {"text", "capacity", "presence", "cursor", NULL};

const struct field device_fields[] = {
	{"action", FIELD_CHOICE, "what to do", .required = true, .choices = action_names},
	{"confirm", FIELD_BOOL, .help = "true for an action that writes EEPROM"},
	{"timeout", FIELD_SECONDS, "give up if unsent by then; by default 5", .max = 86400},
	{"duration", FIELD_SECONDS, "how long the effect stays; by default 10", .max = 86400},
	{"what", FIELD_CHOICE, "identify: the question; by default text", .choices = identities},
	{"screen", FIELD_INTEGER, "store_screen: its number", .min = 1, .max = STORED_SCREENS},
	{"screens", FIELD_INTEGER, "play_screens: their numbers", .min = 1, .max = STORED_SCREENS,
	 .items = STORED_SCREENS},
	{"animation", FIELD_INTEGER, "play_screens: 1, 2, or 3 for both in turn", .min = 1, .max = 3},
	{"text", FIELD_TEXT, .help = "power_on_message, define_macro: the text"},
	{"data", FIELD_DATA, .help = "define_macro: bytes instead of text"},
	{"interval", FIELD_INTEGER, "run_macro: ms for each character; by default 100",
	 .max = 5100},
	{"pause", FIELD_INTEGER, "run_macro: ms between runs; by default 1000", .max = 12750},
	{"code", FIELD_NAME, .help = "attention: the two new characters"},
	{"from", FIELD_NAME, .help = "attention: those that the unit has now, if not poled's"},
	{"baud", FIELD_INTEGER, "set_baud: the rate", .min = 300, .max = 9600},
	{"set", FIELD_CHOICE, "set_command_set: the set", .choices = pte105_sets},
	{"country", FIELD_CHOICE, "set_national_set: the set", .choices = national_sets},
	{"table", FIELD_CHOICE, "set_code_table: the table", .choices = code_tables},
	{0},
};
// clang-format on

#define FIELDS_OF_EVERY_ACTION 3

struct call {
	struct request *request;
	struct display *display;
	const struct profile *profile;
	struct action_arguments arguments;
	size_t answer_length;
};

static bool need(struct call *call, const char *name) {
	json_object *fields = call->request->fields;
	return json_get(fields, name) || error_set(&call->request->error, "%s: missing for %s",
						   name, json_get_string(fields, "action"));
}

static bool read_choice(struct call *call, const char *name) {
	const struct field *field = fields_find(device_fields, name);
	call->arguments.choice = field_choice(call->request->fields, name, field->choices, 0);
	return need(call, name);
}

// Encodes the request's text in the unit's first code page, as the action's data.
static bool read_text(struct call *call, size_t most) {
	struct repertoire plain = {{call->profile->abilities.repertoire.pages[0]}, .page_count = 1};
	struct palette palette;
	struct text text;
	struct cells cells = {0};
	palette_init(&palette, &plain);
	field_text(json_get(call->request->fields, "text"), 0, &text, &call->request->warnings);
	typeset(&cells, &palette, &text, &call->request->warnings);
	bidi_reorder(&cells, &text, &palette);
	for (size_t i = 0; i < cells.length; i++) {
		BUFFER_ADD(&call->arguments.data,
			   codepage_encode(plain.pages[0].codepage, cells.items[i].ch));
	}
	text_finish(&text);
	cells_finish(&cells);
	return call->arguments.data.length <= most ||
	       error_refuse(&call->request->error, ERROR_TOO_LARGE,
			    "text: at most %zu characters, got %zu", most,
			    call->arguments.data.length);
}

static bool read_identify(struct call *call) {
	call->arguments.choice =
		field_choice(call->request->fields, "what", identities, IDENTITY_TEXT);
	call->answer_length = call->arguments.choice == IDENTITY_TEXT ? IDENTITY_MAX : 1;
	return true;
}

static bool read_read_back(struct call *call) {
	call->answer_length = profile_cells(call->profile);
	return true;
}

static bool read_store_screen(struct call *call) {
	call->arguments.choice = field_unsigned(call->request->fields, "screen", 0);
	return need(call, "screen");
}

static bool read_play_screens(struct call *call) {
	json_object *screens = json_get(call->request->fields, "screens");
	for (size_t i = 0; i < json_length(screens); i++) {
		call->arguments.screens |=
			1U << (json_object_get_int(json_object_array_get_idx(screens, i)) - 1);
	}
	call->arguments.choice = field_unsigned(call->request->fields, "animation", 1);
	return call->arguments.screens ||
	       error_set(&call->request->error, "screens: name at least one");
}

static bool read_power_on_message(struct call *call) {
	return need(call, "text") && read_text(call, profile_cells(call->profile));
}

static bool read_store_glyphs(struct call *call) {
	if (call->profile->abilities.repertoire.glyph_slots == 0) {
		warnings_add(&call->request->warnings,
			     "poled has loaded no glyphs: the configuration does not set glyphs");
	}
	return true;
}

static bool read_define_macro(struct call *call) {
	struct buffer *data = &call->arguments.data;
	struct error *error = &call->request->error;
	if (!json_get(call->request->fields, "data")) {
		return need(call, "text") && read_text(call, MACRO_MAX);
	}
	if (json_get(call->request->fields, "text")) {
		return error_set(error, "data: does not go with text");
	}
	if (!field_data(call->request->fields, "data", data, error)) {
		return false;
	}
	return data->length <= MACRO_MAX ||
	       error_refuse(error, ERROR_TOO_LARGE, "data: at most %d bytes, got %zu", MACRO_MAX,
			    data->length);
}

static bool read_run_macro(struct call *call) {
	buffer_add(&call->arguments.data, display_macro(call->display)->data,
		   display_macro(call->display)->length);
	call->arguments.interval_ms = field_unsigned(call->request->fields, "interval", 100);
	call->arguments.pause_ms = field_unsigned(call->request->fields, "pause", 1000);
	return true;
}

// poled must alter any text that holds the code, so the code must never be part of a price.
bool attention_is_valid(const char *code) {
	return strlen(code) == 2 && ispunct((uint8_t)code[0]) && ispunct((uint8_t)code[1]) &&
	       !strpbrk(code, ".,-$");
}

static bool read_attention(struct call *call) {
	const char *code = json_get_string(call->request->fields, "code");
	const char *from = json_get_string(call->request->fields, "from");
	if (!attention_is_valid(code)) {
		return error_set(&call->request->error,
				 "code: expected two ASCII punctuation marks, none of . , - $");
	}
	if (from[0] &&
	    (strlen(from) != 2 || !isprint((uint8_t)from[0]) || !isprint((uint8_t)from[1]))) {
		return error_set(&call->request->error,
				 "from: expected two printable ASCII characters");
	}
	memcpy(call->arguments.from, from[0] ? from : call->profile->abilities.attention, 2);
	buffer_add(&call->arguments.data, code, 2);
	return true;
}

static bool read_set_baud(struct call *call) {
	unsigned baud = field_unsigned(call->request->fields, "baud", 0);
	while (call->arguments.choice < COUNT_OF(pte105_bauds) &&
	       pte105_bauds[call->arguments.choice] != baud) {
		call->arguments.choice++;
	}
	warnings_add(&call->request->warnings, "put baud = %u in the configuration before a reload",
		     baud);
	return call->arguments.choice < COUNT_OF(pte105_bauds) ||
	       error_set(&call->request->error,
			 "baud: expected 300, 600, 1200, 2400, 4800 or 9600");
}

static bool read_set_command_set(struct call *call) {
	warnings_add(&call->request->warnings,
		     "put driver = %s in the configuration before a reload",
		     json_get_string(call->request->fields, "set"));
	return read_choice(call, "set");
}

static bool read_set_national_set(struct call *call) {
	return read_choice(call, "country");
}

static bool read_set_code_table(struct call *call) {
	return read_choice(call, "table");
}

enum effect {
	EFFECT_NONE,	    // A refresh is enough afterwards.
	EFFECT_NEEDS_RESET, // The unit must be reset at once.
	EFFECT_SHOWS,	    // The unit must be reset after `duration`.
};

// clang-format off
static const struct action_row {
	enum effect effect;
	bool writes_eeprom;
	const char *fields; // The names of the action's own fields, with a space around each.
	bool (*read)(struct call *call);
	void (*then)(struct display *display, const struct job *job);
	job_completer *answer;
} actions[ACTION_COUNT] = {
	[ACTION_SELF_TEST] = {EFFECT_SHOWS, .fields = " duration "},
	[ACTION_IDENTIFY] = {.fields = " what ", read_identify, .answer = answer_identify},
	[ACTION_SHOW_VERSION] = {EFFECT_SHOWS, .fields = " duration "},
	[ACTION_READ_BACK] = {.fields = "", read_read_back, .answer = answer_read_back},
	[ACTION_STORE_SCREEN] = {EFFECT_NONE, true, " screen ", .read = read_store_screen},
	[ACTION_PLAY_SCREENS] = {EFFECT_SHOWS, .fields = " screens animation duration ",
				 read_play_screens},
	[ACTION_POWER_ON_MESSAGE] = {EFFECT_NEEDS_RESET, true, " text ", .read = read_power_on_message},
	[ACTION_STORE_GLYPHS] = {EFFECT_NONE, true, "", .read = read_store_glyphs},
	[ACTION_RESTORE_GLYPHS] = {EFFECT_SHOWS, .fields = " duration "},
	[ACTION_DEFINE_MACRO] = {EFFECT_NEEDS_RESET, .fields = " text data ", read_define_macro, keep_macro},
	[ACTION_RUN_MACRO] = {EFFECT_SHOWS, .fields = " interval pause duration ", read_run_macro},
	[ACTION_ATTENTION] = {EFFECT_NEEDS_RESET, .fields = " code from ", read_attention, follow_attention},
	[ACTION_SET_BAUD] = {EFFECT_NEEDS_RESET, true, " baud ", read_set_baud, .then = follow_baud},
	[ACTION_SET_COMMAND_SET] = {EFFECT_NEEDS_RESET, true, " set ", read_set_command_set,
				    .then = follow_command_set},
	[ACTION_SET_NATIONAL_SET] = {EFFECT_NONE, true, " country ", .read = read_set_national_set},
	[ACTION_SET_CODE_TABLE] = {EFFECT_NONE, true, " table ", .read = read_set_code_table},
};
// clang-format on

bool device_action_takes(enum action action, const struct field *field) {
	char word[32];
	snprintf(word, sizeof(word), " %s ", field->name);
	return field < &device_fields[FIELDS_OF_EVERY_ACTION] ||
	       strstr(actions[action].fields, word);
}

bool device_action_writes_eeprom(enum action action) {
	return actions[action].writes_eeprom;
}

static bool check_action(struct request *request, const struct display *display,
			 enum action action) {
	if (!profile_has_action(display_profile(display), action)) {
		return refuse_unsupported(display, action_names[action], "does not have it",
					  &request->error);
	}
	for (const struct field *field = device_fields; field->name; field++) {
		if (json_get(request->fields, field->name) && !device_action_takes(action, field)) {
			return error_set(&request->error, "%s: does not go with %s", field->name,
					 action_names[action]);
		}
	}
	if (actions[action].writes_eeprom && !json_get_bool(request->fields, "confirm")) {
		return error_set(
			&request->error,
			"confirm: %s writes the unit's EEPROM, so it needs \"confirm\":true",
			action_names[action]);
	}
	return true;
}

static bool submit(struct call *call, enum action action) {
	const struct action_row *row = &actions[action];
	struct buffer bytes = {0};
	call->profile->driver->actions[action](&bytes, call->profile, &call->arguments);
	struct job *job = job_create(JOB_DEVICE, &bytes);
	json_object *fields = call->request->fields;
	job->deadline = clock_steady() + DEFAULT_TIMEOUT;
	job->answer_length = call->answer_length;
	job->settle = row->writes_eeprom ? EEPROM_TIME : 0;
	if (row->effect == EFFECT_SHOWS) {
		job->hold = field_seconds(fields, "duration", DEFAULT_HOLD);
	}
	job->upsets_unit = row->effect != EFFECT_NONE;
	job->then = row->then;
	job->choice = call->arguments.choice;
	buffer_add(&job->argument, call->arguments.data.data, call->arguments.data.length);
	return request_submit(call->request, job, row->answer);
}

bool run_device(struct request *request) {
	struct display *display = request->displays.items[0];
	enum action action = field_choice(request->fields, "action", action_names, 0);
	struct call call = {
		.request = request, .display = display, .profile = display_profile(display)};
	bool done = check_action(request, display, action) &&
		    (!actions[action].read || actions[action].read(&call)) && submit(&call, action);
	buffer_finish(&call.arguments.data);
	return done;
}
