#include "api/line_json.h"

#include <string.h>

static const char *const aligns[] = {"left", "center", "right", NULL};
static const char *const directions[] = {"left", "right", NULL};

// clang-format off
#define ALIGN {"align", FIELD_CHOICE, "where the text stands", .choices = aligns}
#define MOTION \
	{"interval", FIELD_INTEGER, "ms for each step; by default 200", .min = 10, .max = 60000}, \
	{"direction", FIELD_CHOICE, "the way the text moves; by default left", \
	 .choices = directions}, \
	{"repeat", FIELD_INTEGER, "passes before it rests; by default 0, for ever", \
	 .max = 1000000}

static const struct field style_fields[] = {
	{"native", FIELD_BOOL, .help = "have the unit scroll or tick by itself"},
	{"blink", FIELD_BOOL, .help = "blink this line"},
	{"reverse", FIELD_BOOL, .help = "dark on light"},
	{0},
};

const struct field line_fields[] = {
	{"text", FIELD_WORDINGS, .help = "plain text"},
	{"left", FIELD_WORDINGS, .help = "the left part, cut if need be"},
	{"right", FIELD_TEXT, .help = "the right part, never cut while it fits"},
	{"scroll", FIELD_WORDINGS, .help = "scrolling text"},
	{"clock", FIELD_TEXT, .help = "a strftime format, in local time"},
	ALIGN,
	MOTION,
	{.more = style_fields},
};

const struct field line_scroll_fields[] = {MOTION, {.more = style_fields}};
const struct field line_clock_fields[] = {ALIGN, {.more = style_fields}};
// clang-format on

#define KIND(name) (1U << LINE_##name)

// Which kinds of line each field belongs to. The first five decide the kind.
static const struct {
	const char *name;
	unsigned kinds;
} field_kinds[] = {
	{"text", KIND(TEXT)},	    {"left", KIND(PAIR)},
	{"right", KIND(PAIR)},	    {"scroll", KIND(SCROLL)},
	{"clock", KIND(CLOCK)},	    {"align", KIND(TEXT) | KIND(CLOCK)},
	{"interval", KIND(SCROLL)}, {"direction", KIND(SCROLL)},
	{"repeat", KIND(SCROLL)},   {"native", KIND(SCROLL) | KIND(CLOCK)},
};
#define KIND_FIELD_COUNT 5

static const char *const text_keys[] = {[LINE_TEXT] = "text",
					[LINE_PAIR] = "left",
					[LINE_SCROLL] = "scroll",
					[LINE_CLOCK] = "clock"};

static void read_wordings(struct line *line, json_object *value, struct warnings *warnings) {
	if (!json_object_is_type(value, json_type_array)) {
		field_text(value, 0, &line->text, warnings);
	}
	for (size_t i = 0; i < json_length(value); i++) {
		struct text text;
		field_text(json_object_array_get_idx(value, i), 0, &text, warnings);
		line_add_wording(line, text);
	}
}

static json_object *wordings_to_json(const struct line *line) {
	if (line->better_count == 0) {
		return text_to_json(&line->text);
	}
	json_object *wordings = json_object_new_array();
	for (size_t i = 0; i < line->better_count; i++) {
		json_append(wordings, text_to_json(&line->better[i]));
	}
	json_append(wordings, text_to_json(&line->text));
	return wordings;
}

void line_of_kind(struct line *line, enum line_kind kind, json_object *text, json_object *object,
		  struct warnings *warnings) {
	line->kind = kind;
	read_wordings(line, text, warnings);
	line->align = field_choice(object, "align", aligns,
				   kind == LINE_CLOCK ? ALIGN_RIGHT : ALIGN_LEFT);
	line->blink = json_get_bool(object, "blink");
	line->reverse = json_get_bool(object, "reverse");
	line->native = json_get_bool(object, "native");
	if (kind == LINE_PAIR) {
		field_text(json_get(object, "right"), 0, &line->right, warnings);
	} else if (kind == LINE_SCROLL) {
		line->interval_ms = field_unsigned(object, "interval", SCROLL_DEFAULT_MS);
		line->rightward = field_choice(object, "direction", directions, 0);
		line->repeat = field_unsigned(object, "repeat", 0);
	}
}

