#include "daemon/sections.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/names.h"
#include "daemon/text_file.h"
#include "text/unicode.h"

#define LINE_BYTES_MAX 16384
// No section has nearly as many keys, and the bound keeps the search for repeats short.
#define KEYS_MAX 64
#define BLANKS " \t"

struct parser {
	struct sections *sections;
	const char *rest;
	unsigned line;
	bool failed;
	struct error *error;
};

struct section *sections_add(struct sections *sections, const char *kind, const char *name,
			     unsigned line) {
	sections->items =
		alloc_resize(sections->items, sections->count + 1, sizeof(struct section));
	struct section *section = &sections->items[sections->count++];
	*section = (struct section){sections->file, lower_ascii(alloc_string(kind)),
				    alloc_string(name), .line = line};
	return section;
}

void section_add(struct section *section, const char *key, const char *value, unsigned line) {
	section->entries = alloc_resize(section->entries, section->count + 1, sizeof(struct entry));
	section->entries[section->count++] =
		(struct entry){lower_ascii(alloc_string(key)), alloc_string(value), line};
}

const struct entry *section_find(const struct section *section, const char *key) {
	for (size_t i = 0; i < section->count; i++) {
		if (strcasecmp(section->entries[i].key, key) == 0) {
			return &section->entries[i];
		}
	}
	return NULL;
}

bool section_blame(const struct section *section, const char *key, struct error *error) {
	const struct entry *entry = key ? section_find(section, key) : NULL;
	if (key) {
		error_format_context(error, "%.60s", key);
	}
	if (section->line == 0) {
		return false;
	}
	if (entry) {
		return error_prefix(error, "%s:%u", section->file, entry->line);
	}
	return error_prefix(error, "%s:%u: [%.40s%s%.60s]", section->file, section->line,
			    section->kind, section->name[0] ? " " : "", section->name);
}

void sections_finish(struct sections *sections) {
	for (size_t i = 0; i < sections->count; i++) {
		struct section *section = &sections->items[i];
		for (size_t j = 0; j < section->count; j++) {
			free(section->entries[j].key);
			free(section->entries[j].value);
		}
		free(section->entries);
		free(section->kind);
		free(section->name);
	}
	free(sections->items);
}

// inih neither reports an empty section nor keeps a long name, so headings are read here.
static bool read_heading(struct parser *parser, char *line) {
	char *close = strchr(line, ']');
	const char *after = close ? close + 1 + strspn(close + 1, BLANKS) : "";
	if (!close || (*after && !strchr("#;", *after))) {
		return error_set(parser->error,
				 "expected [daemon], [display NAME] or [listen NAME]");
	}
	*close = '\0';
	char *rest, *kind = strtok_r(line + 1, BLANKS, &rest),
		    *name = strtok_r(NULL, BLANKS "\"", &rest);
	if (strtok_r(NULL, BLANKS "\"", &rest)) {
		return error_set(parser->error, "a section's name is one word");
	}
	sections_add(parser->sections, kind ? kind : "", name ? name : "", parser->line);
	return true;
}

// Text that was pasted from a web page is often padded with no-break spaces.
static size_t blank_at(const char *at) {
	return *at == ' ' || *at == '\t' ? 1 : strncmp(at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

// Leaves in `out` the line for inih, which may be empty.
static bool prepare_line(struct parser *parser, const char *line, size_t length, char *out) {
	for (size_t blank; length > 0 && (blank = blank_at(line)); length -= blank) {
		line += blank;
	}
	out[0] = '\0';
	if (length == 0 || line[0] == '#' || line[0] == ';') {
		return true;
	}
	if (length > LINE_BYTES_MAX) {
		return error_set(parser->error, "a line has at most %d bytes", LINE_BYTES_MAX);
	}
	size_t valid = unicode_valid_length(line, length);
	if (valid < length) {
		return error_set(
			parser->error,
			"byte %02X is not UTF-8: is it a legacy code page? Save the file as UTF-8",
			(uint8_t)line[valid]);
	}
	char *end = out;
	for (size_t i = 0, blank; i < length; i += MAX(blank, 1)) {
		blank = blank_at(line + i);
		*end++ = *(blank == 2 ? " " : &line[i]);
	}
	*end = '\0';
	if (out[0] == '[') {
		bool is_heading = read_heading(parser, out);
		out[0] = '\0';
		return is_heading;
	}
	return true;
}

static char *next_line(char *out, int size MAYBE_UNUSED, void *context) {
	struct parser *parser = context;
	if (parser->failed || !*parser->rest) {
		return NULL;
	}
	const char *line = parser->rest;
	size_t length = strcspn(line, "\n");
	parser->rest += length + (line[length] == '\n');
	parser->line++;
	parser->failed = !prepare_line(parser, line, length, out);
	return parser->failed ? NULL : out;
}

static bool take_entry(struct parser *parser, const char *key, const char *value) {
	if (parser->sections->count == 0) {
		return error_set(parser->error, "%.60s: it stands before any [section]", key);
	}
	struct section *section = &parser->sections->items[parser->sections->count - 1];
	const struct entry *earlier = section_find(section, key);
	if (earlier) {
		return error_set(parser->error, "%.60s: repeated; it is already set in line %u",
				 earlier->key, earlier->line);
	}
	if (section->count == KEYS_MAX) {
		return error_set(parser->error, "a section has at most %d keys", KEYS_MAX);
	}
	section_add(section, key, value, parser->line);
	return true;
}

static int on_entry(void *context, const char *section MAYBE_UNUSED, const char *key,
		    const char *value) {
	struct parser *parser = context;
	parser->failed = !take_entry(parser, key, value);
	return !parser->failed;
}

bool sections_parse(struct sections *sections, struct buffer *text, struct error *error) {
	if (!text_file_decode(text, error)) {
		return error_prefix(error, "%s", sections->file);
	}
	// By default inih cuts long lines, joins indented ones, and ends display text at a
	// semicolon.
	ini_max_line = LINE_BYTES_MAX + 3;
	ini_allow_multiline = false;
	ini_allow_inline_comments = false;
	ini_stop_on_first_error = true;

	struct parser parser = {.sections = sections, .rest = buffer_string(text), .error = error};
	int bad_line = ini_parse_stream(next_line, &parser, on_entry, &parser);
	if (bad_line != 0 && !parser.failed) {
		error_format(error, ERROR_BAD_REQUEST,
			     "expected KEY = VALUE, a [section] or a # comment");
	}
	return (bad_line == 0 && !parser.failed) ||
	       error_prefix(error, "%s:%u", sections->file, parser.line);
}