const char *line_kind_field(size_t index) {
	return index < KIND_FIELD_COUNT ? field_kinds[index].name : NULL;
}

bool line_field_goes_with(const char *name, size_t kind_field) {
	for (size_t i = 0; i < COUNT_OF(field_kinds); i++) {
		if (strcmp(field_kinds[i].name, name) == 0) {
			return field_kinds[i].kinds & field_kinds[kind_field].kinds;
		}
	}
	return true;
}

bool line_is_described(json_object *object) {
	bool found = false;
	for (size_t i = 0; i < KIND_FIELD_COUNT; i++) {
		found |= json_object_object_get_ex(object, field_kinds[i].name, NULL);
	}
	return found;
}

bool line_from_members(struct line *line, json_object *object, struct warnings *warnings,
		       struct error *error) {
	size_t first = 0;
	while (first < KIND_FIELD_COUNT && !json_get(object, field_kinds[first].name)) {
		first++;
	}
	if (first == KIND_FIELD_COUNT) {
		// With every text null the line stays blank, so that the old one goes.
		return line_is_described(object) ||
		       error_set(error,
				 "a line needs one of text, left and right, scroll, or clock");
	}
	for (size_t i = first + 1; i < COUNT_OF(field_kinds); i++) {
		if (!(field_kinds[i].kinds & field_kinds[first].kinds) &&
		    json_get(object, field_kinds[i].name)) {
			return error_set(error, "%s: does not go with %s", field_kinds[i].name,
					 field_kinds[first].name);
		}
	}
	enum line_kind kind = (enum line_kind)__builtin_ctz(field_kinds[first].kinds);
	line_of_kind(line, kind, json_get(object, text_keys[kind]), object, warnings);
	return true;
}

bool line_from_json(struct line *line, json_object *value, enum align align,
		    struct warnings *warnings, struct error *error) {
	if (!json_object_is_type(value, json_type_object)) {
		field_text(value, 0, &line->text, warnings);
		line->align = align;
		return true;
	}
	return fields_check(value, line_fields, NULL, error) &&
	       line_from_members(line, value, warnings, error);
}

json_object *text_to_json(const struct text *text) {
	struct buffer utf8 = {0};
	for (size_t i = 0; i < text->length; i++) {
		unicode_add(&utf8, text->chars[i]);
	}
	json_object *value = json_string(buffer_string(&utf8));
	buffer_finish(&utf8);
	return value;
}

json_object *line_to_json(const struct line *line) {
	json_object *object = json_object_new_object();
	json_set(object, text_keys[line->kind], wordings_to_json(line));
	if (line->kind == LINE_PAIR) {
		json_set(object, "right", text_to_json(&line->right));
	} else if (line->kind == LINE_SCROLL) {
		json_set_number(object, "interval", line->interval_ms);
		json_set_string(object, "direction", directions[line->rightward]);
		json_set_number(object, "repeat", line->repeat);
	} else {
		json_set_string(object, "align", aligns[line->align]);
	}
	const struct {
		const char *name;
		bool value;
	} flags[] = {{"native", line->native}, {"blink", line->blink}, {"reverse", line->reverse}};
	for (size_t i = 0; i < COUNT_OF(flags); i++) {
		if (flags[i].value) {
			json_set_bool(object, flags[i].name, true);
		}
	}
	return object;
}

json_object *marks_to_json(uint64_t marks) {
	json_object *columns = json_object_new_array();
	for (unsigned column = 0; column < COLUMNS_MAX; column++) {
		if (marks >> column & 1) {
			json_append(columns, json_object_new_uint64(column + 1));
		}
	}
	return columns;
}

json_object *shape_to_json(const struct shape *shape) {
	json_object *rows = json_object_new_array();
	for (unsigned row = 0; row < SHAPE_HEIGHT; row++) {
		char dots[SHAPE_WIDTH + 1] = "";
		for (unsigned column = 0; column < SHAPE_WIDTH; column++) {
			dots[column] = shape_dot(shape, row, column) ? '#' : '.';
		}
		json_append(rows, json_string(dots));
	}
	return rows;
}
